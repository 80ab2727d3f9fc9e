/* The points of the bus's timing. They count for a chip only while it takes part in a transfer. */
#include "check/coverage/coverage_monitor.h"

#include "base/memory.h"
#include "check/coverage/covered_chip.h"

#define CLOCK_PHASES    8
#define STANDARD_PERIOD (10 * US)
#define SHORTEST_STALL  (25 * MS)

/* As the controller drives it. */
struct line {
    bool level;
    uint64_t moved_at;
};

struct coverage_monitor {
    struct covered_chip chips[MAX_CHIPS];
    struct line scl, sda, rst_n;
    uint64_t rose_at; /* SCL, the last time */
};

static void cover_spike(const struct covered_chip *covered, const char *name,
                        const struct line *line, uint64_t width)
{
    if (!width || width > clock_time(FILTER_CLOCKS + 1))
        return;
    const char *const side = width < SPIKE_LIMIT ? "shorter" : "longer";
    cover_hit(covered, "spike.%s.%s.%s", name, line->level ? "high" : "low",
              width == SPIKE_LIMIT ? "limit" : side);
}

static void cover_limit(const struct covered_chip *covered, const char *name, uint64_t time,
                        uint64_t fast, uint64_t plus)
{
    if (time == fast || time == plus)
        cover_hit(covered, "limit.%s.%s", time == fast ? "fast" : "plus", name);
}

static void cover_rise(const struct coverage_monitor *monitor, const struct covered_chip *covered,
                       uint64_t now)
{
    const uint64_t period = now - monitor->rose_at;
    const char *const faster = period >= fast_mode.period ? "fast" : "plus";
    if (period >= fast_mode_plus.period)
        cover_hit(covered, "rate.%s", period >= STANDARD_PERIOD ? "standard" : faster);
    cover_limit(covered, "low", now - monitor->scl.moved_at, fast_mode.low, fast_mode_plus.low);
    cover_limit(covered, "set-up", now - monitor->sda.moved_at, fast_mode.set_up,
                fast_mode_plus.set_up);
}

static void cover_fall(const struct coverage_monitor *monitor, struct covered_chip *covered,
                       const struct sim *sim)
{
    const uint64_t high = sim->now - monitor->scl.moved_at;
    const uint64_t early = sim->now - monitor->sda.moved_at;
    const uint64_t earliest = dimmer_info(covered->chip->kind)->hold_ns * NS;
    cover_hit(covered, "phase.%u", (unsigned)(sim->fraction * CLOCK_PHASES / SECOND));
    cover_limit(covered, "high", high, fast_mode.high, fast_mode_plus.high);
    if (early && early < high && early <= earliest)
        cover_hit(covered, "hold.%s", early == earliest ? "limit" : "early");
    const uint64_t quiet = dimmer_quiet(covered->chip);
    covered->steps_at =
        quiet == DIMMER_NEVER ? 0 : sim->clock + quiet + 1 - led_delay(covered->chip->kind);
}

static void cover_lines(const struct coverage_monitor *monitor, struct covered_chip *covered,
                        const struct sim *sim)
{
    const uint64_t scl_still = sim->now - monitor->scl.moved_at;
    if (sim->controller_sda != monitor->sda.level) {
        cover_spike(covered, "sda", &monitor->sda, sim->now - monitor->sda.moved_at);
        if (!sim->scl && !scl_still)
            cover_hit(covered, "hold.zero");
    }
    if (sim->scl == monitor->scl.level)
        return;
    cover_spike(covered, "scl", &monitor->scl, scl_still);
    if (sim->scl)
        cover_rise(monitor, covered, sim->now);
    else
        cover_fall(monitor, covered, sim);
}

static void cover_stall(const struct coverage_monitor *monitor, const struct covered_chip *covered,
                        uint64_t now)
{
    if (now - monitor->scl.moved_at < SHORTEST_STALL)
        return;
    if (!monitor->scl.level)
        cover_hit(covered, "stall.scl");
    else if (!monitor->sda.level && now - monitor->sda.moved_at >= SHORTEST_STALL)
        cover_hit(covered, "stall.sda");
}

static void follow(struct line *line, bool level, uint64_t now)
{
    if (line->level != level)
        *line = (struct line){level, now};
}

static void look(void *context, const struct sim *sim)
{
    struct coverage_monitor *const monitor = context;
    const bool moved = sim->scl != monitor->scl.level || sim->controller_sda != monitor->sda.level;
    const bool reset_ends = sim->rst_n && !monitor->rst_n.level && monitor->rst_n.moved_at;
    for (size_t i = 0; i < sim->count; i++) {
        struct covered_chip *const covered = &monitor->chips[i];
        const bool busy = dimmer_state(covered->chip) != DIMMER_IDLE;
        cover_leds(covered, &sim->chips[i].model.view, sim->clock);
        if (reset_ends)
            cover_hit(covered, "reset.%s",
                      sim->now - monitor->rst_n.moved_at < clock_time(1) ? "short" : "long");
        if (!moved)
            continue;
        if (busy || covered->timed_out)
            cover_stall(monitor, covered, sim->now);
        if (busy)
            cover_lines(monitor, covered, sim);
        covered->timed_out = false;
    }
    if (sim->scl && !monitor->scl.level)
        monitor->rose_at = sim->now;
    follow(&monitor->scl, sim->scl, sim->now);
    follow(&monitor->sda, sim->controller_sda, sim->now);
    follow(&monitor->rst_n, sim->rst_n, sim->now);
}

struct coverage_monitor *coverage_attach(struct sim *sim, struct hits *hits)
{
    struct coverage_monitor *const monitor = allocate(1, sizeof *monitor);
    monitor->scl.level = monitor->sda.level = true;
    for (size_t i = 0; i < sim->count; i++) {
        struct dimmer_pins *const model = &sim->chips[i].model;
        monitor->chips[i] = (struct covered_chip){.hits = hits, .chip = &model->chip};
        model->listener = cover_event;
        model->context = &monitor->chips[i];
    }
    sim_watch(sim, (struct observer){look, monitor});
    return monitor;
}
