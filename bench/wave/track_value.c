#include "wave/track_value.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char levels[UINT8_MAX + 1] = {
    ['0'] = '0', ['1'] = '1', ['x'] = 'x', ['X'] = 'x', ['z'] = 'z',
    ['Z'] = 'z', ['u'] = 'u', ['U'] = 'u', ['w'] = 'w', ['W'] = 'w',
    ['l'] = 'l', ['L'] = 'l', ['h'] = 'h', ['H'] = 'h', ['-'] = '-',
};

static char level_of(char letter)
{
    return levels[(unsigned char)letter];
}

static void replace(struct wave_track *track, char *value)
{
    free(track->value);
    track->value = value;
}

/* A short value is filled on the left: with 0 if it starts with 1, or else with its first bit. */
static char fill_for(char first)
{
    return (char)(first == '1' ? '0' : first);
}

bool track_set_bits(struct wave_track *track, const char *bits, size_t size, struct error *error)
{
    for (size_t i = 0; i < size; i++)
        if (!level_of(bits[i]))
            return FAIL(error, "'%.*s' is not a value of 0, 1, x and z", size < 40 ? (int)size : 40,
                        bits);
    if (!size) /* as signals of no width have it */
        return track_set_bits(track, "0", 1, error);

    if (track->kind == WAVE_EVENT) {
        if (bits[size - 1] == '1' && !track->listed)
            replace(track, format_text("%llu", strtoull(track->value, NULL, 10) + 1));
        return true;
    }
    if (track->kind != WAVE_BITS) {
        replace(track, format_text("x"));
        return level_of(bits[0]) == 'x' || FAIL(error, "bits are given for a real or a string");
    }
    const size_t excess = size > track->width ? size - track->width : 0;
    for (size_t i = 0; i < excess; i++)
        if (level_of(bits[i]) != '0' && level_of(bits[i]) != fill_for(level_of(bits[excess])))
            return FAIL(error, "a value of %zu bits is given for a signal of %u", size,
                        track->width);
    const size_t lacking = track->width + excess - size;
    memset(track->value, fill_for(level_of(bits[0])), lacking);
    for (size_t i = excess; i < size; i++)
        track->value[lacking + i - excess] = level_of(bits[i]);
    return true;
}

static bool takes_text(const struct wave_track *track, struct error *error)
{
    return track->kind == WAVE_REAL || track->kind == WAVE_STRING ||
           FAIL(error, "a real or a string is given for a signal of bits");
}

bool track_set_real(struct wave_track *track, double number, struct error *error)
{
    if (!takes_text(track, error))
        return false;
    /* NaN is how Icarus writes an unknown real. Adding 0 makes -0 into 0. */
    replace(track, isnan(number) ? format_text("x") : format_text("%.16g", number + 0.0));
    return true;
}

bool track_set_text(struct wave_track *track, const char *text, size_t size, struct error *error)
{
    /* GTKWave gives the values of signals of no width as strings. */
    if (track->kind == WAVE_BITS)
        return track_set_bits(track, text, size, error);
    if (!takes_text(track, error))
        return false;
    if (size > WAVE_MAX_WIDTH)
        return FAIL(error, "a string is longer than the limit of %u bytes", WAVE_MAX_WIDTH);
    replace(track, memcpy(allocate(size + 1, 1), text, size));
    return true;
}
