/*
 * How the reader of a format fills in a wave. Opening a file declares the signals and sets `next`.
 * It sets `state`, `advance` and `close` even if it fails. `rate` arrives as what the user gave.
 */
#ifndef WAVE_BUILDER_H
#define WAVE_BUILDER_H

#include "wave/wave.h"

#define SIGROK_META "META "

/* A vector has this many spare bytes after it, so that it can be moved in whole blocks. */
#define WAVE_SLACK 16

struct wave_builder {
    struct wave wave;
    struct wave_options options;
    size_t signal_capacity, track_capacity, bits, name_bytes;
    char *values; /* of all tracks of bits, side by side for the cache's sake */
};

/* The errors of these three do not name the file. */
bool builder_add_track(struct wave_builder *builder, enum wave_kind kind, uint64_t width,
                       struct error *error);
/* `name` may end in a range or a bit number. */
bool builder_add_signal(struct wave_builder *builder, const char *name, unsigned track,
                        struct error *error);
/* A signal of one bit, with a track of its own. */
bool builder_add_channel(struct wave_builder *builder, const char *name, struct error *error);
/* Makes room for values. No format writes one before it is open. */
void builder_finish_tracks(struct wave_builder *builder);

/* Sets the wave's caveat, unless it has one. */
PRINTF_LIKE(2, 3) void builder_doubt(struct wave_builder *builder, const char *format, ...);

/* For captures that count samples. `stated` is the file's rate, or 0. */
void builder_set_rate(struct wave_builder *builder, uint64_t stated);
wave_time builder_sample_time(const struct wave_builder *builder, uint64_t sample);

/* Notes that a track is written at this instant. */
static inline void builder_touch(struct wave *wave, unsigned track)
{
    if (!wave->tracks[track].listed)
        wave->changed[wave->changed_count++] = track;
    wave->tracks[track].listed = true;
}

static inline void builder_set_channel(struct wave *wave, unsigned track, char level)
{
    if (wave->tracks[track].value[0] != level)
        builder_touch(wave, track);
    wave->tracks[track].value[0] = level;
}

#endif
