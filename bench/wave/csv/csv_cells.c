#include "wave/csv/csv_cells.h"

#include "base/units.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define HYSTERESIS 0.1 /* of the threshold, each way: that of an I2C input at half its supply */
#define SWING      0.5 /* of the threshold: more than that is no noise */
#define MICRO      1000000
#define MAX_VECTOR 64

bool is_level(const char *cell)
{
    return *cell && !cell[1] && strchr("01xXzZ", *cell);
}

bool is_number(const char *cell)
{
    wave_time value;
    return parse_wave_time(cell, 1, &value);
}

bool parse_cell_time(const char *cell, wave_time unit, wave_time *time)
{
    if (parse_wave_time(cell, unit, time))
        return true;
    struct error ignored;
    uint64_t ps;
    const bool negative = *cell == '-';
    if (!parse_time(cell + negative, &ps, &ignored))
        return false;
    *time = negative ? -WAVE_PS * ps : WAVE_PS * ps;
    return true;
}

bool parse_date(const char *text, wave_time *time)
{
    struct tm date = {0};
    const char *const seconds = strptime(text, "%Y-%m-%dT%H:%M:", &date);
    if (!seconds)
        return false;
    char digits[32];
    snprintf(digits, sizeof digits, "%.*s", (int)strspn(seconds, "0123456789.,"), seconds);
    if (!parse_wave_time(digits, WAVE_SECOND, time))
        return false;
    *time += timegm(&date) * WAVE_SECOND;
    return true;
}

/* Of a label that ends in a range, as Vivado's "led[3:0]" does; else 1. */
static uint64_t width_in(const char *label)
{
    const char *const bracket = strrchr(label, '[');
    char *end = NULL;
    const unsigned long left = bracket ? strtoul(bracket + 1, &end, 10) : 0;
    if (!bracket || end == bracket + 1 || *end != ':')
        return 1;
    const unsigned long right = strtoul(end + 1, &end, 10);
    const uint64_t span = most(left, right) - least(left, right);
    return !strcmp(end, "]") && span < MAX_VECTOR ? span + 1 : 1;
}

bool column_open(struct column *column, struct wave_builder *builder, const char *label,
                 const char *unit, struct error *error)
{
    column->radix = !strcasecmp(unit, "binary")  ? 2
                    : !strcasecmp(unit, "octal") ? 8
                    : strcasestr(unit, "signed") ? 10
                    : !strcasecmp(unit, "hex")   ? 16
                                                 : 0;
    column->lowest = HUGE_VAL;
    column->highest = -HUGE_VAL;
    column->millivolts = strstr(unit, "mV") || strstr(label, "(mV)") || strstr(label, "[mV]");
    return builder_add_track(builder, WAVE_BITS, width_in(label), error) &&
           builder_add_signal(builder, label, (unsigned)builder->wave.track_count - 1, error);
}

static bool take_vector(const struct column *column, struct wave_builder *builder, unsigned track,
                        const char *cell)
{
    struct wave_track *const vector = &builder->wave.tracks[track];
    int radix = column->radix;
    if (!radix) {
        radix = strlen(cell) == vector->width ? 2 : 16;
        if (radix == 16 && vector->width > 3)
            builder_doubt(builder, "it states no radix, so %.60s is taken as hexadecimal",
                          builder->wave.signals[track].name);
    }
    char *end;
    errno = 0;
    const uint64_t value = strtoull(cell, &end, radix);
    if (errno || end == cell || *end || (*cell == '-' ? ~value : value) >> (vector->width - 1) > 1)
        return false;
    for (unsigned i = 0; i < vector->width; i++)
        vector->value[i] = value >> (vector->width - 1 - i) & 1 ? '1' : '0';
    builder_touch(&builder->wave, track);
    return true;
}

static char level_of_volts(double volts, double threshold, char before)
{
    const double margin = before == 'x' ? 0 : HYSTERESIS * fabs(threshold);
    return volts > (before == '1' ? threshold - margin : threshold + margin) ? '1' : '0';
}

bool column_take(struct column *column, struct wave_builder *builder, unsigned track,
                 const char *cell, struct error *error)
{
    struct wave *const wave = &builder->wave;
    const char *const name = wave->signals[track].name;
    if (wave->tracks[track].width > 1)
        return take_vector(column, builder, track, cell) ||
               FAIL(error, "'%.40s' under '%.40s' is not a number of %u bits", cell, name,
                    wave->tracks[track].width);
    if (is_level(cell) && !column->analog) {
        builder_set_channel(wave, track, (char)tolower((unsigned char)*cell));
        return true;
    }
    wave_time micro;
    if (!parse_wave_time(cell, MICRO, &micro))
        return FAIL(error, "'%.40s' under '%.40s' is not 0 or 1", cell, name);
    column->analog |= micro != 0 && micro != MICRO;
    if (column->analog && !builder->options.has_threshold)
        return FAIL(error,
                    "'%.40s' under '%.40s' is not 0 or 1: for volts, give a level between low and "
                    "high, as in --threshold 1.65V",
                    cell, name);
    const double volts = (double)micro / MICRO / (column->millivolts ? 1000 : 1);
    const char before = *wave->tracks[track].value;
    const char level =
        (char)(column->analog ? level_of_volts(volts, builder->options.threshold, before)
               : micro        ? '1'
                              : '0');
    column->crossed |= before != 'x' && level != before;
    column->lowest = volts < column->lowest ? volts : column->lowest;
    column->highest = volts > column->highest ? volts : column->highest;
    builder_set_channel(wave, track, level);
    return true;
}

bool column_end(const struct column *column, const struct wave_builder *builder, unsigned track,
                struct error *error)
{
    const double swing = column->highest - column->lowest;
    return !column->analog || column->crossed ||
           swing <= SWING * fabs(builder->options.threshold) ||
           FAIL(error,
                "'%.40s' swings from %.3g V to %.3g V, and never changes level: give --threshold "
                "%.3gV, or leave it out",
                builder->wave.signals[track].name, column->lowest, column->highest,
                column->lowest + swing / 2);
}
