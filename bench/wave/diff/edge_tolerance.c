#include "wave/diff/edge_tolerance.h"

#include "base/memory.h"

#include <stdlib.h>

#define MAX_SEARCH 1000 /* changes of one pair, each way: it keeps the time linear */

struct entry {
    struct kept_change kept;
    struct entry *earlier, *later; /* of the same pair */
    struct entry *next;            /* in the queue, or among the spares */
};

struct chain {
    struct entry *oldest, *newest;
};

struct tolerance {
    const struct diff_options *options;
    wave_time start;
    struct sink sink;
    struct chain *chains; /* one a pair */
    size_t count;
    struct entry *first, *last; /* the queue of those not yet judged */
    struct entry *spares;
};

static wave_time time_of(const struct entry *entry)
{
    return entry->kept.change.time;
}

/* Whether `side` has in `other` the level that the opposite side has in `entry`. */
static bool answers(const struct tolerance *tolerance, const struct entry *other, enum side side,
                    const struct entry *entry, unsigned cell)
{
    const struct entry *const a = side == SIDE_A ? other : entry;
    const struct entry *const b = side == SIDE_A ? entry : other;
    return cells_agree(&a->kept.change, &b->kept.change, cell, tolerance->options);
}

static bool follows_soon(const struct tolerance *tolerance, const struct entry *entry,
                         enum side side, unsigned cell)
{
    const wave_time limit = time_of(entry) + tolerance->options->tolerance;
    const struct entry *other = entry->later;
    for (unsigned i = 0; i < MAX_SEARCH && other && time_of(other) <= limit; i++) {
        if (answers(tolerance, other, side, entry, cell))
            return true;
        other = other->later;
    }
    return false;
}

static bool left_lately(const struct tolerance *tolerance, const struct entry *entry,
                        enum side side, unsigned cell)
{
    const wave_time limit = time_of(entry->later) - tolerance->options->tolerance;
    const struct entry *other = entry->earlier;
    for (unsigned i = 0; i < MAX_SEARCH && other && time_of(other->later) >= limit; i++) {
        if (answers(tolerance, other, side, entry, cell))
            return true;
        other = other->earlier;
    }
    return false;
}

static bool is_led_by(const struct tolerance *tolerance, const struct entry *entry, enum side side,
                      unsigned cell)
{
    return follows_soon(tolerance, entry, !side, cell) && left_lately(tolerance, entry, side, cell);
}

static bool is_excused(const struct tolerance *tolerance, const struct entry *entry)
{
    const struct change *const change = &entry->kept.change;
    for (unsigned cell = 0;; cell++) {
        cell = next_disagreement(change, cell, tolerance->options);
        if (cell == change_cells(change))
            return true;
        if (!is_led_by(tolerance, entry, SIDE_A, cell) &&
            !is_led_by(tolerance, entry, SIDE_B, cell))
            return false;
    }
}

/* Keeps of the entries before `entry` those that a search can still reach. */
static void forget(struct tolerance *tolerance, const struct entry *entry)
{
    struct chain *const chain = &tolerance->chains[entry->kept.change.pair];
    while (chain->oldest != entry &&
           time_of(chain->oldest->later) <= time_of(entry) - tolerance->options->tolerance) {
        chain->oldest->next = tolerance->spares;
        tolerance->spares = chain->oldest;
        chain->oldest = chain->oldest->later;
        chain->oldest->earlier = NULL;
    }
}

static void judge_before(struct tolerance *tolerance, wave_time time)
{
    for (; tolerance->first && time_of(tolerance->first) < time;
         tolerance->first = tolerance->first->next) {
        const struct entry *const entry = tolerance->first;
        forget(tolerance, entry);
        if (time_of(entry) > tolerance->options->to ||
            (entry->later && time_of(entry->later) <= tolerance->start))
            continue;
        struct change change = entry->kept.change;
        change.differs = change.differs && !is_excused(tolerance, entry);
        if (change.time < tolerance->start)
            change.time = tolerance->start;
        tolerance->sink.take(tolerance->sink.context, &change);
    }
}

struct tolerance *tolerance_open(size_t pair_count, wave_time start,
                                 const struct diff_options *options, struct sink sink)
{
    struct tolerance *const tolerance = allocate(1, sizeof *tolerance);
    *tolerance = (struct tolerance){.options = options,
                                    .start = start,
                                    .sink = sink,
                                    .chains = allocate(pair_count, sizeof *tolerance->chains),
                                    .count = pair_count};
    return tolerance;
}

void tolerance_take(void *context, const struct change *change)
{
    struct tolerance *const tolerance = context;
    struct chain *const chain = &tolerance->chains[change->pair];
    if (chain->newest && change_repeats(change, &chain->newest->kept.change))
        return;
    judge_before(tolerance, change->time - tolerance->options->tolerance);

    struct entry *const entry = tolerance->spares ? tolerance->spares : allocate(1, sizeof *entry);
    tolerance->spares = entry->next;
    *entry = (struct entry){.kept = entry->kept, .earlier = chain->newest};
    change_keep(&entry->kept, change);
    *(chain->newest ? &chain->newest->later : &chain->oldest) = entry;
    *(tolerance->first ? &tolerance->last->next : &tolerance->first) = entry;
    chain->newest = tolerance->last = entry;
}

static void free_entry(struct entry *entry)
{
    free(entry->kept.store);
    free(entry);
}

void tolerance_close(struct tolerance *tolerance)
{
    judge_before(tolerance, WAVE_NEVER);
    for (size_t i = 0; i < tolerance->count; i++) {
        for (struct entry *entry = tolerance->chains[i].oldest, *next; entry; entry = next) {
            next = entry->later;
            free_entry(entry);
        }
    }
    for (struct entry *entry = tolerance->spares, *next; entry; entry = next) {
        next = entry->next;
        free_entry(entry);
    }
    free(tolerance->chains);
    free(tolerance);
}
