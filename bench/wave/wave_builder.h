/* What the readers of the formats share. Only they include it. */
#ifndef WAVE_SOURCE_H
#define WAVE_SOURCE_H

#include "base/input.h"
#include "wave/wave_reader.h"

#define SIGROK_META "META "

/* A vector has this many spare bytes after it, so that it can be moved in whole blocks. */
#define WAVE_SLACK 16

struct source {
    struct wave wave;
    size_t signal_capacity, track_capacity, bits, name_bytes;
    char *values; /* of all tracks of bits, side by side for the cache's sake */

    /* The format's own. `advance` writes the values of `wave.time`, and sets `wave.next`. */
    void *state;
    bool (*advance)(void *state, struct error *error);
    void (*close)(void *state);
};

/*
 * Each declares the signals and sets `wave.next`. They set the three fields above, and own `input`,
 * even when they fail. `wave.rate` arrives as what the user gave.
 */
bool vcd_open(struct source *source, struct input *input, struct error *error);
bool csv_open(struct source *source, struct input *input, struct error *error);
bool fst_open(struct source *source, struct error *error);
bool sigrok_open(struct source *source, struct error *error);

/* The errors of these three do not name the file. */
bool source_add_track(struct source *source, enum wave_kind kind, uint64_t width,
                      struct error *error);
/* `name` may end in a range or a bit number. */
bool source_add_signal(struct source *source, const char *name, unsigned track,
                       struct error *error);
/* A signal of one bit, with a track of its own. */
bool source_add_channel(struct source *source, const char *name, struct error *error);
/* Makes room for values. No format writes one before it is open. */
void source_finish_tracks(struct source *source);

/* For captures that count samples. `stated` is the file's rate, or 0. */
void source_set_rate(struct source *source, uint64_t stated);
wave_time source_sample_time(const struct source *source, uint64_t sample);

/* Notes that a track is written at this instant. */
static inline void source_touch(struct wave *wave, unsigned track)
{
    wave->changed[wave->changed_count] = track;
    wave->changed_count += !wave->tracks[track].listed;
    wave->tracks[track].listed = true;
}

static inline void source_set_channel(struct wave *wave, unsigned track, char level)
{
    if (wave->tracks[track].value[0] != level)
        source_touch(wave, track);
    wave->tracks[track].value[0] = level;
}

#endif
