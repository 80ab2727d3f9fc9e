#ifndef WAVE_FST_READER_H
#define WAVE_FST_READER_H

#include "wave/wave_builder.h"

/* Takes over `file`. */
bool fst_open(struct wave_builder *builder, int file, struct error *error);

#endif
