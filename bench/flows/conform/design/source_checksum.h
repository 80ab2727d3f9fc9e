/* One checksum of every file that a design was read from, wherever the files lie. */
#ifndef FLOWS_SOURCE_CHECKSUM_H
#define FLOWS_SOURCE_CHECKSUM_H

#include "flows/conform/design/design.h"

/* Counts a file once, under whatever names it comes. */
void design_sum_file(struct design *design, const char *path);
/* Counts the files in Verilator's dependency file, but for its own and those under `scratch`. */
bool design_sum_dependencies(struct design *design, const char *path, const char *scratch,
                             struct error *error);

#endif
