/* Brings a value of any format into the one form that wave.h gives. */
#ifndef WAVE_TRACK_VALUE_H
#define WAVE_TRACK_VALUE_H

#include "wave/wave.h"

/* Levels in either case, too few or too many as a VCD allows. Call it before the track is listed.
 */
bool track_set_bits(struct wave_track *track, const char *bits, size_t size, struct error *error);
bool track_set_real(struct wave_track *track, double number, struct error *error);
bool track_set_text(struct wave_track *track, const char *text, size_t size, struct error *error);

#endif
