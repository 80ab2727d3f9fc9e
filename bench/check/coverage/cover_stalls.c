/* The points of a bus that stands still, and of the PCA9632's time-out. */
#include "check/coverage/covered_chip.h"

#include <stdio.h>

#define SHORTEST_STALL (25 * MS)
#define PART_OF_STALL  (5 * MS)
#define TIME_OUT_TICKS 12288u

static void cover_held_line(const struct covered_chip *covered, uint64_t now)
{
    const struct covered_bus *const bus = covered->bus;
    if (now - bus->scl.moved_at < SHORTEST_STALL)
        return;
    if (!bus->scl.level)
        cover_hit(covered, "stall.scl");
    else if (!bus->sda.level && now - bus->sda.moved_at >= SHORTEST_STALL)
        cover_hit(covered, "stall.sda");
}

static const char *held_lines(const struct covered_chip *covered)
{
    if (covered->bus->scl.level)
        return covered->stalled_sda ? "neither" : "sda";
    return covered->stalled_sda ? "scl" : "both";
}

/* SCL moves, so the message goes on. A time-out may yet come first, as SCL takes time to act. */
static void claim_stall(struct covered_chip *covered, const struct sim *sim)
{
    const bool is_pca9632 = covered->chip->kind == DIMMER_PCA9632;
    const uint64_t clocks = sim->clock - covered->bus->scl.clock;
    const uint64_t limit = TIME_OUT_TICKS * covered->divider;
    if (is_pca9632 ? clocks + covered->divider < limit || clocks > limit + covered->divider
                   : sim->now - covered->bus->scl.moved_at < SHORTEST_STALL)
        return;
    snprintf(covered->stall.name, sizeof covered->stall.name, "still.%s.%s",
             state_names[covered->stalled_state], held_lines(covered));
    /* The rest of the keys, or the STOP, shows whether a reset call goes on. */
    covered->stall.rises =
        covered->bus->rises + (covered->stalled_state >= DIMMER_RESET_KEY1 ? 0 : BYTE_SLOTS);
}

static const char *nudge_name(const struct covered_bus *bus, const struct sim *sim)
{
    if (sim->scl != bus->scl.level)
        return sim->scl ? "scl-rise" : "scl-fall";
    if (sim->scl)
        return sim->controller_sda ? "sda-pulse" : "start";
    return sim->controller_sda ? "sda-rise" : "sda-fall";
}

/* Two stalls that only together are as long as the time-out, and what comes between them. */
static void cover_nudge(struct covered_chip *covered, const struct sim *sim)
{
    const struct covered_bus *const bus = covered->bus;
    const uint64_t last_move = most(bus->scl.moved_at, bus->sda.moved_at);
    if (sim->now - last_move < PART_OF_STALL) {
        if (covered->nudge && sim->now - last_move <= SPIKE_LIMIT)
            covered->nudge = sim->scl != bus->scl.level ? "scl-spike" : "sda-spike";
        else if (!sim->scl || !bus->scl.level)
            covered->nudge = NULL;
        return;
    }
    if (covered->nudge && clocks_in(sim, sim->now - covered->stall_began) + covered->divider >=
                              TIME_OUT_TICKS * covered->divider)
        cover_hit(covered, "timer.%s", covered->nudge);
    covered->nudge = nudge_name(bus, sim);
    covered->stall_began = last_move;
}

void cover_stalls(struct covered_chip *covered, const struct sim *sim)
{
    const struct covered_bus *const bus = covered->bus;
    const enum dimmer_state state = dimmer_state(covered->chip);
    const bool scl_moved = sim->scl != bus->scl.level;
    if (!covered->timed_out) {
        covered->stalled_state = state;
        covered->stalled_sda = sim->sda;
    }
    if (!scl_moved && sim->controller_sda == bus->sda.level)
        return;
    if (covered->stalled_state != DIMMER_IDLE) {
        cover_held_line(covered, sim->now);
        cover_nudge(covered, sim);
        if (scl_moved && sim->now - bus->sda.moved_at >= SHORTEST_STALL)
            claim_stall(covered, sim);
    }
    covered->timed_out = false;
}

void stall_event(struct covered_chip *covered, const struct dimmer_event *event)
{
    struct claim *const stall = &covered->stall;
    if (event->kind == DIMMER_ON_TIME_OUT) {
        covered->timed_out = covered->expired = true;
        covered->stalled_state = event->before;
    }
    if (event->kind != DIMMER_ON_STOP && event->kind != DIMMER_ON_START &&
        event->kind != DIMMER_ON_RESET)
        return;
    if (*stall->name && event->kind == DIMMER_ON_STOP && covered->bus->rises >= stall->rises)
        cover_hit(covered, "%s-%s", stall->name, covered->expired ? "lost" : "kept");
    *stall->name = '\0';
    covered->expired = false;
}
