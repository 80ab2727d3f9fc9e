/* Reads two files side by side, and judges every change of every pair. */
#ifndef WAVE_COMPARISON_H
#define WAVE_COMPARISON_H

#include "wave/diff/pair_change.h"
#include "wave/diff/signal_pairs.h"

/* Times are A's. */
struct comparison {
    const struct diff_options *options;
    struct wave *waves[SIDES];
    struct pairing pairing;
    wave_time start;
    wave_time begins[SIDES]; /* of the files */

    /* Known once it has run. */
    wave_time end;
    wave_time ends[SIDES]; /* of the files; WAVE_NEVER for one that goes on past the window */
    uint64_t edges;        /* of the clock */
    wave_time first_edge, last_edge;
};

/* Close it even if this fails. */
bool comparison_open(struct comparison *comparison, const struct diff_options *options,
                     struct error *error);
/* Runs once. The sink gets every pair at the start, or at the first edge, and then what changes. */
bool comparison_run(struct comparison *comparison, struct sink sink, struct error *error);
/* Reads the files anew for another sink. */
bool comparison_repeat(const struct comparison *comparison, struct sink sink, struct error *error);
void comparison_close(struct comparison *comparison);

#endif
