#ifndef WAVE_SIGROK_READER_H
#define WAVE_SIGROK_READER_H

#include "wave/wave_builder.h"

bool sigrok_open(struct wave_builder *builder, struct error *error);

#endif
