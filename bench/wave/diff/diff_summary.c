#include "wave/diff/diff_summary.h"

#include "base/memory.h"
#include "base/units.h"
#include "wave/drawing.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define MAX_LETTERS 80 /* of a value */

size_t result_missing(const struct result *result)
{
    return result->comparison.options->allow_missing ? 0 : result->comparison.pairing.stray_count;
}

bool result_agrees(const struct result *result)
{
    return verdict_of(&result->evidence) == VERDICT_PASS;
}

wave_time result_start(const struct result *result)
{
    const struct comparison *const comparison = &result->comparison;
    return later(comparison->start, later(comparison->begins[SIDE_A], comparison->begins[SIDE_B]));
}

wave_time result_end(const struct result *result)
{
    const struct comparison *const comparison = &result->comparison;
    return earlier(comparison->end, earlier(comparison->ends[SIDE_A], comparison->ends[SIDE_B]));
}

char *describe_totals(const struct result *result)
{
    const struct comparison *const comparison = &result->comparison;
    const size_t differing = result->tally.count;
    const uint64_t pairs =
        differing ? comparison->pairing.count : result->evidence.compared[COMPARED_VALUES];
    if (!pairs)
        return format_text("nothing was compared");
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    if (result->evidence.incomplete && !result->evidence.differences)
        fputs("not all that was asked was compared; ", out);
    if (differing)
        fprintf(out, "%s of ", format_count(differing).text);
    fprintf(out, "%s signal%s %s%s from %s", format_count(pairs).text, pairs == 1 ? "" : "s",
            differing ? "differ" : "agree", (differing ? differing : pairs) == 1 ? "s" : "",
            format_wave_time(differing ? comparison->start : result_start(result)).text);
    fprintf(out, " to %s", format_wave_time(differing ? comparison->end : result_end(result)).text);
    if (comparison->edges)
        fprintf(out, ", at %s clock edge%s", format_count(comparison->edges).text,
                comparison->edges == 1 ? "" : "s");
    if (comparison->pairing.stray_count)
        fprintf(out, "; %s in one file only", format_count(comparison->pairing.stray_count).text);
    fclose(out);
    return text;
}

char *describe_value(const char *value, size_t size, bool text)
{
    char *const plain = format_text("%.*s", (int)size, value);
    for (char *c = plain; *c; c++)
        if (iscntrl((unsigned char)*c))
            *c = '?';
    char *const shown = text ? format_text("%s", *plain ? plain : "\"\"") : format_bits(plain);
    free(plain);
    if (strlen(shown) > MAX_LETTERS)
        memcpy(shown + MAX_LETTERS - strlen("..."), "...", sizeof "...");
    return shown;
}

char *describe_difference(const struct result *result, const struct finding *finding)
{
    const struct change *const change = first_difference(finding);
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fprintf(out, "at %s: %s is", format_wave_time(change->time).text,
            result->comparison.pairing.pairs[finding->pair].name);
    for (size_t side = 0; side < SIDES; side++) {
        char *const value = describe_value(change->values[side], change->sizes[side], change->text);
        fprintf(out, "%s %s in %c", side ? " and" : "", value, "AB"[side]);
        free(value);
        if (result->comparison.ends[side] < change->time)
            fprintf(out, " (which ended at %s)",
                    format_wave_time(result->comparison.ends[side]).text);
    }
    fclose(out);
    return text;
}
