#include "report/explain/timeline.h"

#include "base/escape.h"
#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define TIME_WIDTH 12

/* How many repeats are shown before the rest are folded. */
static const uint64_t shown_repeats[LIKENESSES] = {[ALIKE] = 24, [EQUAL] = 8};

struct wave_figure timeline_time(const struct timeline *timeline, uint64_t time)
{
    const wave_time shown = timeline->origin + time * WAVE_PS, size = shown < 0 ? -shown : shown;
    struct wave_figure figure;
    snprintf(figure.text, sizeof figure.text, "%s%" PRIu64 ".%06" PRIu64 " s", shown < 0 ? "-" : "",
             (uint64_t)(size / WAVE_SECOND), (uint64_t)(size % WAVE_SECOND / WAVE_PS / US));
    return figure;
}

/* LEDs that have changed to the same look share a line. */
static void put_changes(FILE *out, struct timeline *timeline, const struct entry *entry,
                        size_t chip)
{
    struct look *const shown = timeline->shown.of[chip];
    const struct look *const now = entry->looks.of[chip];
    const unsigned leds = dimmer_info(timeline->chips.at[chip].kind)->leds;
    for (unsigned first = 0; first < leds; first++) {
        if (same_look(shown[first], now[first]))
            continue;
        fputs("->", out);
        if (timeline->chips.count > 1)
            fprintf(out, " %s", chip_name(timeline->chips.at[chip]).text);
        for (unsigned led = first; led < leds; led++) {
            if (!same_look(shown[led], now[led]) && same_look(now[led], now[first])) {
                fprintf(out, " led%u", led);
                shown[led] = now[led];
            }
        }
        fprintf(out, " %s\n", look_describe(now[first]).text);
    }
}

static void put_text(FILE *out, const char *when, const char *head, const char *lines)
{
    fprintf(out, "%*s  %s\n", TIME_WIDTH, when, head);
    for (const char *end; (end = strchr(lines, '\n')); lines = end + 1)
        fprintf(out, "%*s    %.*s\n", TIME_WIDTH, "", (int)(end - lines), lines);
}

static void put_row(FILE *out, const char *when, const char *head, char *lines)
{
    fprintf(out, "<div class='entry'><span class='muted'>%s</span><div><code>", when);
    put_markup(out, head);
    fputs("</code>", out);
    for (char *end; (end = strchr(lines, '\n')); lines = end + 1) {
        *end = '\0';
        fputs(*lines == '-' ? "<p class='change'>" : "<p>", out);
        put_markup(out, lines);
        fputs("</p>", out);
    }
    fputs("</div></div>\n", out);
}

static void put(const struct timeline *timeline, const char *when, const char *head, char *lines)
{
    put_text(timeline->text, when, head, lines);
    if (timeline->rows)
        put_row(timeline->rows, when, head, lines);
}

static void show(struct timeline *timeline, const struct entry *entry)
{
    char *lines;
    size_t size;
    FILE *const out = text_stream(&lines, &size);
    fputs(entry->body, out);
    for (size_t chip = 0; chip < timeline->chips.count; chip++)
        put_changes(out, timeline, entry, chip);
    fclose(out);
    struct wave_figure when = timeline_time(timeline, entry->time);
    if (timeline->untimed)
        snprintf(when.text, sizeof when.text, "#%" PRIu64, entry->number);
    put(timeline, when.text, entry->head, lines);
    free(lines);
}

/* The last of a fold is shown, with all that the fold has changed. */
void timeline_finish(struct timeline *timeline)
{
    if (timeline->hidden > 1) {
        char *const head =
            format_text("%s more like those%s", format_count(timeline->hidden - 1).text,
                        timeline->values_vary ? ", with other values" : "");
        put(timeline, "...", head, (char[]){""});
        free(head);
    }
    if (timeline->hidden)
        show(timeline, &timeline->last_hidden);
    timeline->hidden = 0;
    timeline->values_vary = false;
}

static bool repeats(struct timeline *timeline, enum likeness likeness, uint64_t key)
{
    uint64_t *const keys = timeline->keys[likeness];
    bool found = false;
    for (uint64_t cycle = 1; cycle <= least(LONGEST_CYCLE, timeline->count); cycle++) {
        uint64_t *const run = &timeline->runs[likeness][cycle - 1];
        *run = keys[(timeline->count - cycle) % LONGEST_CYCLE] == key ? *run + 1 : 0;
        found |= *run > most(cycle, shown_repeats[likeness]);
    }
    keys[timeline->count % LONGEST_CYCLE] = key;
    return found;
}

void timeline_add(struct timeline *timeline, const struct entry *entry)
{
    const bool equal = repeats(timeline, EQUAL, entry->keys[EQUAL]);
    const bool alike = repeats(timeline, ALIKE, entry->keys[ALIKE]);
    timeline->count++;
    if (timeline->unfolded || !(equal || alike)) {
        timeline_finish(timeline);
        show(timeline, entry);
        return;
    }
    timeline->last_hidden = *entry;
    timeline->hidden++;
    timeline->values_vary |= !equal;
}
