#ifndef WAVE_DIFF_TEXT_H
#define WAVE_DIFF_TEXT_H

#include "wave/diff/diff_summary.h"

#include <stdio.h>

/* The verdict, the first difference, a line for each signal that differs, and small drawings. */
void print_result(FILE *out, const struct result *result);

#endif
