#include "check/pins/bus_monitor.h"

#define END_OF_TIME UINT64_MAX

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Sampling stretches a time by up to a sample. Allowing for coarse ones would hide real edges. */
static uint64_t as_sampled(const struct bus_monitor *monitor, uint64_t limit)
{
    return limit && 2 * monitor->sampling <= monitor->hold ? limit + monitor->sampling : limit;
}

static void tell(struct bus_monitor *monitor, enum bus_event_kind kind, uint64_t time)
{
    monitor->frame.kind = kind;
    monitor->frame.time = time;
    monitor->frame.stall = monitor->stall;
    monitor->stall = 0;
    monitor->tell(monitor->context, &monitor->frame);
}

/* Decides on START or STOP, given that neither line has moved before `now`. */
static void settle_doubt(struct bus_monitor *monitor, uint64_t now)
{
    if (!monitor->in_doubt || now - monitor->doubt_at <= as_sampled(monitor, monitor->hold))
        return;
    monitor->in_doubt = false;
    monitor->in_transfer = !monitor->sda.level;
    tell(monitor, monitor->in_transfer ? BUS_START : BUS_STOP, monitor->doubt_at);
    monitor->frame = (struct bus_event){0};
}

static void clock_edge(struct bus_monitor *monitor, uint64_t time)
{
    struct bus_event *frame = &monitor->frame;
    if (!monitor->scl.level) {
        tell(monitor, BUS_FALL, time);
        if (frame->rises == ACK_BIT)
            *frame = (struct bus_event){0};
        return;
    }
    if (++frame->rises == ACK_BIT)
        frame->acked = !monitor->sda.level;
    else
        frame->byte = (uint8_t)(frame->byte << 1 | monitor->sda.level);
    tell(monitor, BUS_RISE, time);
}

static uint64_t move_time(const struct monitored_line *line)
{
    return line->moved ? line->moved_at : END_OF_TIME;
}

static uint64_t next_move(const struct bus_monitor *monitor)
{
    return earlier(move_time(&monitor->scl), move_time(&monitor->sda));
}

static bool accept_move(struct monitored_line *line, uint64_t time)
{
    if (move_time(line) != time)
        return false;
    *line = (struct monitored_line){.level = !line->level};
    return true;
}

static void accept_moves(struct bus_monitor *monitor, uint64_t time)
{
    settle_doubt(monitor, time);
    const bool was_free = monitor->scl.level && monitor->sda.level;
    const bool clocked = accept_move(&monitor->scl, time);
    accept_move(&monitor->sda, time);

    if (!was_free && time - monitor->still_since > monitor->stall)
        monitor->stall = time - monitor->still_since;
    if (was_free || clocked)
        monitor->still_since = time;

    monitor->in_doubt = !clocked && monitor->scl.level;
    monitor->doubt_at = time;
    if (clocked && monitor->in_transfer)
        clock_edge(monitor, time);
}

static void advance(struct bus_monitor *monitor, uint64_t now)
{
    uint64_t time;
    while ((time = next_move(monitor)) < now && now - time > as_sampled(monitor, monitor->spike))
        accept_moves(monitor, time);
    settle_doubt(monitor, earlier(time, now));
}

static void set_line(struct monitored_line *line, uint64_t time, bool level)
{
    if (!line->moved)
        line->moved_at = time;
    line->moved = level != line->level;
}

void bus_monitor_feed(struct bus_monitor *monitor, uint64_t time, bool scl, bool sda)
{
    if (!monitor->begun) {
        monitor->begun = true;
        monitor->scl.level = scl;
        monitor->sda.level = sda;
        monitor->still_since = time;
    }
    advance(monitor, time);
    set_line(&monitor->scl, time, scl);
    set_line(&monitor->sda, time, sda);
}

uint64_t bus_monitor_horizon(const struct bus_monitor *monitor)
{
    return monitor->in_doubt ? monitor->doubt_at : next_move(monitor);
}

void bus_monitor_finish(struct bus_monitor *monitor)
{
    advance(monitor, END_OF_TIME);
}
