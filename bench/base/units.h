/* Quantities as people type and read them. Times are picoseconds. */
#ifndef BASE_UNITS_H
#define BASE_UNITS_H

#include "base/error.h"

#include <stdint.h>

#define NS     UINT64_C(1000)
#define US     (1000 * NS)
#define MS     (1000 * US)
#define SECOND (1000 * MS)

#define PPM_PER_PERCENT 10000u
#define PPM_WHOLE       1000000u

static inline uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t most(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* Each takes the whole of `text`, in any letter case, with or without a space before the unit. */
bool parse_time(const char *text, uint64_t *ps, struct error *error);      /* 1.5ms, 5 µs */
bool parse_frequency(const char *text, uint64_t *hz, struct error *error); /* 400kHz */
bool parse_share(const char *text, uint64_t *ppm, struct error *error);    /* 12.5% */
/* 151, 0x97, 97h, or 0227 in octal as i2c-tools read it. */
bool parse_number(const char *text, uint64_t max, uint64_t *value, struct error *error);

/* Returned by value, so that a call can stand in a printf: format_time(t).text */
struct figure {
    char text[32];
};

struct figure format_time(uint64_t ps);       /* four figures: 2.118 ms */
struct figure format_exact_time(uint64_t ps); /* as a script has it: 2.117667ms */
struct figure format_share(uint64_t ppm);     /* 30.08 % */
struct figure format_count(uint64_t count);   /* 25,412 */

#endif
