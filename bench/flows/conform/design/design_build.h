/* Turns a user's Verilog or SystemVerilog into a device file, which dut_open() loads. */
#ifndef FLOWS_DESIGN_BUILD_H
#define FLOWS_DESIGN_BUILD_H

#include "flows/conform/design/design.h"

/*
 * Returns the device file's path in the folder `cache`, to be freed. Verilator reads the sources
 * every time, and what it makes of them is compiled only if it is not there yet, which `*compiled`
 * tells.
 */
char *design_build(struct design *design, const char *cache, bool *compiled, struct error *error);

#endif
