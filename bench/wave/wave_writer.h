/* Writes a VCD or FST file, by its extension. The file appears only when it is committed. */
#ifndef WAVE_WRITER_H
#define WAVE_WRITER_H

#include "base/error.h"

#include <stdint.h>

struct wave_writer;

/* One unit of time is 10^timescale seconds: -12 for picoseconds. */
struct wave_writer *wave_create(const char *path, int timescale, struct error *error);
/*
 * Declares a signal, before any change, and returns its number: 0, 1, 2... Dots in `name` part its
 * scopes, as in "pca9532_60.model.led0". Declare the signals of one scope together.
 */
unsigned wave_declare(struct wave_writer *writer, const char *name, unsigned width);
/* The same for a signal whose values are any text, of any length. */
unsigned wave_declare_text(struct wave_writer *writer, const char *name);
/*
 * `bits` is `width` of 0, 1, x and z, the highest first. Times never go back. A value that repeats
 * the last is dropped, and of several at one time the last counts.
 */
void wave_change(struct wave_writer *writer, uint64_t time, unsigned signal, const char *bits);
/* Each of these two frees the writer. */
bool wave_commit(struct wave_writer *writer, uint64_t end_time, struct error *error);
void wave_discard(struct wave_writer *writer);

#endif
