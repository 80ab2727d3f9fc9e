#ifndef WAVE_FST_WRITER_H
#define WAVE_FST_WRITER_H

#include "wave/wave_format.h"

/* Its file must be one that can seek. */
extern const struct wave_format fst_format;

#endif
