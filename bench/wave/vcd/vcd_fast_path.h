#ifndef WAVE_VCD_FAST_PATH_H
#define WAVE_VCD_FAST_PATH_H

#include "wave/vcd/vcd_state.h"

/*
 * Reads on while the text is plain: times that go forward, and values of 0 and 1. Returns true at
 * the next instant, and false before a token that needs a closer look.
 */
bool vcd_read_plain(struct vcd *vcd);

#endif
