/* The simulation models of the iCE40's cells, which Yosys installs. */
#ifndef FLOWS_ICE40_CELLS_H
#define FLOWS_ICE40_CELLS_H

#include "base/error.h"

/* Writes those that have behaviour to `path`, as Verilator can read them. */
bool ice40_cells_copy(const char *path, struct error *error);

#endif
