/* Moves simulated time on between transfers: by the command's sleeps, or by the wall clock. */
#ifndef FLOWS_BUS_CLOCK_H
#define FLOWS_BUS_CLOCK_H

#include "flows/linux/i2c_adapter.h"
#include "flows/linux/sleep_tracker.h"

struct bus_clock {
    struct adapter *adapter;
    struct sleeps *sleeps; /* may be NULL on the wall clock */
    bool on_wall;
    uint64_t counted_to; /* on the wall clock */
};

/* From now on, sleeps are time like any other. */
void bus_clock_follow_wall(struct bus_clock *clock);

/*
 * These go round the serving of a request, whose own time is the simulation's: were it counted, it
 * could never be made up. Resume before answering, or a delay that follows could be counted short.
 */
void bus_clock_pause(struct bus_clock *clock);
void bus_clock_resume(struct bus_clock *clock);

/*
 * Keeps time for a moment, or until one of the descriptors, which may be -1, is readable. Returns
 * false, and its status, if the command has ended.
 */
bool bus_clock_tick(struct bus_clock *clock, int first, int second, int *status);

#endif
