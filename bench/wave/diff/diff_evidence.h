/* Counts what a comparison compared, and names what it left out. */
#ifndef WAVE_DIFF_EVIDENCE_H
#define WAVE_DIFF_EVIDENCE_H

#include "wave/diff/diff_summary.h"

/* Fills in `evidence` and `left_out`, once the comparison has run. */
void result_weigh(struct result *result);

#endif
