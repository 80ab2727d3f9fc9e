/* What wave_writer.c asks of a format. Failed writes are left for ferror() to tell. */
#ifndef WAVE_FORMAT_H
#define WAVE_FORMAT_H

#include <stdint.h>
#include <stdio.h>

#define WAVE_TEXT 0 /* as a width */

struct wave_format {
    void *(*begin)(FILE *out, int timescale);

    /* The declarations come first. Signals are numbered from 0. */
    void (*enter_scope)(void *state, const char *name);
    void (*leave_scope)(void *state);
    void (*declare)(void *state, const char *name, unsigned width);

    /* Each time is later than the last, and there is one before any value and before the end. */
    void (*put_time)(void *state, uint64_t time);
    void (*put_value)(void *state, unsigned signal, unsigned width, const char *value);
    void (*end)(void *state); /* may be NULL */

    void (*close)(void *state);
};

#endif
