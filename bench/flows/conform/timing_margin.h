/* Measures by how much a design misses a time limit, by easing it until the design passes. */
#ifndef FLOWS_TIMING_MARGIN_H
#define FLOWS_TIMING_MARGIN_H

#include "flows/conform/checks/check_list.h"

#include <stdio.h>

/* For a script that has failed. Prints a line of its report for each limit that is to blame. */
void measure_margins(FILE *out, const struct requirement *requirement, unsigned part,
                     const struct conform_config *config, const struct dut *dut);

#endif
