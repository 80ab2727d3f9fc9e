/* The rows of a file of columns, past its comments and whatever stands above its labels. */
#ifndef WAVE_CSV_ROWS_H
#define WAVE_CSV_ROWS_H

#include "base/input.h"
#include "wave/csv/csv_fields.h"
#include "wave/wave_time.h"

#include <stdint.h>

#define NOT_A_WAVE "this is not a VCD, an FST, a .sr capture, a CSV of samples or a table of bytes"

/* Set the first, and zero the rest. */
struct csv_rows {
    struct input *input;
    unsigned long line;          /* the last that was read */
    bool located;                /* the error already names the file */
    struct fields row;           /* it has no fields at the end */
    struct fields labels, units; /* either may have none. Vivado's radixes count as units. */
    char *channels;              /* from sigrok's comment */
    uint64_t stated_rate;        /* likewise */

    char separator; /* 0 until the first row of samples */
    char *label_line, *unit_line, *comment;
};

/* Reads up to the first row of samples. */
bool csv_read_head(struct csv_rows *rows, struct error *error);
bool csv_read_row(struct csv_rows *rows, struct error *error);
void csv_rows_close(struct csv_rows *rows);

#endif
