/* Which of a design's ports have which role. */
#ifndef FLOWS_PORT_MAP_H
#define FLOWS_PORT_MAP_H

#include "flows/conform/design/design.h"
#include "flows/conform/design/port_role.h"

#define WHOLE_ADDRESS 7 /* bits, which a design may take in place of the address pins */

struct binding {
    const struct port *ports[DIMMER_MAX_LEDS]; /* the highest bits first */
    size_t count;                              /* 0 if the design has no such port */
    bool inverted;
    bool given; /* by --pin */
};

struct port_map {
    const struct port_list *ports;
    struct binding roles[ROLES];
    struct binding high; /* inputs that are held at 1 */
};

/* Fills in the design's mapping and warnings. The error lists every problem. */
bool port_map_make(struct port_map *map, struct design *design, const struct port_list *ports,
                   struct error *error);
unsigned role_width(enum dimmer_kind kind, unsigned role);
unsigned binding_width(const struct binding *binding);
bool binding_has(const struct binding *binding, const struct port *port);
bool port_is_mapped(const struct port_map *map, const struct port *port);
/* Whether the design can see that line. */
bool port_map_reads(const struct port_map *map, unsigned line);

#endif
