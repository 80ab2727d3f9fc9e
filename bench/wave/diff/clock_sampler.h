/* Holds changes back until a clock's edge, and passes on the last of each pair. */
#ifndef WAVE_CLOCK_SAMPLER_H
#define WAVE_CLOCK_SAMPLER_H

#include "wave/diff/pair_change.h"
#include "wave/wave.h"

struct sampler;

/* Marks the clock as wanted. Fails if neither file has it. */
struct sampler *sampler_open(struct wave *const waves[SIDES], size_t pair_count,
                             const struct diff_options *options, struct error *error);
/* A sink's function. */
void sampler_take(void *context, const struct change *change);
/* Whether the clock has made an edge. Ask once at every instant. */
bool sampler_sees_edge(struct sampler *sampler);
void sampler_release(struct sampler *sampler, wave_time time, struct sink sink);
void sampler_close(struct sampler *sampler);

#endif
