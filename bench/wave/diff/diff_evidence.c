#include "wave/diff/diff_evidence.h"

#include "base/units.h"
#include "wave/diff/name_patterns.h"

#define MAX_NAMED 10 /* signals, for each cause */

static const char *const ordinals[SIDES] = {"first", "second"};

/* A file's last value is held after its end, which can show a difference but is no evidence. */
static bool was_compared(const struct result *result, size_t pair)
{
    return result->tally.known_at[pair] <= result_end(result);
}

static void name_the_rest(struct result *result, size_t count, const char *cause)
{
    if (count > MAX_NAMED)
        text_list_add(&result->left_out, "%s more %s", format_count(count - MAX_NAMED).text, cause);
}

static void weigh_signals(struct result *result)
{
    const struct pairing *const pairing = &result->comparison.pairing;
    const bool overlap = result_start(result) <= result_end(result);
    size_t unknown = 0;
    for (size_t i = 0; i < pairing->count; i++) {
        if (was_compared(result, i))
            result->evidence.compared[COMPARED_VALUES]++;
        else if (overlap && !result->tally.count && unknown++ < MAX_NAMED)
            text_list_add(&result->left_out, "%s never has a known value in both files",
                          pairing->pairs[i].name);
    }
    name_the_rest(result, unknown, "with no known value");

    const size_t allowed = pairing->stray_count - result_missing(result);
    for (size_t i = 0; i < allowed && i < MAX_NAMED; i++)
        text_list_add(&result->left_out, "%s is in the %s file only", pairing->strays[i].name,
                      ordinals[pairing->strays[i].side]);
    name_the_rest(result, allowed, "in one file only");
}

/* What the user chose by name must not pass on the strength of other signals. */
static void weigh_pattern(struct result *result, const char *pattern)
{
    const struct pairing *const pairing = &result->comparison.pairing;
    bool matched = false;
    for (size_t i = 0; i < pairing->count; i++) {
        if (!name_matches(pattern, pairing->pairs[i].name))
            continue;
        if (was_compared(result, i))
            return;
        matched = true;
    }
    for (size_t i = 0; i < pairing->stray_count; i++)
        matched |= name_matches(pattern, pairing->strays[i].name);
    if (!matched) /* it chose by a name of B's that a map has changed */
        return;
    result->evidence.incomplete = true;
    text_list_add(&result->left_out, "all that --only '%s' chose", pattern);
}

static void weigh_ends(struct result *result, enum side side)
{
    const struct comparison *const comparison = &result->comparison;
    const struct diff_options *const options = comparison->options;
    const wave_time begin = comparison->begins[side], end = comparison->ends[side];
    if (begin > comparison->start)
        text_list_add(&result->left_out, "the %s file begins at %s", ordinals[side],
                      format_wave_time(begin).text);
    if (end < comparison->start)
        text_list_add(&result->left_out, "the %s file ends at %s, before the window begins at %s",
                      ordinals[side], format_wave_time(end).text,
                      format_wave_time(comparison->start).text);
    else if (end < comparison->end)
        text_list_add(&result->left_out, "the %s file ends at %s, and the other goes on to %s",
                      ordinals[side], format_wave_time(end).text,
                      format_wave_time(comparison->end).text);
    /* Many tools write no time after the last change, so only a window asks for more. */
    result->evidence.incomplete |=
        (options->from != -WAVE_NEVER && begin > comparison->start + options->tolerance) ||
        (options->to != WAVE_NEVER && end < comparison->end - options->tolerance);
}

static void weigh_window(struct result *result)
{
    const struct comparison *const comparison = &result->comparison;
    const struct diff_options *const options = comparison->options;
    const wave_time begin = earlier(comparison->begins[SIDE_A], comparison->begins[SIDE_B]);
    const wave_time end = later(comparison->ends[SIDE_A], comparison->ends[SIDE_B]);
    if (options->to != WAVE_NEVER && end < options->to)
        text_list_add(&result->left_out, "both files have ended by %s, before the window does",
                      format_wave_time(end).text);
    if (options->tolerance && end != WAVE_NEVER && options->tolerance >= end - begin) {
        result->evidence.incomplete = true;
        text_list_add(&result->left_out,
                      "the time of every edge: the files last %s, no longer than --tolerance",
                      format_wave_time(end - begin).text);
    }
}

/* A clock that begins late or stops leaves more than two of its periods unsampled. */
static void weigh_clock(struct result *result)
{
    const struct comparison *const comparison = &result->comparison;
    const wave_time slack =
        2 * (comparison->last_edge - comparison->first_edge) / most(1, comparison->edges - 1);
    if (comparison->first_edge - comparison->start > slack)
        text_list_add(&result->left_out, "all before the clock's first edge, at %s",
                      format_wave_time(comparison->first_edge).text);
    if (comparison->end - comparison->last_edge > slack)
        text_list_add(&result->left_out, "all after the clock's last edge, at %s",
                      format_wave_time(comparison->last_edge).text);
}

void result_weigh(struct result *result)
{
    const struct diff_options *const options = result->comparison.options;
    result->evidence.differences = result->tally.count + result_missing(result);
    for (enum side side = 0; side < SIDES; side++)
        weigh_ends(result, side);
    weigh_window(result);
    if (options->clock)
        weigh_clock(result);
    weigh_signals(result);
    for (size_t i = 0; !result->evidence.differences && i < options->only.count; i++)
        weigh_pattern(result, options->only.at[i]);
}
