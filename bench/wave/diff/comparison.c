#include "wave/diff/comparison.h"

#include "base/memory.h"
#include "wave/diff/clock_sampler.h"
#include "wave/diff/edge_tolerance.h"
#include "wave/wave_reader.h"

#include <stdlib.h>
#include <string.h>

#define NONE UINT32_MAX
#define HORIZON                                                                                    \
    (WAVE_NEVER / 10 * 9) /* after any time, and before WAVE_NEVER, whatever the offset */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* What the inner loop needs of a pair. */
struct link {
    const char *bits[SIDES];
    unsigned width;
    unsigned next[SIDES]; /* the next pair on the same track */
    bool listed;
};

struct walk {
    struct comparison *comparison;
    unsigned *first_pairs[SIDES]; /* of each track */
    struct link *links;           /* one a pair */
    unsigned *listed;             /* the pairs that were written and are not yet judged */
    unsigned *listed_end;
    wave_time now;
    bool failed;
    struct error *error;
};

static wave_time end_of(const struct comparison *comparison, enum side side)
{
    const struct wave *const wave = comparison->waves[side];
    return wave->next != WAVE_NEVER
               ? WAVE_NEVER
               : wave->time + (side == SIDE_B ? comparison->options->offset : 0);
}

static struct walk begin_walk(struct comparison *comparison, struct error *error)
{
    const size_t count = comparison->pairing.count;
    struct walk walk = {.comparison = comparison,
                        .links = allocate(count, sizeof *walk.links),
                        .listed = allocate(count, sizeof *walk.listed),
                        .error = error};
    walk.listed_end = walk.listed + count;
    for (enum side side = 0; side < SIDES; side++) {
        const size_t size = comparison->waves[side]->track_count * sizeof(unsigned);
        walk.first_pairs[side] = memset(allocate(size, 1), UINT8_MAX, size);
    }
    for (unsigned i = 0; i < count; i++) {
        walk.listed[i] = i;
        const struct pair *const pair = &comparison->pairing.pairs[i];
        walk.links[i] = (struct link){.width = pair->width, .listed = true};
        for (size_t side = 0; side < SIDES; side++) {
            const unsigned track = pair->tracks[side];
            walk.links[i].bits[side] =
                comparison->waves[side]->tracks[track].value + pair->offsets[side];
            walk.links[i].next[side] = walk.first_pairs[side][track];
            walk.first_pairs[side][track] = i;
        }
    }
    return walk;
}

static void want_paired_tracks(const struct walk *walk)
{
    for (size_t side = 0; side < SIDES; side++) {
        const struct wave *const wave = walk->comparison->waves[side];
        for (size_t i = 0; i < wave->track_count; i++)
            wave->tracks[i].unwanted = walk->first_pairs[side][i] == NONE;
    }
}

ALWAYS_INLINE void list_pairs(struct walk *walk, const struct wave *wave, enum side side)
{
    const unsigned *const first_pairs = walk->first_pairs[side];
    struct link *const links = walk->links;
    unsigned *to = walk->listed_end;
    for (const unsigned *at = wave->changed, *const end = at + wave->changed_count; at < end;
         at++) {
        for (unsigned pair = first_pairs[*at]; pair != NONE; pair = links[pair].next[side]) {
            if (!links[pair].listed)
                *to++ = pair;
            links[pair].listed = true;
        }
    }
    walk->listed_end = to;
}

ALWAYS_INLINE bool step_side(struct walk *walk, struct wave *wave, enum side side)
{
    if (!wave_advance(wave, walk->error)) {
        walk->failed = true;
        return false;
    }
    list_pairs(walk, wave, side);
    return true;
}

/* Moves to the next instant of either file, unless that is after `limit`, or reading fails. */
ALWAYS_INLINE bool step(struct walk *walk, wave_time limit)
{
    const struct comparison *const comparison = walk->comparison;
    struct wave *const a = comparison->waves[SIDE_A], *const b = comparison->waves[SIDE_B];
    const wave_time next_b = b->next + comparison->options->offset;
    if (a->next == next_b) {
        walk->now = next_b;
        return next_b <= limit && step_side(walk, a, SIDE_A) && step_side(walk, b, SIDE_B);
    }
    walk->now = earlier(a->next, next_b);
    return walk->now <= limit &&
           (a->next < next_b ? step_side(walk, a, SIDE_A) : step_side(walk, b, SIDE_B));
}

static void take_text(const struct comparison *comparison, struct change *change)
{
    const struct pair *const pair = &comparison->pairing.pairs[change->pair];
    for (size_t side = 0; side < SIDES; side++) {
        change->values[side] = comparison->waves[side]->tracks[pair->tracks[side]].value;
        change->sizes[side] = (unsigned)strlen(change->values[side]);
    }
    change->identical = !strcmp(change->values[SIDE_A], change->values[SIDE_B]);
}

ALWAYS_INLINE void point_at_bits(const struct link *link, unsigned width, struct change *change)
{
    change->values[SIDE_A] = link->bits[SIDE_A];
    change->values[SIDE_B] = link->bits[SIDE_B];
    change->sizes[SIDE_A] = change->sizes[SIDE_B] = width;
    change->text = !width;
}

ALWAYS_INLINE void judge(const struct comparison *comparison, const struct link *link,
                         struct change *change)
{
    point_at_bits(link, link->width, change);
    if (change->text)
        take_text(comparison, change);
    else
        change->identical = !memcmp(link->bits[SIDE_A], link->bits[SIDE_B], link->width);
    change->differs = !change->identical &&
                      next_disagreement(change, 0, comparison->options) < change_cells(change);
}

ALWAYS_INLINE void judge_listed(struct walk *walk, wave_time time, struct sink sink)
{
    struct change change;
    change.time = time;
    for (const unsigned *at = walk->listed, *const end = walk->listed_end; at < end; at++) {
        struct link *const link = &walk->links[*at];
        link->listed = false;
        change.pair = *at;
        if (link->width == 1 && *link->bits[SIDE_A] == *link->bits[SIDE_B]) {
            point_at_bits(link, 1, &change);
            change.identical = true;
            change.differs = false;
        } else {
            judge(walk->comparison, link, &change);
        }
        sink.take(sink.context, &change);
    }
    walk->listed_end = walk->listed;
}

static void walk_window(struct walk *walk, wave_time from, wave_time to, struct sink sink)
{
    to = earlier(to, HORIZON);
    while (step(walk, from))
        continue;
    if (walk->failed)
        return;
    walk->now = from;
    do
        judge_listed(walk, walk->now, sink);
    while (step(walk, to));
}

static void walk_tolerantly(struct walk *walk, struct sink sink)
{
    const struct comparison *const comparison = walk->comparison;
    const struct diff_options *const options = comparison->options;
    struct tolerance *const tolerance =
        tolerance_open(comparison->pairing.count, comparison->start, options, sink);
    walk_window(walk, comparison->start - options->tolerance, options->to + options->tolerance,
                (struct sink){tolerance_take, tolerance});
    tolerance_close(tolerance);
}

/* An edge samples what was there before it, as a flip-flop does. */
static void walk_clocked(struct walk *walk, struct sink sink)
{
    struct comparison *const comparison = walk->comparison;
    const struct diff_options *const options = comparison->options;
    struct sampler *const sampler =
        sampler_open(comparison->waves, comparison->pairing.count, options, walk->error);
    walk->failed = !sampler;
    if (!sampler)
        return;
    while (step(walk, earlier(options->to, HORIZON))) {
        const bool edge = sampler_sees_edge(sampler) && walk->now >= comparison->start;
        /* What comes after one file's end must not hide between edges, or for want of any. */
        const bool late =
            walk->listed_end != walk->listed && walk->now >= comparison->start &&
            walk->now > earlier(end_of(comparison, SIDE_A), end_of(comparison, SIDE_B));
        if (edge && !comparison->edges++)
            comparison->first_edge = walk->now;
        if (edge)
            comparison->last_edge = walk->now;
        if (edge && !late)
            sampler_release(sampler, walk->now, sink);
        judge_listed(walk, walk->now, (struct sink){sampler_take, sampler});
        if (late)
            sampler_release(sampler, walk->now, sink);
    }
    sampler_close(sampler);
}

bool comparison_open(struct comparison *comparison, const struct diff_options *options,
                     struct error *error)
{
    *comparison = (struct comparison){.options = options};
    struct wave **const waves = comparison->waves;
    for (size_t side = 0; side < SIDES; side++) {
        waves[side] = wave_open_with(options->paths[side], NULL, &options->reading, error);
        if (!waves[side])
            return false;
        if (waves[side]->bytes_only)
            return FAIL(error, "%s: a table of bytes has no levels to compare: see dimsim decode",
                        options->paths[side]);
    }
    comparison->begins[SIDE_A] = waves[SIDE_A]->next;
    comparison->begins[SIDE_B] = waves[SIDE_B]->next + options->offset;
    /* An offset moves one file's beginning to where the other has nothing to say. */
    const wave_time first = earlier(waves[SIDE_A]->next, waves[SIDE_B]->next);
    comparison->start = later(options->from, later(first, first + options->offset));
    if (options->to < comparison->start)
        return FAIL(error, "nothing is compared: --to is before the start, at %s",
                    format_wave_time(comparison->start).text);
    return pair_signals(&comparison->pairing, waves, options, error);
}

bool comparison_run(struct comparison *comparison, struct sink sink, struct error *error)
{
    const struct diff_options *const options = comparison->options;
    struct walk walk = begin_walk(comparison, error);
    want_paired_tracks(&walk);
    if (options->clock)
        walk_clocked(&walk, sink);
    else if (options->tolerance)
        walk_tolerantly(&walk, sink);
    else
        walk_window(&walk, comparison->start, options->to, sink);
    for (enum side side = 0; side < SIDES; side++) {
        comparison->ends[side] = end_of(comparison, side);
        free(walk.first_pairs[side]);
    }
    free(walk.links);
    free(walk.listed);
    comparison->end =
        earlier(options->to, later(comparison->ends[SIDE_A], comparison->ends[SIDE_B]));
    if (walk.failed)
        return false;
    if (comparison->end < comparison->start)
        return FAIL(error, "nothing is compared: both files have ended by %s",
                    format_wave_time(comparison->end).text);
    return !options->clock || comparison->edges ||
           FAIL(error, "nothing is compared: the clock %s has no edge", options->clock);
}

bool comparison_repeat(const struct comparison *comparison, struct sink sink, struct error *error)
{
    struct comparison again;
    bool read = comparison_open(&again, comparison->options, error);
    const struct pairing *const now = &again.pairing, *const before = &comparison->pairing;
    bool same = now->count == before->count;
    for (size_t i = 0; same && i < now->count; i++)
        same = now->pairs[i].width == before->pairs[i].width;
    read = read && (same || FAIL(error, "a file changed while it was read")) &&
           comparison_run(&again, sink, error);
    comparison_close(&again);
    return read;
}

void comparison_close(struct comparison *comparison)
{
    pairing_free(&comparison->pairing);
    wave_close(comparison->waves[SIDE_A]);
    wave_close(comparison->waves[SIDE_B]);
}
