#include "report/wave_svg.h"

#include "base/escape.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* In the picture's own units, which are about a pixel. */
#define WIDTH       1000
#define MARGIN      12
#define LETTER      7.3 /* the width of one, in the style's font */
#define HEAD        46  /* the legend and the time axis */
#define LANE        38
#define SWING       20
#define BUS         15
#define MIN_MARK    2.0
#define MAX_LETTERS 34 /* of a name */

struct canvas {
    FILE *out;
    const struct drawing *drawing;
    double left;
    wave_time span;
    size_t height;
};

static double x_of(const struct canvas *canvas, wave_time time)
{
    return canvas->left + (WIDTH - MARGIN - canvas->left) * (double)(time - canvas->drawing->from) /
                              (double)canvas->span;
}

static double x_after(const struct canvas *canvas, const struct trace *trace, size_t point)
{
    return point + 1 < trace->count ? x_of(canvas, trace->points[point + 1].time) : WIDTH - MARGIN;
}

/* A long text keeps its end, where names differ most. */
static void put_tail(FILE *out, const char *text, size_t letters)
{
    const size_t length = strlen(text);
    if (length > letters) {
        fputs("&#8230;", out);
        for (text += length - letters + 1; (*text & 0xc0) == 0x80;)
            text++;
    }
    put_markup(out, text);
}

static void draw_legend(const struct canvas *canvas)
{
    const size_t most = 44;
    double x = canvas->left;
    for (size_t side = 0; side < COUNT(canvas->drawing->sides); side++) {
        const char *const name = canvas->drawing->sides[side];
        if (!name)
            continue;
        fprintf(canvas->out, "<path class='side%zu' d='M%.1f 11h20'/><text x='%.1f' y='15'>", side,
                x, x + 26);
        put_tail(canvas->out, name, most);
        fputs("</text>\n", canvas->out);
        x += 46 + LETTER * (double)(strlen(name) < most ? strlen(name) : most);
    }
}

static void draw_axis(const struct canvas *canvas)
{
    const struct drawing *const drawing = canvas->drawing;
    /* The first of 1, 2, 5, 10... at which the labels fit. */
    wave_time step = 1;
    for (unsigned i = 0;; step = i++ % 3 == 1 ? step / 2 * 5 : step * 2) {
        const size_t letters = strlen(format_wave_time((drawing->to / step | 1) * step).text);
        if (x_of(canvas, drawing->from + step) - canvas->left >= LETTER * (double)(letters + 6))
            break;
    }
    for (wave_time time = drawing->from / step * step; time <= drawing->to; time += step) {
        if (time < drawing->from)
            continue;
        const struct wave_figure label = format_wave_time(time);
        const double x = x_of(canvas, time);
        fprintf(canvas->out, "<path class='grid' d='M%.1f %dV%zu'/>", x, HEAD - 18, canvas->height);
        if (x + 4 + LETTER * (double)strlen(label.text) < WIDTH)
            fprintf(canvas->out, "<text class='time' x='%.1f' y='%d'>%s</text>\n", x + 4, HEAD - 8,
                    label.text);
    }
}

static void draw_mark(const struct canvas *canvas, double from, double to, size_t top)
{
    fprintf(canvas->out, "<rect class='mark' x='%.1f' y='%zu' width='%.1f' height='%d'/>\n", from,
            top + 1, to - from < MIN_MARK ? MIN_MARK : to - from, LANE - 2);
}

static void draw_marks(const struct canvas *canvas, const struct trace *marks, size_t top)
{
    for (size_t i = 0; i < marks->count; i++)
        if (*marks->points[i].value == '1')
            draw_mark(canvas, x_of(canvas, marks->points[i].time), x_after(canvas, marks, i), top);
}

static void draw_differences(const struct canvas *canvas, const struct trace *a,
                             const struct trace *b, size_t top)
{
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        const wave_time from =
            a->points[i].time > b->points[j].time ? a->points[i].time : b->points[j].time;
        const wave_time a_end = i + 1 < a->count ? a->points[i + 1].time : WAVE_NEVER;
        const wave_time b_end = j + 1 < b->count ? b->points[j + 1].time : WAVE_NEVER;
        if (from < a_end && from < b_end && strcmp(a->points[i].value, b->points[j].value) != 0)
            draw_mark(canvas, x_of(canvas, from),
                      a_end < b_end ? x_after(canvas, a, i) : x_after(canvas, b, j), top);
        i += a_end <= b_end;
        j += b_end <= a_end;
    }
}

/* z runs at half height, and an unknown level fills the lane. */
static void draw_wire(const struct canvas *canvas, const struct trace *trace, size_t side,
                      size_t top)
{
    const size_t high = top + (LANE - SWING) / 2;
    for (size_t i = 0; i < trace->count; i++) {
        const double x = x_of(canvas, trace->points[i].time);
        if (!strchr("01lhz", *trace->points[i].value))
            fprintf(canvas->out,
                    "<rect class='fill%zu' x='%.1f' y='%zu' width='%.1f' height='%d'/>", side, x,
                    high, x_after(canvas, trace, i) - x, SWING);
    }
    fprintf(canvas->out, "<path class='side%zu' d='", side);
    for (size_t i = 0; i < trace->count; i++) {
        const char level = *trace->points[i].value;
        const size_t y = high + (strchr("1h", level) ? 0 : strchr("0l", level) ? SWING : SWING / 2);
        if (i)
            fprintf(canvas->out, "V%zu", y);
        else
            fprintf(canvas->out, "M%.1f %zu", x_of(canvas, trace->points[i].time), y);
        fprintf(canvas->out, "H%.1f", x_after(canvas, trace, i));
    }
    fputs("'/>\n", canvas->out);
}

static void draw_value(const struct canvas *canvas, const char *value, double from, double to,
                       size_t top)
{
    const size_t letters = (size_t)((to - from) / LETTER);
    if (letters < 3)
        return;
    fprintf(canvas->out, "<text class='value' x='%.1f' y='%zu'>", (from + to) / 2, top + BUS - 3);
    put_tail(canvas->out, value, letters - 1);
    fputs("<title>", canvas->out);
    put_markup(canvas->out, value);
    fputs("</title></text>\n", canvas->out);
}

static void draw_bus(const struct canvas *canvas, const struct lane *lane, size_t side, size_t top)
{
    const struct trace *const trace = &lane->sides[side];
    fprintf(canvas->out, "<path class='bus%zu' d='M%.1f %zuH%dm0 %dH%.1f", side, canvas->left, top,
            WIDTH - MARGIN, BUS, canvas->left);
    for (size_t i = 1; i < trace->count; i++)
        fprintf(canvas->out, "M%.1f %zuv%d", x_of(canvas, trace->points[i].time), top, BUS);
    fputs("'/>\n", canvas->out);
    for (size_t i = 0; i < trace->count; i++) {
        const struct point *const point = &trace->points[i];
        char *const value =
            lane->text ? format_text("%s", point->value) : format_bits(point->value);
        draw_value(canvas, value, x_of(canvas, point->time), x_after(canvas, trace, i), top);
        free(value);
    }
}

static void draw_lane(const struct canvas *canvas, const struct lane *lane, size_t top)
{
    fprintf(canvas->out, "<text class='name' x='%.1f' y='%zu'>", canvas->left - MARGIN,
            top + LANE / 2 + 4);
    put_tail(canvas->out, lane->name, MAX_LETTERS);
    fputs("<title>", canvas->out);
    put_markup(canvas->out, lane->name);
    fputs("</title></text>\n", canvas->out);
    if (lane->marks.count)
        draw_marks(canvas, &lane->marks, top);
    else
        draw_differences(canvas, &lane->sides[0], &lane->sides[1], top);

    /* Two values cannot be read on top of each other, so buses lie one under the other. */
    const size_t bus_top = top + (LANE - (lane->sides[1].count ? 2u * BUS + 2 : BUS)) / 2;
    for (size_t side = 0; side < COUNT(lane->sides); side++) {
        const struct trace *const trace = &lane->sides[side];
        if (trace->count && (lane->text || strlen(trace->points[0].value) != 1))
            draw_bus(canvas, lane, side, bus_top + side * (BUS + 2));
        else if (trace->count)
            draw_wire(canvas, trace, side, top);
    }
}

void draw_svg(FILE *out, const struct drawing *drawing)
{
    size_t letters = 0;
    for (size_t i = 0; i < drawing->count; i++)
        if (strlen(drawing->lanes[i].name) > letters)
            letters = strlen(drawing->lanes[i].name);
    const struct canvas canvas = {
        .out = out,
        .drawing = drawing,
        .left = 2 * MARGIN + LETTER * (double)(letters < MAX_LETTERS ? letters : MAX_LETTERS),
        .span = drawing->to > drawing->from ? drawing->to - drawing->from : 1,
        .height = HEAD + LANE * drawing->count + MARGIN / 2,
    };
    fprintf(out, "<svg class='waves' viewBox='0 0 %d %zu' role='img' aria-label='Waves from %s",
            WIDTH, canvas.height, format_wave_time(drawing->from).text);
    fprintf(out, " to %s'>\n", format_wave_time(drawing->to).text);
    draw_legend(&canvas);
    draw_axis(&canvas);
    for (size_t i = 0; i < drawing->count; i++)
        draw_lane(&canvas, &drawing->lanes[i], HEAD + LANE * i);
    if (drawing->has_cursor && drawing->cursor >= drawing->from && drawing->cursor <= drawing->to)
        fprintf(out, "<path class='cursor' d='M%.1f %dV%zu'/>\n", x_of(&canvas, drawing->cursor),
                HEAD - 4, canvas.height);
    fputs("</svg>\n", out);
}
