/*
 * Streams a waveform file or a capture, one instant at a time: VCD (also gzipped), FST, sigrok's
 * .sr, columns of levels or volts, and tables of I2C bytes. The content tells the format.
 *
 *     struct wave *wave = wave_open(path, 0, &error);
 *     while (wave->next != WAVE_NEVER && wave_advance(wave, &error))
 *         use(wave->time, wave_value(wave, 0));
 *     wave_close(wave);
 */
#ifndef WAVE_READER_H
#define WAVE_READER_H

#include "base/input.h"
#include "wave/wave.h"

/*
 * Reads the declarations. A `rate` other than 0 replaces the sample rate of a capture that counts
 * samples; a file that gives times ignores it.
 */
struct wave *wave_open(const char *path, uint64_t rate, struct error *error);
/* The same. If the file is already open as text, and not yet read, the wave takes over `input`. */
struct wave *wave_open_with(const char *path, struct input *input,
                            const struct wave_options *options, struct error *error);
/* Takes NULL. */
void wave_close(struct wave *wave);

/* Moves to the instant `next`, and applies all of its changes. */
static inline bool wave_advance(struct wave *wave, struct error *error)
{
    struct wave_track *const tracks = wave->tracks;
    const unsigned *const changed = wave->changed;
    for (size_t i = wave->changed_count; i--;)
        tracks[changed[i]].listed = false;
    wave->changed_count = 0;
    if (wave->next == WAVE_NEVER)
        return true;
    wave->time = wave->next;
    return wave->advance(wave->state, error);
}

#endif
