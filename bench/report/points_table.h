/* Functional coverage in a page: each family of points, and each point's hits on each chip. */
#ifndef REPORT_POINTS_TABLE_H
#define REPORT_POINTS_TABLE_H

#include "check/coverage/cover_points.h"

#include <stdio.h>

void put_points_table(FILE *out, const struct hits *hits);

#endif
