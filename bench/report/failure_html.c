#include "report/failure_html.h"

#include "base/escape.h"
#include "base/input.h"
#include "base/memory.h"
#include "report/wave_svg.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define SHOWN_LINES  200
#define CLOSE_CLOCKS 10 /* on each side of the failure, in the close view */
#define MAX_LANES    16

static const struct lane_source bus_lanes[] = {
    {"RESET", {"bus.RESET"}}, {"SCL", {"bus.SCL"}}, {"SDA", {"bus.SDA"}}};

static void put_problem(FILE *out, const struct error *error)
{
    fputs("<p class='warn'>", out);
    put_markup(out, error->text);
    fputs("</p>\n", out);
}

static void put_link(FILE *out, const struct failure *failure, const char *extension,
                     const char *words)
{
    fputs("<a href='" FAILURE_FOLDER "/", out);
    for (const unsigned char *at = (const unsigned char *)failure->stem; *at; at++)
        fprintf(out, isalnum(*at) || *at == '-' ? "%c" : "%%%02X", *at);
    fprintf(out, ".%s'>%s</a>", extension, words);
}

static void put_script(FILE *out, const char *path)
{
    struct error error;
    struct input *const input = input_open(path, &error);
    if (!input) {
        put_problem(out, &error);
        return;
    }
    fputs("<pre>", out);
    for (char *line; input_line(input, &line, &error) && line;) {
        if (input_line_number(input) > SHOWN_LINES) {
            fputs("...", out);
            break;
        }
        fprintf(out, "<span class='muted line'>%3lu  </span>", input_line_number(input));
        put_markup(out, line);
        fputc('\n', out);
    }
    fputs("</pre>\n", out);
    input_close(input);
}

/* Leaves one bit of a vector in each of the lane's traces. */
static void keep_bit(const struct drawing *drawing, struct lane *lane, size_t bit)
{
    for (size_t side = 0; side < COUNT(lane->sides); side++) {
        struct trace whole = lane->sides[side];
        lane->sides[side] = (struct trace){0};
        for (struct point *point = whole.points; point < whole.points + whole.count; point++) {
            const size_t width = strlen(point->value);
            if (bit < width)
                trace_add(drawing, &lane->sides[side], point->time,
                          (char[]){point->value[width - 1 - bit], '\0'});
            free(point->value);
        }
        free(whole.points);
    }
    while (lane->marks.count)
        free(lane->marks.points[--lane->marks.count].value);
}

/* `signal` is as in struct failure. */
static bool load_lane(struct drawing *drawing, const char *path, const char *signal,
                      const char *label, struct error *error)
{
    const int chip = (int)strcspn(signal, ".");
    const char *const name = signal + chip + (signal[chip] != '\0');
    const int length = (int)strcspn(name, "[");
    char *const model = format_text("%.*s.model.%.*s", chip, signal, length, name);
    char *const device = format_text("%.*s.%s.%.*s", chip, signal, label, length, name);
    const struct lane_source source = {signal, {model, *label ? device : NULL}};
    const bool loaded = drawing_load(drawing, path, &source, 1, error);
    if (loaded && name[length])
        keep_bit(drawing, &drawing->lanes[drawing->count - 1],
                 strtoul(name + length + 1, NULL, 10));
    free(model);
    free(device);
    return loaded;
}

static void put_drawing(FILE *out, const struct failure *failure, const char *path, uint64_t before,
                        uint64_t after)
{
    const uint64_t time = (failure->time + NS / 2) / NS * NS; /* as the file has it */
    struct drawing drawing = {
        .from = (wave_time)(time > before ? time - before : 0) * WAVE_PS,
        .to = (wave_time)(time + after) * WAVE_PS,
        .sides = {"model", *failure->label ? failure->label : NULL},
        .has_cursor = true,
        .cursor = (wave_time)time * WAVE_PS,
    };
    struct error error;
    bool loaded = drawing_load(&drawing, path, bus_lanes, COUNT(bus_lanes), &error);
    char *const signals = format_text("%s", failure->signals);
    for (char *rest = signals; loaded && rest && drawing.count < MAX_LANES;)
        loaded = load_lane(&drawing, path, strsep(&rest, " "), failure->label, &error);
    if (loaded)
        draw_svg(out, &drawing);
    else
        put_problem(out, &error);
    free(signals);
    drawing_free(&drawing);
}

void put_failure(FILE *out, const struct failure *failure, const char *folder)
{
    fputs("<pre>", out);
    put_markup(out, failure->report);
    fputs("</pre>\n", out);
    if (*failure->signals) {
        char *const waves = failure_path(failure, folder, "fst");
        const uint64_t span = failure->span < failure->time ? failure->span : failure->time;
        fputs("<p>", out);
        put_link(out, failure, "fst", "The waves");
        fprintf(out, " up to the failure, and %d clocks on each side of it:</p>\n", CLOSE_CLOCKS);
        put_drawing(out, failure, waves, span, span / 10 + US);
        put_drawing(out, failure, waves, clock_time(CLOSE_CLOCKS), clock_time(CLOSE_CLOCKS));
        free(waves);
    }
    char *const script = failure_path(failure, folder, "i2c");
    fputs("<p>", out);
    put_link(out, failure, "i2c", "The script");
    fputs(":</p>\n", out);
    put_script(out, script);
    free(script);
}
