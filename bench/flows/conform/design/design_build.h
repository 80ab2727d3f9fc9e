/* Turns a user's Verilog or SystemVerilog into a device file, which dut_open() loads. */
#ifndef FLOWS_DESIGN_BUILD_H
#define FLOWS_DESIGN_BUILD_H

#include "flows/conform/design/design.h"

/*
 * Writes the device file to `path`. Verilator reads the sources every time, and what it makes of
 * them is compiled only if the folder `cache` does not hold it yet, which `*compiled` tells.
 */
bool design_build(const struct design *design, const char *cache, const char *path, bool *compiled,
                  struct error *error);

#endif
