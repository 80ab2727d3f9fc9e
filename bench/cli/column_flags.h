/* The options of every command that reads columns of samples. */
#ifndef CLI_COLUMN_FLAGS_H
#define CLI_COLUMN_FLAGS_H

#include "cli/flags.h"
#include "wave/wave_options.h"

static inline bool flag_time_unit(const struct flag *flag, const char *text, struct error *error)
{
    return parse_time_unit(text, flag->value, error);
}

static inline bool flag_volts(const struct flag *flag, const char *text, struct error *error)
{
    return parse_volts(text, flag->value, error);
}

/* Of a struct wave_options. */
#define COLUMN_FLAGS(reading)                                                                      \
    FLAG("time-unit", flag_time_unit, &(reading).time_unit),                                       \
        FLAG("threshold", flag_volts, &(reading).threshold, .given = &(reading).has_threshold)

#endif
