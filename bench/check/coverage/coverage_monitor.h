/* Watches a simulated bus, and counts the cover points that its traffic hits. */
#ifndef CHECK_COVERAGE_MONITOR_H
#define CHECK_COVERAGE_MONITOR_H

#include "check/coverage/cover_points.h"
#include "sim/sim.h"

/* Before power-on. It adds to `hits`. Free it once `sim` is closed. */
struct coverage_monitor *coverage_attach(struct sim *sim, struct hits *hits);

#endif
