#ifndef WAVE_DIFF_OVERLAY_H
#define WAVE_DIFF_OVERLAY_H

#include "wave/diff/comparison.h"

/*
 * Writes a VCD or FST with each pair as A.NAME, B.NAME and the marker diff.NAME, and with `differs`
 * for all of them. The comparison has run; this reads the files again.
 */
bool write_overlay(const char *path, const struct comparison *comparison, struct error *error);

#endif
