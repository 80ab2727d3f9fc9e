/* How two waveform files are compared. docs/diff.md has the meaning of each option. */
#ifndef WAVE_DIFF_OPTIONS_H
#define WAVE_DIFF_OPTIONS_H

#include "base/text_list.h"
#include "wave/wave_options.h"

#include <stdint.h>

enum side { SIDE_A, SIDE_B, SIDES };
enum edge { EDGE_RISING = 1, EDGE_FALLING = 2, EDGE_BOTH = EDGE_RISING | EDGE_FALLING };

struct diff_options {
    const char *paths[SIDES];
    struct wave_options reading;
    struct text_list only, ignore;
    struct text_list maps; /* each is "NAME_IN_A=NAME_IN_B" */
    bool allow_missing;
    wave_time from, to; /* in A's time; -WAVE_NEVER and WAVE_NEVER for no limit */
    wave_time offset;   /* added to B's times */
    wave_time tolerance;
    const char *clock; /* NULL to compare at all times */
    enum edge edge;
    bool ignore_x[SIDES];
};

#endif
