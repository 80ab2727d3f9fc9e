/*
 * A window of time, as lanes of one or two overlaid traces. Fill one in by hand or from a file:
 *
 *     struct drawing drawing = {.from = 0, .to = 5000 * WAVE_PS, .sides = {"model", "rtl"}};
 *     const struct lane_source lanes[] = {{"led0", {"top.model.led0", "top.rtl.led0"}},
 *                                         {"scl", {"top.scl"}}};
 *     if (drawing_load(&drawing, "run.fst", lanes, COUNT(lanes), &error))
 *         draw_svg(out, &drawing);
 *     drawing_free(&drawing);
 */
#ifndef WAVE_DRAWING_H
#define WAVE_DRAWING_H

#include "base/error.h"
#include "wave/wave_time.h"

#include <stddef.h>

struct point {
    wave_time time;
    char *value;
};

struct trace {
    struct point *points;
    size_t count, capacity;
};

struct lane {
    char *name;
    bool text;             /* its values are words, not bits */
    struct trace sides[2]; /* the second may be empty */
    struct trace marks;    /* "1" where it is marked; if empty, wherever the sides differ */
};

struct drawing {
    wave_time from, to;   /* set before anything is added */
    const char *sides[2]; /* for the legend; NULL for none */
    bool has_cursor;
    wave_time cursor;
    struct lane *lanes;
    size_t count, capacity;
};

/* Valid until the next is added. */
struct lane *drawing_add_lane(struct drawing *drawing, const char *name);
/*
 * Times never go back. Repeats and what lies outside the window are dropped, and changes too close
 * to tell apart are thinned out, so a trace stays small whatever is added.
 */
void trace_add(const struct drawing *drawing, struct trace *trace, wave_time time,
               const char *value);
void drawing_free(struct drawing *drawing);

struct lane_source {
    const char *name;
    const char *signals[2]; /* full names in the file; the second may be NULL */
};

/* Adds a lane for each source. The window shrinks to the end of a file that is shorter. */
bool drawing_load(struct drawing *drawing, const char *path, const struct lane_source *sources,
                  size_t count, struct error *error);

/* A vector as people read it: 0x3f, 0x3x, all z, or 0b01xz where a digit cannot say it. Free it. */
char *format_bits(const char *bits);

#endif
