/* Counts each pair's differences, and keeps the changes around its first. */
#ifndef WAVE_DIFF_TALLY_H
#define WAVE_DIFF_TALLY_H

#include "wave/diff/pair_change.h"

#define CHANGES_BEFORE 2
#define CHANGES_KEPT   6

struct finding {
    unsigned pair;
    uint64_t count; /* of stretches of time in which it differs */
    struct kept_change changes[CHANGES_KEPT];
    size_t kept, first; /* `first` is the index of the first difference */
};

struct tally {
    struct finding *findings; /* once it is sorted, the earliest first */
    size_t count, capacity;
    struct account *accounts; /* one a pair */
    wave_time *known_at;      /* when each pair first had a known value, or WAVE_NEVER */
    size_t pair_count;
};

void tally_open(struct tally *tally, size_t pair_count);
/* A sink's function. */
void tally_take(void *context, const struct change *change);
/* After the last change. */
void tally_sort(struct tally *tally);
void tally_close(struct tally *tally);

static inline const struct change *first_difference(const struct finding *finding)
{
    return &finding->changes[finding->first].change;
}

#endif
