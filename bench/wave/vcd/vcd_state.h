/* What the parts of the VCD reader share. */
#ifndef WAVE_VCD_STATE_H
#define WAVE_VCD_STATE_H

#include "wave/vcd/vcd_codes.h"
#include "wave/wave_builder.h"

struct vcd {
    struct wave_builder *builder;
    struct tokens tokens;
    struct codes codes;
    wave_time zero;   /* $timezero, in units */
    wave_time origin; /* the same, as a time */
    bool in_dump;     /* between $dumpvars or its like, and $end */
    char *held;       /* a value, while the buffer moves on to its code */
    size_t held_capacity;
};

#endif
