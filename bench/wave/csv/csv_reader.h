#ifndef WAVE_CSV_READER_H
#define WAVE_CSV_READER_H

#include "base/input.h"
#include "wave/wave_builder.h"

/* Takes over `input`. */
bool csv_open(struct wave_builder *builder, struct input *input, struct error *error);

#endif
