/* What the user says of a file that does not say it itself. */
#ifndef WAVE_OPTIONS_H
#define WAVE_OPTIONS_H

#include "base/error.h"
#include "wave/wave_time.h"

#include <stdint.h>

/* All zeros says nothing. */
struct wave_options {
    uint64_t rate;       /* replaces that of a capture that counts samples */
    wave_time time_unit; /* of a time column that states none */
    bool has_threshold;
    double threshold;      /* in volts, for columns that are not levels */
    const char *bus;       /* which of several, in a table of bytes */
    uint64_t address_bits; /* 7 or 8, in a table of bytes */
};

/* "ns" */
bool parse_time_unit(const char *text, wave_time *unit, struct error *error);
/* "1.65V", "900 mV" or "1.65" */
bool parse_volts(const char *text, double *volts, struct error *error);

#endif
