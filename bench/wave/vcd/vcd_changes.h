/* The value changes of a VCD, in every form. vcd_fast_path.c takes the usual ones first. */
#ifndef WAVE_VCD_CHANGES_H
#define WAVE_VCD_CHANGES_H

#include "wave/vcd/vcd_state.h"

/* Sets `wave.next`. */
bool vcd_find_first_instant(struct vcd *vcd, struct error *error);
/* Reads a change, a keyword or a time. A later time, or the end, moves `wave.next` on. */
bool vcd_read_token(struct vcd *vcd, struct error *error);

#endif
