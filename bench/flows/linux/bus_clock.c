#include "flows/linux/bus_clock.h"

#include "flows/linux/child_process.h"

#include <poll.h>

#define SLICE   MS /* of simulated time, between two looks at the command */
#define TICK_MS 2  /* of real time, between two slices while the simulation keeps up */

static uint64_t time_due(const struct bus_clock *clock)
{
    return clock->on_wall ? wall_time() - clock->counted_to
                          : sleeps_due(clock->sleeps, clock->adapter->now);
}

static void pass_time(struct bus_clock *clock, uint64_t ps)
{
    adapter_wait(clock->adapter, ps);
    clock->counted_to += ps;
}

void bus_clock_follow_wall(struct bus_clock *clock)
{
    if (!clock->on_wall)
        bus_clock_resume(clock);
    clock->on_wall = true;
}

void bus_clock_pause(struct bus_clock *clock)
{
    if (clock->on_wall)
        pass_time(clock, time_due(clock));
}

void bus_clock_resume(struct bus_clock *clock)
{
    clock->counted_to = wall_time();
}

bool bus_clock_tick(struct bus_clock *clock, int first, int second, int *status)
{
    struct sleeps *const sleeps = clock->sleeps;
    struct pollfd sources[] = {{child_news(), POLLIN, 0},
                               {sleeps ? sleeps->news : -1, POLLIN, 0},
                               {first, POLLIN, 0},
                               {second, POLLIN, 0}};
    pass_time(clock, least(time_due(clock), SLICE));
    if (sleeps)
        sleeps_hear(sleeps, clock->adapter->now);
    const bool ticking = clock->on_wall || (sleeps && sleeps->count);
    const int patience = time_due(clock) > SLICE ? 0 : ticking ? TICK_MS : -1;
    return poll(sources, COUNT(sources), patience) <= 0 || !sources[0].revents ||
           !child_ended(status);
}
