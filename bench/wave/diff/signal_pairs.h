/* Finds which signals of two files belong together, and which have no partner. */
#ifndef WAVE_SIGNAL_PAIRS_H
#define WAVE_SIGNAL_PAIRS_H

#include "wave/diff/diff_options.h"
#include "wave/wave.h"

/* A signal, or the bits that the two sides have in one piece. */
struct pair {
    char *name; /* as A has it */
    unsigned tracks[SIDES];
    unsigned offsets[SIDES]; /* of its first bit in the track's value */
    unsigned width;          /* 0 if the values are text: reals, strings and events */
};

struct stray {
    char *name; /* as its own file has it */
    enum side side;
};

/* Both lists go by name, so the signals of one scope are together. */
struct pairing {
    struct pair *pairs;
    struct stray *strays;
    size_t count, stray_count;
    size_t capacity, stray_capacity;
};

/* Fails if no pair is left. Free the pairing either way. */
bool pair_signals(struct pairing *pairing, struct wave *const waves[SIDES],
                  const struct diff_options *options, struct error *error);
void pairing_free(struct pairing *pairing);

#endif
