/* The ports of a design's top module. */
#ifndef FLOWS_PORT_LIST_H
#define FLOWS_PORT_LIST_H

#include "base/error.h"

#include <stddef.h>

enum direction { INPUT, OUTPUT, INOUT };
extern const char *const direction_names[INOUT + 1];

struct port {
    char name[128];
    enum direction direction;
    unsigned width;
};

/* Zero it to begin, and free `at`. */
struct port_list {
    struct port *at;
    size_t count, capacity;
};

void port_list_add(struct port_list *ports, struct port port);
/* From the header of the class that Verilator has made of that module. */
bool port_list_read(struct port_list *ports, const char *header, struct error *error);

#endif
