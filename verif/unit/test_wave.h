/* Shows what the readers make of a file. */
#ifndef UNIT_TEST_WAVE_H
#define UNIT_TEST_WAVE_H

#include "test_diff.h"

#include "wave/wave_reader.h"

#include <sys/stat.h>

/* The names, then each instant with all values, then the error if there is one. Free it. */
static inline char *transcribe(const char *path)
{
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    struct error error;
    struct wave *const wave = wave_open(path, 0, &error);
    bool read = wave;
    for (size_t i = 0; read && i < wave->signal_count; i++)
        fprintf(out, "%s%s", i ? " " : "", wave->signals[i].name);
    while (read && wave->next != WAVE_NEVER && (read = wave_advance(wave, &error))) {
        fprintf(out, "; %s", format_wave_time(wave->time).text);
        for (size_t i = 0; i < wave->signal_count; i++)
            fprintf(out, " %s", wave_value(wave, i));
    }
    if (!read)
        fprintf(out, "; refused: %s", error.text);
    wave_close(wave);
    fclose(out);
    return text;
}

static inline void assert_reads(const char *path, const char *wanted)
{
    char *const text = transcribe(path);
    assert_string_equal(text, wanted);
    free(text);
}

static inline void assert_unreadable(const char *path, const char *cause)
{
    char *const text = transcribe(path);
    assert_contains(text, path);
    assert_contains(text, cause);
    free(text);
}

static inline size_t size_of(const char *path)
{
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return (size_t)status.st_size;
}

#endif
