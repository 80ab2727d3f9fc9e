#include "wave/drawing.h"

#include "base/memory.h"
#include "wave/wave_reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COLUMNS           1000 /* finer than a drawing shows */
#define POINTS_PER_COLUMN 3    /* enough for a pulse, and the level after it */

struct lane *drawing_add_lane(struct drawing *drawing, const char *name)
{
    drawing->lanes =
        reserve(drawing->lanes, &drawing->capacity, drawing->count + 1, sizeof *drawing->lanes);
    drawing->lanes[drawing->count] = (struct lane){.name = format_text("%s", name)};
    return &drawing->lanes[drawing->count++];
}

static bool is_crowded(const struct drawing *drawing, const struct trace *trace, wave_time time)
{
    return trace->count >= POINTS_PER_COLUMN &&
           time - trace->points[trace->count - POINTS_PER_COLUMN].time <
               (drawing->to - drawing->from) / COLUMNS;
}

void trace_add(const struct drawing *drawing, struct trace *trace, wave_time time,
               const char *value)
{
    if (time > drawing->to)
        return;
    if (time < drawing->from)
        time = drawing->from;
    if (trace->count && !strcmp(trace->points[trace->count - 1].value, value))
        return;
    if (trace->count &&
        (trace->points[trace->count - 1].time == time || is_crowded(drawing, trace, time)))
        free(trace->points[--trace->count].value);
    if (trace->count && !strcmp(trace->points[trace->count - 1].value, value))
        return;
    trace->points =
        reserve(trace->points, &trace->capacity, trace->count + 1, sizeof *trace->points);
    trace->points[trace->count++] = (struct point){time, format_text("%s", value)};
}

static void free_trace(struct trace *trace)
{
    for (size_t i = 0; i < trace->count; i++)
        free(trace->points[i].value);
    free(trace->points);
}

void drawing_free(struct drawing *drawing)
{
    for (size_t i = 0; i < drawing->count; i++) {
        struct lane *const lane = &drawing->lanes[i];
        free_trace(&lane->sides[0]);
        free_trace(&lane->sides[1]);
        free_trace(&lane->marks);
        free(lane->name);
    }
    free(drawing->lanes);
    *drawing = (struct drawing){0};
}

struct feed {
    const struct wave_track *tracks[2];
};

static bool find_track(const struct wave *wave, const char *name, const struct wave_track **track,
                       struct error *error)
{
    for (size_t i = 0; name && !*track && i < wave->signal_count; i++)
        if (!strcmp(wave->signals[i].name, name))
            *track = wave_track(wave, i);
    return !name || *track || FAIL(error, "%s: there is no signal '%s'", wave->path, name);
}

static void feed_lane(const struct drawing *drawing, struct lane *lane, const struct feed *feed,
                      wave_time time)
{
    const struct wave_track *const *const tracks = feed->tracks;
    for (size_t side = 0; side < COUNT(feed->tracks); side++) {
        if (!tracks[side])
            continue;
        lane->text |= tracks[side]->kind != WAVE_BITS;
        trace_add(drawing, &lane->sides[side], time, tracks[side]->value);
    }
    /* Marked here, because thinned traces no longer show where they differ. */
    if (tracks[0] && tracks[1])
        trace_add(drawing, &lane->marks, time,
                  strcmp(tracks[0]->value, tracks[1]->value) ? "1" : "0");
}

bool drawing_load(struct drawing *drawing, const char *path, const struct lane_source *sources,
                  size_t count, struct error *error)
{
    struct wave *const wave = wave_open(path, 0, error);
    struct feed *const feeds = allocate(count, sizeof *feeds);
    const size_t first = drawing->count;
    bool read = wave;
    for (size_t i = 0; read && i < count; i++) {
        drawing_add_lane(drawing, sources[i].name);
        read = find_track(wave, sources[i].signals[0], &feeds[i].tracks[0], error) &&
               find_track(wave, sources[i].signals[1], &feeds[i].tracks[1], error);
    }
    while (read && wave->next <= drawing->to && wave->next != WAVE_NEVER) {
        read = wave_advance(wave, error);
        for (size_t i = 0; i < count && wave->next > drawing->from; i++)
            feed_lane(drawing, &drawing->lanes[first + i], &feeds[i], wave->time);
    }
    if (read && wave->next == WAVE_NEVER && wave->time > drawing->from)
        drawing->to = wave->time;
    free(feeds);
    wave_close(wave);
    return read;
}

/* The hex digit for `count` bits, their level if they share one such as x, or else 0. */
static char digit_for(const char *bits, size_t count)
{
    size_t number = 0, binary = 0, same = 0;
    for (size_t i = 0; i < count; i++) {
        number = 2 * number + (bits[i] == '1');
        binary += bits[i] == '0' || bits[i] == '1';
        same += bits[i] == bits[0];
    }
    return (char)(binary == count ? "0123456789abcdef"[number] : same == count ? bits[0] : '\0');
}

char *format_bits(const char *bits)
{
    const size_t width = strlen(bits);
    if (width <= 1)
        return format_text("%s", bits);
    if (*bits != '0' && *bits != '1' && !memcmp(bits, bits + 1, width - 1))
        return format_text("all %c", *bits);
    char *const text = allocate(sizeof "0x" + width, 1);
    char *to = stpcpy(text, "0x");
    for (size_t at = 0, count = (width - 1) % 4 + 1; at < width; at += count, count = 4) {
        *to = digit_for(bits + at, count);
        if (!*to++) {
            sprintf(text, "0b%s", bits);
            break;
        }
    }
    return text;
}
