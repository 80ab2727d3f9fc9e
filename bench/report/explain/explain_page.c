#include "report/explain/explain_page.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/output.h"
#include "report/explain/led_reason.h"
#include "report/html_page.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FINEST_PART 500 /* of a lane: shorter stretches are merged */
#define MOST_BLINKS 100 /* across a lane, that can be drawn to scale */
#define TICKS       4

static const char style[] =
    ".lanes{display:grid;grid-template-columns:auto 1fr 3rem;gap:3px .5rem;font-size:13px}\n"
    ".lane,.after{position:relative;height:1.3rem;background:#20252b;border-radius:3px;"
    "overflow:hidden;outline:1px solid var(--line)}\n"
    /* The padding runs under the next bar, or rounding would leave dark lines between them. */
    ".lanes i{position:absolute;top:0;bottom:0;box-sizing:content-box;padding-right:1px;"
    "background:#ffc233}\n"
    ".axis{display:flex;justify-content:space-between}\n"
    ".entry{display:grid;grid-template-columns:7.5rem 1fr;gap:0 1rem;padding:.3rem 0;"
    "border-bottom:1px solid var(--line);align-items:baseline}\n"
    ".entry>span{text-align:right;font-variant-numeric:tabular-nums}\n"
    ".entry p{margin:0;overflow-wrap:anywhere}.change{font-weight:600}\n"
    "td:first-child{white-space:nowrap}td+td{overflow-wrap:normal}\n"
    "@media(max-width:40rem){.entry{display:block}.axis :nth-child(2n){display:none}}\n";

/* What has not been drawn yet: from `since`, and as `look` from `changed`. */
struct lane {
    FILE *out;
    char *html;
    size_t size;
    uint64_t since, changed;
    struct look look;
    double light; /* the integral of brightness, from `since` to `changed` */
};

static double percent(uint64_t part, uint64_t whole)
{
    return 100 * (double)part / (double)whole;
}

/* The eye sees a dim light as brighter than it is, and the dimmest must still show. */
static double shade(double brightness)
{
    return 0.3 + 0.7 * sqrt(brightness);
}

/* `period` is of the blinking, in percent of the bar, or 0 if it is not to scale. */
static void put_bar(FILE *out, double left, double width, struct look look, double period)
{
    if (look.brightness == 0)
        return;
    fprintf(out, "<i title='%s' style='left:%.3f%%;width:%.3f%%;filter:brightness(%.2f)",
            look_describe(look).text, left, width, shade(look.brightness));
    const char *const unit = period > 0 ? "%" : "px";
    const double length = period > 0 ? period : 8, on = length * look.blink_share;
    if (look.blink_hz > 0)
        fprintf(out,
                ";background:repeating-linear-gradient(90deg,#ffc233 0 max(1px,%.3f%s),"
                "#20252b 0 %.3f%s)",
                on, unit, length, unit);
    fputs("'></i>", out);
}

static void draw_steady(struct lane *lane, uint64_t until, uint64_t whole)
{
    const uint64_t length = until - lane->since;
    const double hz = lane->look.blink_hz;
    const bool to_scale = hz > 0 && hz * (double)whole / SECOND <= MOST_BLINKS;
    put_bar(lane->out, percent(lane->since, whole), percent(length, whole), lane->look,
            to_scale ? percent(SECOND, length) / hz : 0);
    lane->since = until;
}

static void draw_merged(struct lane *lane, uint64_t whole)
{
    const uint64_t length = lane->changed - lane->since;
    if (lane->light > 0)
        fprintf(lane->out,
                "<i title='the mean of changes too brief to draw' "
                "style='left:%.3f%%;width:%.3f%%;filter:brightness(%.2f)'></i>",
                percent(lane->since, whole), percent(length, whole),
                shade(lane->light / (double)length));
    lane->since = lane->changed;
    lane->light = 0;
}

static void draw_until(struct lane *lane, uint64_t until, uint64_t whole)
{
    const uint64_t length = until - lane->changed, finest = whole / FINEST_PART;
    if (length > finest) {
        draw_merged(lane, whole);
        draw_steady(lane, until, whole);
    } else {
        const double share = lane->look.blink_hz > 0 ? lane->look.blink_share : 1;
        lane->light += lane->look.brightness * share * (double)length;
    }
    lane->changed = until;
    if (until - lane->since > finest || until == whole)
        draw_merged(lane, whole);
}

static void draw_lanes(struct lane *lanes, const struct explainer *explainer, size_t chip,
                       uint64_t whole)
{
    rewind(explainer->changes);
    for (struct look_change change; fread(&change, sizeof change, 1, explainer->changes);) {
        if (change.chip != chip)
            continue;
        draw_until(&lanes[change.led], change.time, whole);
        lanes[change.led].look = change.look;
    }
}

static void put_axis(FILE *out, const struct explainer *explainer, uint64_t whole)
{
    fputs("<span></span><div class='axis muted'>", out);
    for (uint64_t tick = 0; tick <= TICKS && !explainer->timeline.untimed; tick++)
        fprintf(out, "<span>%s</span>",
                timeline_time(&explainer->timeline, whole / TICKS * tick).text);
    fputs("</div><span class='muted'>after</span>\n", out);
}

static void put_lanes(FILE *out, const struct explainer *explainer, size_t chip)
{
    const unsigned leds = dimmer_info(explainer->chips[chip].kind)->leds;
    const uint64_t whole = most(1, explainer->now);
    struct lane lanes[DIMMER_MAX_LEDS] = {0};
    for (unsigned led = 0; led < leds; led++)
        lanes[led].out = text_stream(&lanes[led].html, &lanes[led].size);
    draw_lanes(lanes, explainer, chip, whole);
    fputs("<div class='lanes'>\n", out);
    for (unsigned led = 0; led < leds; led++) {
        draw_until(&lanes[led], whole, whole);
        fclose(lanes[led].out);
        fprintf(out, "<span>led%u</span><div class='lane'>%s</div><div class='after'>", led,
                lanes[led].html);
        put_bar(out, 0, 100, lanes[led].look, 0);
        fputs("</div>\n", out);
        free(lanes[led].html);
    }
    put_axis(out, explainer, whole);
    fputs("</div>\n", out);
}

static void put_reasons(FILE *out, const struct dimmer *chip)
{
    fputs("<table>\n<tr><th>LED</th><th>At the end</th><th>Why</th></tr>\n", out);
    for (unsigned led = 0; led < dimmer_info(chip->kind)->leds; led++) {
        fprintf(out, "<tr><td>led%u</td><td>%s</td><td>", led,
                look_describe(look_of(chip, led)).text);
        put_markup(out, led_reason(chip, led).text);
        fputs("</td></tr>\n", out);
    }
    fputs("</table>\n", out);
}

bool explain_page_write(const char *path, const char *title, const struct explainer *explainer,
                        const struct text_list *warnings, struct error *error)
{
    struct output output;
    if (fflush(explainer->changes) || ferror(explainer->changes))
        return FAIL(error, "%s: cannot write a temporary file: %s", path, strerror(errno));
    if (!output_open(&output, path, error))
        return false;
    FILE *const out = output.file;
    page_begin(out, title, style);
    fputs("<h1>dimsim explain</h1>\n<p><code>", out);
    put_markup(out, title);
    fputs("</code></p>\n", out);
    for (size_t i = 0; i < warnings->count; i++) {
        fputs("<p class='warn' style='overflow-wrap:anywhere'>", out);
        put_markup(out, warnings->at[i]);
        fputs("</p>\n", out);
    }
    for (size_t chip = 0; chip < explainer->count; chip++) {
        fprintf(out, "<h2>%s</h2>\n", chip_name(explainer->timeline.chips.at[chip]).text);
        put_lanes(out, explainer, chip);
        fputs("<p class='muted'>Darker is dimmer, and stripes are blinking, at no particular "
              "phase. Changes too brief to draw show as their mean.</p>\n",
              out);
        put_reasons(out, &explainer->chips[chip]);
    }
    fputs("<h2>Timeline</h2>\n", out);
    if (!spool_copy(explainer->timeline.rows, out, error)) {
        output_discard(&output);
        return false;
    }
    page_end(out);
    return output_commit(&output, error);
}
