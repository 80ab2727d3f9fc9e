/*
 * What flows through a comparison, in the order of time:
 *
 *     two files -> compare -> [sampler | tolerance] -> sink: the tally, a page or a wave file
 */
#ifndef WAVE_PAIR_CHANGE_H
#define WAVE_PAIR_CHANGE_H

#include "wave/diff/diff_options.h"

/* Both values of a pair, from `time` on. They may repeat the last. */
struct change {
    wave_time time;
    const char *values[SIDES]; /* need not end in NUL */
    unsigned sizes[SIDES];
    unsigned pair;
    bool text;      /* not bits */
    bool identical; /* the two values are */
    bool differs;   /* the verdict, with all that the options allow */
};

struct sink {
    void (*take)(void *context, const struct change *change);
    void *context;
};

/* A change that owns its values, which end in NUL. All zeros is an empty one. */
struct kept_change {
    struct change change;
    char *store;
    size_t capacity;
};

void change_keep(struct kept_change *kept, const struct change *change);
bool change_repeats(const struct change *change, const struct change *last);

/* A value is a row of cells: its bits, or its whole text as one. */
static inline unsigned change_cells(const struct change *change)
{
    return change->text ? 1 : change->sizes[SIDE_A];
}

/* Whether any cell has a known value on both sides. */
bool change_is_known(const struct change *change);
/* Whether a cell of A's value in `a` agrees with that of B's value in `b`. */
bool cells_agree(const struct change *a, const struct change *b, unsigned cell,
                 const struct diff_options *options);
/* The first cell from `cell` on in which the two values disagree, or else change_cells(). */
unsigned next_disagreement(const struct change *change, unsigned cell,
                           const struct diff_options *options);

#endif
