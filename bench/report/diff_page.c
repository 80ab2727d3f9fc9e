#include "report/diff_page.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/units.h"
#include "report/html_page.h"
#include "report/wave_svg.h"

#include <stdlib.h>

#define MAX_LANES     40
#define MAX_CLOSE_UPS 12
#define MAX_ZOOM      20 /* a close-up reaches this many lengths of the difference each way */

/* The signals that differ come first, so lane N and close-up N show finding N. */
struct pictures {
    struct drawing overview, close_ups[MAX_CLOSE_UPS];
    size_t close_up_count;
    uint8_t *lanes; /* of each pair: its index plus 1, or 0 */
    struct kept_change scratch;
};

static struct drawing new_drawing(const struct comparison *comparison, wave_time from, wave_time to)
{
    const char *const *const paths = comparison->options->paths;
    return (struct drawing){.from = from, .to = to, .sides = {paths[SIDE_A], paths[SIDE_B]}};
}

static void add_lane(struct drawing *drawing, const struct pair *pair)
{
    drawing_add_lane(drawing, pair->name)->text = !pair->width;
}

static struct drawing new_close_up(const struct comparison *comparison,
                                   const struct finding *finding)
{
    const wave_time time = first_difference(finding)->time;
    const bool lasts = finding->first + 1 == finding->kept;
    const wave_time length =
        (lasts ? comparison->end : finding->changes[finding->first + 1].change.time) - time;
    wave_time from = finding->changes[0].change.time;
    wave_time to = finding->kept == CHANGES_KEPT ? finding->changes[CHANGES_KEPT - 1].change.time
                                                 : comparison->end;
    if (length && time - from > MAX_ZOOM * length)
        from = time - MAX_ZOOM * length;
    if (length && to - time > MAX_ZOOM * length)
        to = time + MAX_ZOOM * length;
    to += (to - from) / 10; /* room for the last value */
    if (to > comparison->end && time < comparison->end)
        to = comparison->end;
    struct drawing drawing = new_drawing(comparison, from, to);
    drawing.has_cursor = true;
    drawing.cursor = time;
    add_lane(&drawing, &comparison->pairing.pairs[finding->pair]);
    return drawing;
}

static void show_pair(struct pictures *pictures, const struct pairing *pairing, size_t pair)
{
    if (pictures->lanes[pair] || pictures->overview.count == MAX_LANES)
        return;
    add_lane(&pictures->overview, &pairing->pairs[pair]);
    pictures->lanes[pair] = (uint8_t)pictures->overview.count;
}

static void plan_pictures(struct pictures *pictures, const struct result *result)
{
    const struct comparison *const comparison = &result->comparison;
    *pictures =
        (struct pictures){.overview = new_drawing(comparison, comparison->start, comparison->end),
                          .lanes = allocate(comparison->pairing.count, sizeof *pictures->lanes)};
    for (size_t i = 0; i < result->tally.count; i++) {
        const struct finding *const finding = &result->tally.findings[i];
        show_pair(pictures, &comparison->pairing, finding->pair);
        if (i < MAX_CLOSE_UPS)
            pictures->close_ups[pictures->close_up_count++] = new_close_up(comparison, finding);
    }
    for (size_t i = 0; i < comparison->pairing.count; i++)
        show_pair(pictures, &comparison->pairing, i);
}

static void draw_change(struct drawing *drawing, size_t index, const struct change *change)
{
    struct lane *const lane = &drawing->lanes[index];
    for (size_t side = 0; side < SIDES; side++)
        trace_add(drawing, &lane->sides[side], change->time, change->values[side]);
    trace_add(drawing, &lane->marks, change->time, change->differs ? "1" : "0");
}

static void take(void *context, const struct change *change)
{
    struct pictures *const pictures = context;
    const size_t lane = pictures->lanes[change->pair];
    if (!lane)
        return;
    change_keep(&pictures->scratch, change);
    draw_change(&pictures->overview, lane - 1, &pictures->scratch.change);
    if (lane <= pictures->close_up_count)
        draw_change(&pictures->close_ups[lane - 1], 0, &pictures->scratch.change);
}

static void put_between(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    put_markup(out, text);
    fputs(after, out);
}

static void put_heading(FILE *out, const struct result *result)
{
    const char *const *const paths = result->comparison.options->paths;
    char *const title = format_text("%s against %s", paths[SIDE_A], paths[SIDE_B]);
    char *const totals = describe_totals(result);
    page_begin(out, title, NULL);
    fprintf(out, "<h1><span class='badge %s</span> dimsim diff</h1>\n",
            result_agrees(result) ? "pass'>PASS" : "fail'>FAIL");
    put_between(out, "<p>A is <code>", paths[SIDE_A], "</code>");
    put_between(out, " and B is <code>", paths[SIDE_B], "</code>.<br/>");
    put_between(out, "", totals, ".</p>\n");
    for (size_t i = 0; i < result->left_out.count; i++)
        put_between(out, "<p class='warn'>Left out: ", result->left_out.at[i], ".</p>\n");
    free(totals);
    free(title);
}

static void put_findings(FILE *out, const struct result *result, const struct pictures *pictures)
{
    fputs("<h2>Signals that differ</h2>\n<table>\n<tr><th>Signal</th>"
          "<th class='number'>Differences</th><th class='number'>First</th></tr>\n",
          out);
    for (size_t i = 0; i < result->tally.count; i++) {
        const struct finding *const finding = &result->tally.findings[i];
        put_between(out, "<tr><td><code>", result->comparison.pairing.pairs[finding->pair].name,
                    "</code></td>");
        fprintf(out, "<td class='number'>%s</td><td class='number'>%s</td></tr>\n",
                format_count(finding->count).text,
                format_wave_time(first_difference(finding)->time).text);
    }
    fputs("</table>\n<h2>First differences</h2>\n", out);
    for (size_t i = 0; i < pictures->close_up_count; i++) {
        char *const difference = describe_difference(result, &result->tally.findings[i]);
        put_between(out, "<p><code>", difference, "</code></p>\n");
        free(difference);
        draw_svg(out, &pictures->close_ups[i]);
    }
}

static void put_page(FILE *out, const struct result *result, const struct pictures *pictures)
{
    const struct pairing *const pairing = &result->comparison.pairing;
    put_heading(out, result);
    if (result->tally.count)
        put_findings(out, result, pictures);
    fputs("<h2>The whole time</h2>\n", out);
    if (pairing->count > MAX_LANES)
        fprintf(out, "<p class='muted'>%d signals are drawn. Choose others with --only.</p>\n",
                MAX_LANES);
    draw_svg(out, &pictures->overview);
    if (pairing->stray_count) {
        fputs("<h2>In one file only</h2>\n<table>\n", out);
        for (size_t i = 0; i < pairing->stray_count; i++) {
            fprintf(out, "<tr><td>%c</td>", "AB"[pairing->strays[i].side]);
            put_between(out, "<td><code>", pairing->strays[i].name, "</code></td></tr>\n");
        }
        fputs("</table>\n", out);
    }
    page_end(out);
}

bool write_html(const char *path, const struct result *result, struct error *error)
{
    struct pictures pictures;
    struct output output;
    plan_pictures(&pictures, result);
    const bool ready =
        comparison_repeat(&result->comparison, (struct sink){take, &pictures}, error) &&
        output_open(&output, path, error);
    if (ready)
        put_page(output.file, result, &pictures);
    drawing_free(&pictures.overview);
    for (size_t i = 0; i < pictures.close_up_count; i++)
        drawing_free(&pictures.close_ups[i]);
    free(pictures.lanes);
    free(pictures.scratch.store);
    return ready && output_commit(&output, error);
}
