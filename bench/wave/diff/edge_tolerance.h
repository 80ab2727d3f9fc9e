/*
 * Excuses a difference that comes from a moved edge. That takes a look ahead, so changes are passed
 * on late by the tolerance.
 *
 *     A  ___|""""""""|______|"|___      Each bit is judged alone: one side must take the other's
 *     B  _____|""""|______________      level soon after, and have given its own just before.
 *           ok     ok       differs
 */
#ifndef WAVE_EDGE_TOLERANCE_H
#define WAVE_EDGE_TOLERANCE_H

#include "wave/diff/pair_change.h"

struct tolerance;

/* Give it changes from one tolerance before `start` to one after `options->to`. */
struct tolerance *tolerance_open(size_t pair_count, wave_time start,
                                 const struct diff_options *options, struct sink sink);
/* A sink's function. */
void tolerance_take(void *context, const struct change *change);
/* Passes on what it still holds. */
void tolerance_close(struct tolerance *tolerance);

#endif
