/*
 * GHDL passes 'Z' through wires, cases and flip-flops, where Verilator loses it. So each net that
 * may float gets a twin, NAME__z, that is 1 where it does, and only ports are left to float.
 */
#ifndef FLOWS_FLOATING_NETS_H
#define FLOWS_FLOATING_NETS_H

#include "base/text_list.h"

#include <stdio.h>
#include <string.h>

/*
 * Writes one module of GHDL's netlist, given its lines but the last. `ports` lists those of earlier
 * modules that may float, as MODULE.PORT, and gains this one's.
 */
bool write_with_floating_nets(FILE *out, struct text_list *lines, struct text_list *ports,
                              struct error *error);

static inline bool begins(const char *text, const char *prefix)
{
    return !strncmp(text, prefix, strlen(prefix));
}

/* Of the name or number at `text`; 0 if there is none. An escaped name has its closing space. */
size_t name_length(const char *text);

#endif
