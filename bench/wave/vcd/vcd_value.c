/* Brings a value of a VCD into the one form that reader.h gives. */
#include "wave/vcd/vcd_reader.h"

#include "base/memory.h"

#include <fstapi.h>
#include <math.h>
#include <stdlib.h>

static const char levels[UINT8_MAX + 1] = {
    ['0'] = '0', ['1'] = '1', ['x'] = 'x', ['X'] = 'x', ['z'] = 'z',
    ['Z'] = 'z', ['u'] = 'u', ['U'] = 'u', ['w'] = 'w', ['W'] = 'w',
    ['l'] = 'l', ['L'] = 'l', ['h'] = 'h', ['H'] = 'h', ['-'] = '-',
};

static char level_at(struct word value, size_t i)
{
    return levels[(unsigned char)value.text[i]];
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

static bool set_bits(struct wave_track *track, struct word value, struct error *error)
{
    for (size_t i = 0; i < value.size; i++)
        if (!level_at(value, i))
            return FAIL(error, "'%.*s' is not a value of 0, 1, x and z", QUOTED(value));
    if (!value.size)
        value = (struct word){"0", 1}; /* as signals of no width have it */

    if (track->kind == WAVE_EVENT) {
        if (value.text[value.size - 1] == '1' && !track->listed)
            replace(track, format_text("%llu", strtoull(track->value, NULL, 10) + 1));
        return true;
    }
    if (track->kind != WAVE_BITS) {
        replace(track, format_text("x"));
        return level_at(value, 0) == 'x' || FAIL(error, "bits are given for a real or a string");
    }
    const size_t excess = value.size > track->width ? value.size - track->width : 0;
    for (size_t i = 0; i < excess; i++)
        if (level_at(value, i) != '0' && level_at(value, i) != fill_for(level_at(value, excess)))
            return FAIL(error, "a value of %zu bits is given for a signal of %u", value.size,
                        track->width);
    const size_t lacking = track->width + excess - value.size;
    memset(track->value, fill_for(level_at(value, 0)), lacking);
    for (size_t i = excess; i < value.size; i++)
        track->value[lacking + i - excess] = level_at(value, i);
    return true;
}

static bool set_real(struct wave_track *track, struct word value, struct error *error)
{
    char *end = NULL;
    const double number = value.size ? strtod(value.text, &end) : 0;
    if (end != value.text + value.size)
        return FAIL(error, "'%.*s' is not a real number", QUOTED(value));
    /* Adding 0 makes -0 into 0. */
    replace(track, isnan(number) ? format_text("nan") : format_text("%.16g", number + 0.0));
    return true;
}

static bool set_string(struct wave_track *track, struct word value, struct error *error)
{
    /* The library reads past an escape that is cut short. */
    unsigned char *const text = allocate(value.size + sizeof "\\000", 1);
    memcpy(text, value.text, value.size);
    const int size = fstUtilityEscToBin(NULL, text, (int)value.size);
    text[size] = '\0';
    replace(track, (char *)text);
    return size <= (int)WAVE_MAX_WIDTH ||
           FAIL(error, "a string is longer than the limit of %u bytes", WAVE_MAX_WIDTH);
}

bool vcd_set_value(struct wave_track *track, char type, struct word value, struct error *error)
{
    /* GTKWave gives the values of signals of no width as strings. */
    if (type == 'b' || (type == 's' && track->kind == WAVE_BITS))
        return set_bits(track, value, error);
    if (track->kind != WAVE_REAL && track->kind != WAVE_STRING)
        return FAIL(error, "a real or a string is given for a signal of bits");
    return (type == 'r' ? set_real : set_string)(track, value, error);
}
