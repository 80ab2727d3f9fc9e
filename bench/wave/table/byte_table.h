/*
 * Tables of I2C bytes, which some other tool has decoded. Each is read as a wave of SCL and SDA
 * that carries those bytes at 1 MHz, so that all that takes a capture takes a table too.
 */
#ifndef WAVE_BYTE_TABLE_H
#define WAVE_BYTE_TABLE_H

#include "base/input.h"
#include "wave/wave_builder.h"

struct table_format;

/* From the first block of a file. NULL if it is no table. */
const struct table_format *table_format_of(const char *text, size_t size);
/* Takes over `input`. */
bool table_open(struct wave_builder *builder, struct input *input,
                const struct table_format *format, struct error *error);

#endif
