#include "wave/diff/pair_change.h"

#include "base/memory.h"

#include <string.h>

void change_keep(struct kept_change *kept, const struct change *change)
{
    kept->store = reserve(kept->store, &kept->capacity,
                          (size_t)change->sizes[SIDE_A] + change->sizes[SIDE_B] + SIDES, 1);
    kept->change = *change;
    char *to = kept->store;
    for (size_t side = 0; side < SIDES; side++) {
        kept->change.values[side] = memcpy(to, change->values[side], change->sizes[side]);
        to += change->sizes[side];
        *to++ = '\0';
    }
}

static bool same_value(const struct change *a, enum side a_side, const struct change *b,
                       enum side b_side)
{
    return a->sizes[a_side] == b->sizes[b_side] &&
           !memcmp(a->values[a_side], b->values[b_side], a->sizes[a_side]);
}

bool change_repeats(const struct change *change, const struct change *last)
{
    return change->differs == last->differs && same_value(change, SIDE_A, last, SIDE_A) &&
           same_value(change, SIDE_B, last, SIDE_B);
}

static bool is_unknown(const struct change *change, enum side side, unsigned cell)
{
    const char level = change->values[side][cell];
    if (change->text)
        return level == 'x' && change->sizes[side] == 1;
    return level == 'x' || level == 'u' || level == 'w' || level == '-';
}

bool change_is_known(const struct change *change)
{
    for (unsigned cell = 0; cell < change_cells(change); cell++)
        if (!is_unknown(change, SIDE_A, cell) && !is_unknown(change, SIDE_B, cell))
            return true;
    return false;
}

bool cells_agree(const struct change *a, const struct change *b, unsigned cell,
                 const struct diff_options *options)
{
    return (a->text ? same_value(a, SIDE_A, b, SIDE_B)
                    : a->values[SIDE_A][cell] == b->values[SIDE_B][cell]) ||
           (options->ignore_x[SIDE_A] && is_unknown(a, SIDE_A, cell)) ||
           (options->ignore_x[SIDE_B] && is_unknown(b, SIDE_B, cell));
}

unsigned next_disagreement(const struct change *change, unsigned cell,
                           const struct diff_options *options)
{
    while (cell < change_cells(change) && cells_agree(change, change, cell, options))
        cell++;
    return cell;
}
