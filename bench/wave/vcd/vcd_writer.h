#ifndef WAVE_VCD_WRITER_H
#define WAVE_VCD_WRITER_H

#include "wave/wave_format.h"

extern const struct wave_format vcd_format;

#endif
