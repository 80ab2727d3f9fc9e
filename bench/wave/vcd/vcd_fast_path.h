#ifndef WAVE_VCD_FAST_PATH_H
#define WAVE_VCD_FAST_PATH_H

#include "wave/vcd/vcd_state.h"

/* The `advance` of a VCD. */
bool vcd_advance(void *state, struct error *error);

#endif
