/* What the label of a column says of it. */
#ifndef WAVE_CSV_LABELS_H
#define WAVE_CSV_LABELS_H

#include "wave/wave_time.h"

/* The later, the surer it is to be the file's clock. */
enum column_role { COLUMN_CHANNEL, COLUMN_SAMPLE_NUMBER, COLUMN_TIME, COLUMN_ILA_NUMBER };

enum column_role role_of(const char *label, bool first);
/* From "Time [s]", "time_us", "(ms)" or "nanoseconds"; 0 if it names none. */
wave_time unit_in(const char *label);
/* Whether it can be in a row of units, or of Vivado's radixes. */
bool is_unit(const char *cell);

bool starts_with(const char *text, const char *start);

#endif
