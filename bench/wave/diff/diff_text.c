#include "wave/diff/diff_text.h"

#include "base/units.h"

#include <stdlib.h>
#include <string.h>

#define MAX_SKETCHES 5
#define MAX_CELLS    32 /* of a value in a sketch */
#define MIN_COLUMN   8
#define LINE         100
#define MAX_PADDING  60 /* of a name in the table */

/* One change. A sketch is not to scale, so that no difference is too short to see. */
struct column {
    const struct change *change;
    struct wave_figure time;
    char *values[SIDES];
    int width;
};

struct sketch {
    struct column columns[CHANGES_KEPT];
    size_t count;
    unsigned skipped, shown; /* cells of a wide value */
};

static int wider(int width, const char *text)
{
    return (int)strlen(text) > width ? (int)strlen(text) : width;
}

/* Of a wide vector, takes the word in which it first differs. */
static void choose_cells(struct sketch *sketch, const struct change *first,
                         const struct diff_options *options)
{
    sketch->shown = MAX_CELLS;
    if (first->text)
        return;
    const unsigned width = change_cells(first);
    const unsigned bit = width - 1 - next_disagreement(first, 0, options);
    const unsigned end = width - bit / MAX_CELLS * MAX_CELLS;
    sketch->skipped = end > MAX_CELLS ? end - MAX_CELLS : 0;
    sketch->shown = end - sketch->skipped;
}

static struct sketch lay_out(const struct finding *finding, const struct diff_options *options)
{
    struct sketch sketch = {0};
    choose_cells(&sketch, first_difference(finding), options);
    for (int used = 0; sketch.count < finding->kept; sketch.count++) {
        struct column *const column = &sketch.columns[sketch.count];
        if (sketch.count > finding->first && used + column[-1].width > LINE)
            break;
        const struct change *const change = &finding->changes[sketch.count].change;
        *column = (struct column){.change = change, .time = format_wave_time(change->time)};
        column->width = wider(MIN_COLUMN, column->time.text);
        for (size_t side = 0; side < SIDES; side++) {
            column->values[side] =
                describe_value(change->values[side] + sketch.skipped, sketch.shown, change->text);
            column->width = wider(column->width, column->values[side]);
        }
        column->width += 2;
        used += column->width;
    }
    return sketch;
}

static void repeat(FILE *out, const char *glyph, int count)
{
    while (count-- > 0)
        fputs(glyph, out);
}

static void print_wave(FILE *out, const struct sketch *sketch, size_t side)
{
    fprintf(out, "    %c  ", "AB"[side]);
    for (size_t i = 0; i < sketch->count; i++) {
        const struct column *const column = &sketch->columns[i];
        const char *const value = column->values[side];
        const bool changes = i && strcmp(value, column[-1].values[side]) != 0;
        if (column->change->text || value[1]) {
            const int written = changes || !i ? fprintf(out, "|%s ", value) : 0;
            repeat(out, "=", column->width - written);
            continue;
        }
        const char *const level = *value == '1' ? "\xe2\x80\xbe" : *value == '0' ? "_" : value;
        fputs(!changes ? level : *value == '1' ? "/" : *value == '0' ? "\\" : "|", out);
        repeat(out, level, column->width - 1);
    }
    fputc('\n', out);
}

static void print_sketch(FILE *out, const struct result *result, const struct finding *finding)
{
    const struct pair *const pair = &result->comparison.pairing.pairs[finding->pair];
    const struct sketch sketch = lay_out(finding, result->comparison.options);
    fprintf(out, "\n  %s", pair->name);
    if (pair->width > MAX_CELLS)
        fprintf(out, ", bits %u to %u", pair->width - sketch.skipped - 1,
                pair->width - sketch.skipped - sketch.shown);
    fputs("\n       ", out);
    for (size_t i = 0; i < sketch.count; i++)
        fprintf(out, "%-*s", i + 1 < sketch.count ? sketch.columns[i].width : 0,
                sketch.columns[i].time.text);
    fputc('\n', out);
    print_wave(out, &sketch, SIDE_A);
    print_wave(out, &sketch, SIDE_B);
    int gap = (int)strlen("    A  ");
    for (const struct column *column = sketch.columns; column < sketch.columns + sketch.count;
         column++) {
        if (column->change->differs) {
            repeat(out, " ", gap);
            repeat(out, "^", column->width);
        }
        gap = column->change->differs ? 0 : gap + column->width;
        free(column->values[SIDE_A]);
        free(column->values[SIDE_B]);
    }
    fputc('\n', out);
}

static void print_table(FILE *out, const struct result *result)
{
    const struct tally *const tally = &result->tally;
    const struct pair *const pairs = result->comparison.pairing.pairs;
    int width = wider(0, "signal");
    for (size_t i = 0; i < tally->count; i++)
        width = wider(width, pairs[tally->findings[i].pair].name);
    if (width > MAX_PADDING)
        width = MAX_PADDING;
    fprintf(out, "\n  %-*s   differences   first\n", width, "signal");
    for (const struct finding *finding = tally->findings; finding < tally->findings + tally->count;
         finding++)
        fprintf(out, "  %-*s   %11s   %s\n", width, pairs[finding->pair].name,
                format_count(finding->count).text,
                format_wave_time(first_difference(finding)->time).text);
}

void print_result(FILE *out, const struct result *result)
{
    const char *const *const paths = result->comparison.options->paths;
    char *const totals = describe_totals(result);
    fprintf(out, "%s %s %s   %s\n", result_agrees(result) ? "PASS" : "FAIL", paths[SIDE_A],
            paths[SIDE_B], totals);
    free(totals);
    for (size_t i = 0; i < result->left_out.count; i++)
        fprintf(out, "  left out: %s\n", result->left_out.at[i]);
    if (result->tally.count) {
        char *const first = describe_difference(result, result->tally.findings);
        fprintf(out, "  first difference %s\n", first);
        free(first);
        print_table(out, result);
    }
    for (size_t i = 0; i < result->tally.count && i < MAX_SKETCHES; i++)
        print_sketch(out, result, &result->tally.findings[i]);
    for (size_t i = 0; i < result_missing(result); i++) {
        const struct stray *const stray = &result->comparison.pairing.strays[i];
        fprintf(out, "%s  only in %c: %s\n", !i && result->tally.count ? "\n" : "",
                "AB"[stray->side], stray -> name);
    }
}
