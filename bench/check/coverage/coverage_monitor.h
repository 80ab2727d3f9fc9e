/* Watches a simulated bus, and counts the cover points that its traffic hits. */
#ifndef CHECK_COVERAGE_MONITOR_H
#define CHECK_COVERAGE_MONITOR_H

#include "check/coverage/cover_points.h"
#include "test/player.h"

/* As play(), with nothing printed. It adds to `hits`. */
struct outcome play_covered(const struct script *script, const struct dut *dut, struct hits *hits);

#endif
