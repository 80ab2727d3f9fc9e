#include "rc_bus.h"

#include <math.h>

#define POWER_ON   1000.0
#define NOISE_STEP 20.0
#define FINE_STEP                                                                                  \
    4.0 /* near a threshold, where a pad's hysteresis acts between clock edges too                 \
         */
#define NEAR 0.25

double rc_time_to(const struct rc_bus *bus, double volts, bool released, double target)
{
    return fmax(0, released ? bus->rise_tau * log((1 - volts) / (1 - target))
                            : bus->fall_tau * log(volts / target));
}

static double noise_at(const struct rc_line *line, double step)
{
    struct rng rng = {line->seed};
    rng_mix(&rng, (uint64_t)step);
    return (double)rng_next(&rng) / (double)UINT64_MAX * 2 - 1;
}

static bool is_near(const struct rc_bus *bus, const struct rc_line *line)
{
    return fabs(line->volts - bus->pads.threshold) < NEAR;
}

/* Over the `time` up to now. */
static void settle(const struct rc_bus *bus, struct rc_line *line, bool released, double time)
{
    line->volts = released ? 1 - (1 - line->volts) * exp(-time / bus->rise_tau)
                           : line->volts * exp(-time / bus->fall_tau);
    double step, seen = line->volts;
    if (is_near(bus, line)) {
        const double part = modf(bus->now / NOISE_STEP, &step);
        seen +=
            bus->pads.noise * ((1 - part) * noise_at(line, step) + part * noise_at(line, step + 1));
    }
    line->reads = seen > bus->pads.threshold + (line->reads ? 0 : bus->pads.hysteresis);
}

static void pass_time(struct rc_bus *bus, double until)
{
    while (bus->now < until) {
        const double from = bus->now;
        bus->now = is_near(bus, &bus->scl) || is_near(bus, &bus->sda)
                       ? fmin(from + FINE_STEP, until)
                       : until;
        settle(bus, &bus->scl, bus->scl.released, bus->now - from);
        settle(bus, &bus->sda, bus->sda.released && !bus->view.sda_oe, bus->now - from);
    }
}

static void take_edge(struct rc_bus *bus, bool rst_n)
{
    const struct device_inputs inputs = {UINT16_MAX, bus->scl.reads, bus->sda.reads, rst_n};
    const bool pulled = bus->view.sda_oe;
    bus->type->run(bus->core, &inputs, &bus->view, 1);
    bus->type->read(bus->core, &bus->view);
    if (bus->view.sda_oe == pulled)
        return;
    /* From the far rail, as in a read, when the controller leaves SDA alone. */
    const double edge = pulled ? rc_time_to(bus, 0, true, V_IH) : rc_time_to(bus, 1, false, V_IL);
    bus->hold = fmin(bus->hold, bus->now - bus->read_low_at);
    bus->valid = fmax(bus->valid, bus->now + edge - bus->at_v_il);
}

void rc_bus_wait(struct rc_bus *bus, double time)
{
    const double until = bus->now + time;
    while (bus->next_edge <= until) {
        pass_time(bus, bus->next_edge);
        take_edge(bus, bus->now > POWER_ON);
        bus->next_edge += bus->clock_period;
    }
    pass_time(bus, until);
}

void rc_bus_drive_scl(struct rc_bus *bus, bool released)
{
    bus->scl.released = released;
    if (released)
        return;
    bus->read_low_at = bus->now + rc_time_to(bus, bus->scl.volts, false, bus->pads.threshold);
    bus->at_v_il = bus->now + rc_time_to(bus, bus->scl.volts, false, V_IL);
}

void rc_bus_open(struct rc_bus *bus, const struct device_type *type, double rise, double fall)
{
    const double span = log(V_IH / V_IL);
    *bus = (struct rc_bus){
        .type = type,
        .core = type->create(0),
        .pads.threshold = V_IL,
        .rise_tau = rise / span,
        .fall_tau = fall / span,
        .clock_period = 1e9 / type->parameters.clock_hz,
        .scl = {1, true, .seed = 1, true},
        .sda = {1, true, .seed = 2, true},
        .hold = INFINITY,
    };
    rc_bus_wait(bus, 2 * POWER_ON);
}

void rc_bus_close(struct rc_bus *bus)
{
    bus->type->destroy(bus->core);
}
