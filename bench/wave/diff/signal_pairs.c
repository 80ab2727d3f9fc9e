#include "wave/diff/signal_pairs.h"

#include "base/memory.h"
#include "wave/diff/name_patterns.h"

#include <stdlib.h>
#include <string.h>

/* A declared signal: a whole vector, or some bits of one. */
struct piece {
    char *stem; /* in A's terms, without a bit number */
    const struct wave_signal *signal;
    const struct wave_track *track;
    int32_t low, high;
    bool paired; /* whole, with a piece of the same shape */
};

struct pieces {
    struct piece *at;
    size_t count;
};

struct matcher {
    struct pairing *pairing;
    const struct diff_options *options;
    bool *only_used;
};

static bool is_one_bit(const struct piece *piece)
{
    return piece->signal->name[piece->signal->stem];
}

static int order_bits(const struct piece *a, const struct piece *b)
{
    return a->low != b->low ? a->low - b->low : a->high - b->high;
}

static int order_pieces(const void *left, const void *right)
{
    const struct piece *const a = left, *const b = right;
    int order = strcmp(a->stem, b->stem);
    if (!order)
        order = order_bits(a, b);
    return order ? order : (a->signal > b->signal) - (a->signal < b->signal);
}

/* A map may rename one bit, to a bit of another number or to a signal with none. */
static void rename_piece(struct piece *piece, const struct text_list *maps)
{
    piece->stem = name_in_a(maps, piece->signal->name);
    char *const bracket = strrchr(piece->stem, '[');
    char *end = NULL;
    const long bit = bracket ? strtol(bracket + 1, &end, 10) : 0;
    const bool renamed = strcmp(piece->stem, piece->signal->name) != 0;
    if (!renamed) {
        piece->stem[piece->signal->stem] = '\0';
    } else if (piece->track->kind == WAVE_BITS && piece->track->width == 1 && bracket &&
               end != bracket + 1 && !strcmp(end, "]") && labs(bit) < INT32_MAX / 2) {
        *bracket = '\0';
        piece->low = piece->high = (int32_t)bit;
    } else if (is_one_bit(piece)) {
        piece->low = piece->high = 0;
    }
}

static struct pieces list_pieces(const struct wave *wave, const struct text_list *maps)
{
    const struct pieces pieces = {allocate(wave->signal_count, sizeof *pieces.at),
                                  wave->signal_count};
    for (size_t i = 0; i < pieces.count; i++) {
        const struct wave_signal *const signal = &wave->signals[i];
        const bool falls = signal->left > signal->right;
        pieces.at[i] = (struct piece){.signal = signal,
                                      .track = wave_track(wave, i),
                                      .low = falls ? signal->right : signal->left,
                                      .high = falls ? signal->left : signal->right};
        rename_piece(&pieces.at[i], maps);
    }
    qsort(pieces.at, pieces.count, sizeof *pieces.at, order_pieces);
    return pieces;
}

static bool is_chosen(struct matcher *matcher, const char *name, const char *alias)
{
    const struct diff_options *const options = matcher->options;
    bool chosen = !options->only.count;
    for (size_t i = 0; i < options->only.count; i++)
        if (name_matches(options->only.at[i], name) || name_matches(options->only.at[i], alias))
            chosen = matcher->only_used[i] = true;
    for (size_t i = 0; chosen && i < options->ignore.count; i++)
        chosen = !name_matches(options->ignore.at[i], name) &&
                 !name_matches(options->ignore.at[i], alias);
    return chosen;
}

static bool counts_up(const struct piece *piece)
{
    return piece->signal->left < piece->signal->right;
}

static char *name_bits(const struct piece *piece, int32_t low, int32_t high)
{
    const struct wave_signal *const signal = piece->signal;
    if (is_one_bit(piece) || (low == piece->low && high == piece->high))
        return format_text("%s", signal->name);
    if (low == high)
        return format_text("%s[%d]", signal->name, low);
    return format_text("%s[%d:%d]", signal->name, counts_up(piece) ? low : high,
                       counts_up(piece) ? high : low);
}

static unsigned offset_of(const struct piece *piece, int32_t low, int32_t high)
{
    return (unsigned)(counts_up(piece) ? low - piece->low : piece->high - high);
}

/* Of the bits `low` to `high`, as A numbers them. Pieces that are `paired` go together whole. */
static void add_pair(struct matcher *matcher, const struct piece *a, const struct piece *b,
                     int32_t low, int32_t high)
{
    struct pair pair = {.name = name_bits(a, low, high),
                        .tracks = {a->signal->track, b->signal->track}};
    if (!is_chosen(matcher, pair.name, pair.name)) {
        free(pair.name);
        return;
    }
    if (a->track->kind == WAVE_BITS && b->track->kind == WAVE_BITS) {
        pair.width = (unsigned)(high - low) + 1;
        pair.offsets[SIDE_A] = offset_of(a, low, high);
        pair.offsets[SIDE_B] = a->paired && b->paired ? 0 : offset_of(b, low, high);
    }
    struct pairing *const pairing = matcher->pairing;
    pairing->pairs = reserve(pairing->pairs, &pairing->capacity, pairing->count + 1, sizeof pair);
    pairing->pairs[pairing->count++] = pair;
}

static void add_stray(struct matcher *matcher, const struct piece *piece, enum side side,
                      int32_t low, int32_t high)
{
    const struct stray stray = {name_bits(piece, low, high), side};
    if (!is_chosen(matcher, stray.name, piece->stem)) {
        free(stray.name);
        return;
    }
    struct pairing *const pairing = matcher->pairing;
    pairing->strays =
        reserve(pairing->strays, &pairing->stray_capacity, pairing->stray_count + 1, sizeof stray);
    pairing->strays[pairing->stray_count++] = stray;
}

static void pair_whole(struct matcher *matcher, struct piece *a, struct piece *b)
{
    a->paired = b->paired = true;
    add_pair(matcher, a, b, a->low, a->high);
}

static void pair_overlap(struct matcher *matcher, const struct piece *a, const struct piece *b)
{
    const int32_t low = a->low > b->low ? a->low : b->low;
    const int32_t high = a->high < b->high ? a->high : b->high;
    if (counts_up(a) == counts_up(b))
        add_pair(matcher, a, b, low, high);
    else
        for (int32_t bit = low; bit <= high; bit++)
            add_pair(matcher, a, b, bit, bit);
}

/* Goes by bit numbers: finds the side's bits that the other lacks and, once, those they share. */
static void match_bits(struct matcher *matcher, const struct pieces groups[SIDES], enum side side)
{
    const struct piece *first = groups[!side].at, *const end = first + groups[!side].count;
    for (size_t i = 0; i < groups[side].count; i++) {
        const struct piece *const piece = &groups[side].at[i];
        int32_t next = piece->low;
        while (first < end && first->high < piece->low)
            first++;
        for (const struct piece *other = first; other < end && other->low <= piece->high; other++) {
            if (other->high < piece->low)
                continue;
            if (other->low > next)
                add_stray(matcher, piece, side, next, other->low - 1);
            if (other->high >= next)
                next = other->high + 1;
            if (side == SIDE_A && !(piece->paired && other->paired))
                pair_overlap(matcher, piece, other);
        }
        if (next <= piece->high)
            add_stray(matcher, piece, side, next, piece->high);
    }
}

/* Two vectors of one width go together however their bits are numbered. */
static bool are_alike(const struct piece *a, const struct piece *b)
{
    return a->track->kind != WAVE_BITS || b->track->kind != WAVE_BITS ||
           (a->track->width == b->track->width && a->track->width > 1);
}

/* The groups are the pieces of one name. */
static void match_group(struct matcher *matcher, const struct pieces groups[SIDES])
{
    const struct pieces a = groups[SIDE_A], b = groups[SIDE_B];
    if (a.count == 1 && b.count == 1 && are_alike(a.at, b.at)) {
        pair_whole(matcher, a.at, b.at);
        return;
    }
    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        const int order = order_bits(&a.at[i], &b.at[j]);
        if (!order)
            pair_whole(matcher, &a.at[i], &b.at[j]);
        i += order <= 0;
        j += order >= 0;
    }
    match_bits(matcher, groups, SIDE_A);
    match_bits(matcher, groups, SIDE_B);
}

static struct pieces take_group(struct pieces *rest, const char *stem)
{
    struct pieces group = {rest->at, 0};
    while (group.count < rest->count && !strcmp(group.at[group.count].stem, stem))
        group.count++;
    *rest = (struct pieces){rest->at + group.count, rest->count - group.count};
    return group;
}

static void match_all(struct matcher *matcher, struct pieces a, struct pieces b)
{
    while (a.count || b.count) {
        const bool a_first = !b.count || (a.count && strcmp(a.at->stem, b.at->stem) < 0);
        const char *const stem = a_first ? a.at->stem : b.at->stem;
        match_group(matcher, (struct pieces[]){take_group(&a, stem), take_group(&b, stem)});
    }
}

static bool check_map(const char *map, enum side side, const struct wave *wave, struct error *error)
{
    for (size_t i = 0; i < wave->signal_count; i++)
        if (map_covers(map, side, wave->signals[i].name) ||
            (side == SIDE_A && map_names_bit(map, wave->signals[i].name)))
            return true;
    return FAIL(error, "--map %s: the name %s '=' is not in %s, whose names are like %s", map,
                side == SIDE_A ? "before" : "after", wave->path, wave->signals->name);
}

/* A slip in an option must not leave signals out unseen. */
static bool check_options(const struct matcher *matcher, struct wave *const waves[SIDES],
                          struct error *error)
{
    const struct diff_options *const options = matcher->options;
    for (size_t i = 0; i < options->maps.count; i++)
        for (enum side side = 0; side < SIDES; side++)
            if (!check_map(options->maps.at[i], side, waves[side], error))
                return false;
    for (size_t i = 0; i < options->only.count; i++)
        if (!matcher->only_used[i])
            return FAIL(error, "there is no signal to compare: none matches --only '%s'",
                        options->only.at[i]);
    return true;
}

static bool check_count(const struct pairing *pairing, struct wave *const waves[SIDES],
                        struct error *error)
{
    const struct wave *const a = waves[SIDE_A], *const b = waves[SIDE_B];
    if (pairing->count)
        return true;
    if (!pairing->stray_count)
        return FAIL(error, "there is no signal to compare: --ignore leaves none");
    return FAIL(error,
                "there is no signal to compare: %s has names like %s, and %s like %s; see --map",
                a->path, a->signals->name, b->path, b->signals->name);
}

bool pair_signals(struct pairing *pairing, struct wave *const waves[SIDES],
                  const struct diff_options *options, struct error *error)
{
    *pairing = (struct pairing){0};
    struct matcher matcher = {pairing, options, allocate(options->only.count + 1, sizeof(bool))};
    const struct pieces pieces[SIDES] = {list_pieces(waves[SIDE_A], &(struct text_list){0}),
                                         list_pieces(waves[SIDE_B], &options->maps)};
    match_all(&matcher, pieces[SIDE_A], pieces[SIDE_B]);
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < pieces[side].count; i++)
            free(pieces[side].at[i].stem);
        free(pieces[side].at);
    }
    const bool valid = check_options(&matcher, waves, error);
    free(matcher.only_used);
    return valid && check_count(pairing, waves, error);
}

void pairing_free(struct pairing *pairing)
{
    for (size_t i = 0; i < pairing->count; i++)
        free(pairing->pairs[i].name);
    for (size_t i = 0; i < pairing->stray_count; i++)
        free(pairing->strays[i].name);
    free(pairing->pairs);
    free(pairing->strays);
}
