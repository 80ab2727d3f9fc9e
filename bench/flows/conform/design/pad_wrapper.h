/* Writes the Verilog that gives a design the ports of our cores, as the shim needs. */
#ifndef FLOWS_PAD_WRAPPER_H
#define FLOWS_PAD_WRAPPER_H

#include "flows/conform/design/port_map.h"

#define WRAPPER_MODULE "dimsim_board"

/* `module` and `parameters`, each NAME=VALUE, are what to instantiate. */
void write_wrapper(FILE *out, enum dimmer_kind kind, const struct port_map *map, const char *module,
                   const struct text_list *parameters);
/* The macros that tell the shim and the watchdog of such a design. */
void write_facts(FILE *out, const struct design *design, const struct port_map *map);

#endif
