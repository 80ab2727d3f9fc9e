/* A serial port at 1 Mbaud, 8N1, on which nothing waits past a deadline. Errors name the port. */
#ifndef FLOWS_SERIAL_PORT_H
#define FLOWS_SERIAL_PORT_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

struct serial {
    const char *path;
    int descriptor;
};

bool serial_open(struct serial *port, const char *path, struct error *error);
void serial_close(struct serial *port);

/* What deadlines are measured in: milliseconds. */
uint64_t serial_now(void);
/* Each gives how many bytes it moved before the deadline, or -1 if the port failed. */
ptrdiff_t serial_write(const struct serial *port, const uint8_t *bytes, size_t size,
                       uint64_t deadline, struct error *error);
ptrdiff_t serial_read(const struct serial *port, uint8_t *bytes, size_t size, uint64_t deadline,
                      struct error *error);

#endif
