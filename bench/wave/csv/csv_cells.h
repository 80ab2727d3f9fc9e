/* The values in a column: levels, volts, or numbers in a radix. */
#ifndef WAVE_CSV_CELLS_H
#define WAVE_CSV_CELLS_H

#include "wave/wave_builder.h"

/* A column that is a signal. Its track has the same number as the signal. */
struct column {
    size_t place; /* in the row */
    int radix;    /* of a vector; 0 if the file states none */
    bool millivolts;
    bool analog;            /* it has shown a value that is no level */
    bool crossed;           /* its level has changed */
    double lowest, highest; /* volts */
};

/* Declares the signal. `unit` is from the row of units, or "". */
bool column_open(struct column *column, struct wave_builder *builder, const char *label,
                 const char *unit, struct error *error);
bool column_take(struct column *column, struct wave_builder *builder, unsigned track,
                 const char *cell, struct error *error);
/* After the last row. Fails if volts swung and never changed the level. */
bool column_end(const struct column *column, const struct wave_builder *builder, unsigned track,
                struct error *error);

bool is_level(const char *cell);
/* With a decimal point or comma. */
bool is_number(const char *cell);
/* In `unit`s, unless the cell names its own. */
bool parse_cell_time(const char *cell, wave_time unit, wave_time *time);
/* ISO 8601 */
bool parse_date(const char *text, wave_time *time);

#endif
