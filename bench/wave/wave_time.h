/* Times in wave files, and their text. */
#ifndef WAVE_TIME_H
#define WAVE_TIME_H

#include <stdbool.h>

/* Femtoseconds. Files count in anything from those to seconds, which 64 bits cannot span. */
__extension__ typedef __int128 wave_time;

#define WAVE_PS     ((wave_time)1000)
#define WAVE_SECOND (WAVE_PS * 1000000000000)
#define WAVE_NEVER  ((wave_time)1 << 125)

static inline wave_time earlier(wave_time a, wave_time b)
{
    return a < b ? a : b;
}

static inline wave_time later(wave_time a, wave_time b)
{
    return a > b ? a : b;
}

/* Returned by value, so that a call can stand in a printf. */
struct wave_figure {
    char text[48];
};

/* With every digit: 2.117667 ms. */
struct wave_figure format_wave_time(wave_time time);
/* The whole of `text` as a count of `unit`s, such as -1.5e-3, with a decimal point or comma. */
bool parse_wave_time(const char *text, wave_time unit, wave_time *time);

#endif
