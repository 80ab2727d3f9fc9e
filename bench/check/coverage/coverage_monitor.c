/* The points of the bus's timing. They count for a chip only while it takes part in a transfer. */
#include "check/coverage/coverage_monitor.h"

#include "base/memory.h"
#include "check/coverage/covered_chip.h"

#define CLOCK_PHASES 8

struct coverage_monitor {
    struct covered_chip chips[MAX_CHIPS];
    struct covered_bus bus;
};

/* A count that is one short of a constant, equal to it or one more. */
static const char *side_of(uint64_t count, uint64_t constant)
{
    static const char *const sides[] = {"1-less", "exact", "1-more"};
    return count + 1 - constant < COUNT(sides) ? sides[count + 1 - constant] : NULL;
}

static void cover_pulse(const struct covered_chip *covered, const char *name,
                        const struct line *line, const struct sim *sim)
{
    const uint64_t width = sim->now - line->moved_at;
    const char *const samples = side_of(sim->clock - line->clock, covered->filter);
    /* While SCL is low, SDA may do as it likes. */
    if (samples && (line == &covered->bus->scl || sim->scl))
        cover_hit(covered, "filter.%s.%s.%s", name, line->level ? "high" : "low", samples);
    if (!width || width > covered->longest_spike)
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

static const struct bus_limits *mode_of(uint64_t period)
{
    if (period >= fast_mode.period)
        return period >= standard_mode.period ? &standard_mode : &fast_mode;
    return period >= fast_mode_plus.period ? &fast_mode_plus : NULL;
}

static const char *mode_name(const struct bus_limits *mode)
{
    return mode == &standard_mode ? "standard" : mode == &fast_mode ? "fast" : mode ? "plus" : "";
}

static void cover_rise(const struct covered_chip *covered, const struct sim *sim)
{
    const uint64_t now = sim->now;
    const struct bus_limits *const mode = mode_of(now - covered->bus->rose_at);
    cover_hit(covered, "rate.%s", mode_name(mode));
    if (mode && sim->rise == mode->rise)
        cover_hit(covered, "edge.%s.rise", mode_name(mode));
    cover_limit(covered, "low", now - covered->bus->scl.moved_at, fast_mode.low,
                fast_mode_plus.low);
    cover_limit(covered, "set-up", now - covered->bus->sda.moved_at, fast_mode.set_up,
                fast_mode_plus.set_up);
}

static void cover_fall(struct covered_chip *covered, const struct sim *sim)
{
    const uint64_t high = sim->now - covered->bus->scl.moved_at;
    const uint64_t early = sim->now - covered->bus->sda.moved_at;
    const uint64_t earliest = dimmer_info(covered->chip->kind)->hold_ns * NS;
    cover_hit(covered, "phase.%u", (unsigned)(sim->fraction * CLOCK_PHASES / SECOND));
    cover_limit(covered, "high", high, fast_mode.high, fast_mode_plus.high);
    if (early && early < high && early <= earliest)
        cover_hit(covered, "hold.%s", early == earliest ? "limit" : "early");
    if (early == earliest && early < high)
        cover_hit(covered, "edge.%s.fall", mode_name(covered->bus->mode));
    const char *const samples = side_of(sim->clock - covered->bus->sda.clock, covered->hold);
    if (samples && early < high)
        cover_hit(covered, "lead.sda-%s.%s", covered->bus->sda.level ? "rise" : "fall", samples);
    const uint64_t quiet = dimmer_quiet(covered->chip);
    covered->steps_at =
        quiet == DIMMER_NEVER ? 0 : sim->clock + quiet + 1 - led_delay(covered->chip->kind);
}

static void cover_lines(struct covered_chip *covered, const struct sim *sim)
{
    const uint64_t scl_still = sim->now - covered->bus->scl.moved_at;
    if (sim->controller_sda != covered->bus->sda.level) {
        cover_pulse(covered, "sda", &covered->bus->sda, sim);
        if (!sim->scl && !scl_still)
            cover_hit(covered, "hold.zero");
    }
    if (sim->scl == covered->bus->scl.level)
        return;
    cover_pulse(covered, "scl", &covered->bus->scl, sim);
    if (sim->scl)
        cover_rise(covered, sim);
    else
        cover_fall(covered, sim);
}

static void follow(struct line *line, bool level, const struct sim *sim)
{
    if (line->level != level)
        *line = (struct line){level, sim->now, sim->clock};
}

static void follow_bus(struct covered_bus *bus, const struct sim *sim)
{
    if (sim->scl && !bus->scl.level) {
        bus->mode = mode_of(sim->now - bus->rose_at);
        bus->rose_at = sim->now;
        bus->rises++;
    } else if (sim->scl && sim->controller_sda != bus->sda.level) {
        bus->in_transfer = !sim->controller_sda;
        bus->started = bus->rises;
    }
    follow(&bus->scl, sim->scl, sim);
    follow(&bus->sda, sim->controller_sda, sim);
    follow(&bus->rst_n, sim->rst_n, sim);
}

static void look(void *context, const struct sim *sim)
{
    struct coverage_monitor *const monitor = context;
    for (size_t i = 0; i < sim->count; i++) {
        struct covered_chip *const covered = &monitor->chips[i];
        cover_leds(covered, &sim->chips[i].model.view, sim->clock);
        cover_watch(covered, sim);
        cover_resets(covered, sim);
        cover_stalls(covered, sim);
        if (dimmer_state(covered->chip) != DIMMER_IDLE)
            cover_lines(covered, sim);
    }
    follow_bus(&monitor->bus, sim);
}

struct coverage_monitor *coverage_attach(struct sim *sim, struct hits *hits)
{
    struct coverage_monitor *const monitor = allocate(1, sizeof *monitor);
    monitor->bus.scl.level = monitor->bus.sda.level = true;
    for (size_t i = 0; i < sim->count; i++) {
        struct dimmer_pins *const model = &sim->chips[i].model;
        const struct dimmer_info *const info = dimmer_info(model->chip.kind);
        const uint64_t filter = filter_clocks(model->chip.kind, sim->clock_hz);
        monitor->chips[i] = (struct covered_chip){
            .hits = hits,
            .chip = &model->chip,
            .bus = &monitor->bus,
            .filter = filter,
            .hold = clocks_in(sim, info->hold_ns * NS - 1) + 1,
            .divider = (sim->clock_hz + info->oscillator_hz / 2) / info->oscillator_hz,
            .longest_spike = clock_time(sim, filter + 1)};
        model->listener = cover_event;
        model->context = &monitor->chips[i];
    }
    sim_watch(sim, (struct observer){look, monitor});
    return monitor;
}
