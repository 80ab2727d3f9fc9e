#include "wave/wave_time.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_DIGITS   ((wave_time)1000 * 1000000000 * 1000000000) /* later ones are dropped */
#define MAX_EXPONENT 99

struct wave_figure format_wave_time(wave_time time)
{
    static const char *const units[] = {"s", "ms", "us", "ns", "ps", "fs"};
    const char *const *name = units;
    wave_time unit = WAVE_SECOND;
    const wave_time size = time < 0 ? -time : time;
    for (; size && size < unit; name++)
        unit /= 1000;
    struct wave_figure figure;
    char *at = figure.text;
    if (time < 0)
        *at++ = '-';
    wave_time place = unit;
    while (place <= size / 10)
        place *= 10;
    for (; place >= unit || (place && size % (10 * place)); place /= 10) {
        if (place == unit / 10)
            *at++ = '.';
        *at++ = (char)('0' + size / place % 10);
    }
    sprintf(at, " %s", *name);
    return figure;
}

bool parse_wave_time(const char *text, wave_time unit, wave_time *time)
{
    const bool negative = *text == '-';
    wave_time digits = 0;
    long exponent = 0;
    bool fraction = false, any = false;
    for (text += negative || *text == '+';; text++) {
        if (!fraction && (*text == '.' || *text == ',')) {
            fraction = true;
        } else if (!isdigit((unsigned char)*text)) {
            break;
        } else if (digits < MAX_DIGITS / 10) {
            digits = 10 * digits + (*text - '0');
            exponent -= fraction;
            any = true;
        } else {
            exponent += !fraction;
        }
    }
    if (*text == 'e' || *text == 'E') {
        char *end;
        const long power = strtol(text + 1, &end, 10);
        if (end == text + 1 || power < -MAX_EXPONENT || power > MAX_EXPONENT)
            return false;
        exponent += power;
        text = end;
    }
    if (__builtin_mul_overflow(digits, unit, &digits))
        return false;
    for (; exponent > 0 && digits < WAVE_NEVER / 100; exponent--)
        digits *= 10;
    for (; exponent < 0 && digits; exponent++)
        digits = (digits + (exponent == -1 ? 5 : 0)) / 10;
    *time = negative ? -digits : digits;
    return any && !*text && digits < WAVE_NEVER / 100;
}
