#ifndef WAVE_VCD_VALUE_H
#define WAVE_VCD_VALUE_H

#include "wave/vcd/vcd_tokens.h"
#include "wave/wave.h"

/* Any value on any track. `type` is the letter before it: b for bits, r or s. */
bool vcd_set_value(struct wave_track *track, char type, struct token value, struct error *error);

#endif
