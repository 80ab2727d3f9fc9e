#ifndef WAVE_VCD_HEADER_H
#define WAVE_VCD_HEADER_H

#include "wave/vcd/vcd_state.h"

/* Leaves the first token after the declarations to be read. */
bool vcd_read_header(struct vcd *vcd, struct error *error);

#endif
