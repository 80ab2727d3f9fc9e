#include "sim/sim.h"

#include "sim/scoreboard.h"

#include <stdlib.h>

/* A wire falls at once, and reads high only once it has been released for `rise`. */
static bool follow_wire(const struct sim *sim, bool level, bool released, uint64_t *high_at)
{
    if (released && !level && sim->rise && *high_at == DIMMER_NEVER)
        *high_at = sim->now + sim->rise;
    if (released && *high_at != DIMMER_NEVER && sim->now < *high_at)
        return false;
    *high_at = DIMMER_NEVER;
    return released;
}

/* A PCA9632 must count its own pull however slowly SDA falls, so slow wires do not show it. */
static bool hides_own_pull(const struct sim *sim, size_t chip, unsigned pulling)
{
    return sim->rise && sim->mode == SIM_LOCKSTEP && sim->chips[chip].id.kind == DIMMER_PCA9632 &&
           pulling == 1 && sim_view(sim, chip)->sda_oe;
}

/* Works out the wires, and hands them to every model, device and observer. */
static void propagate(struct sim *sim)
{
    unsigned pulling = !sim->controller_sda;
    for (size_t i = 0; i < sim->count; i++) {
        const bool pulls = sim_view(sim, i)->sda_oe;
        sim->chips[i].pulled_sda |= pulls;
        pulling += pulls;
    }
    const bool scl = follow_wire(sim, sim->scl, sim->controller_scl, &sim->scl_high_at);
    const bool sda = follow_wire(sim, sim->sda, !pulling, &sim->sda_high_at);
    const bool moved = scl != sim->scl || sda != sim->sda;
    sim->scl = scl;
    sim->sda = sda;
    for (size_t i = 0; i < sim->count; i++) {
        struct sim_chip *const chip = &sim->chips[i];
        if (moved)
            dimmer_pins_set(&chip->model, scl, sda);
        chip->inputs = (struct device_inputs){sim_led_levels(sim, i), scl,
                                              hides_own_pull(sim, i, pulling) || sda, sim->rst_n};
    }
    for (size_t i = 0; i < sim->observer_count; i++)
        sim->observers[i].notify(sim->observers[i].context, sim);
}

void sim_open(struct sim *sim, const struct chip_list *chips, const struct dut *dut)
{
    *sim = (struct sim){
        .mode = SIM_MODEL,
        .clock_hz = dut->parameters.clock_hz,
        .model_hz = model_clock(dut->parameters.clock_hz),
        .scl_high_at = DIMMER_NEVER,
        .sda_high_at = DIMMER_NEVER,
        .controller_scl = true,
        .controller_sda = true,
        .halt_at = DIMMER_NEVER,
        .step_from = DIMMER_NEVER,
        .count = chips->count,
    };
    for (size_t i = 0; i < sim->count; i++) {
        struct sim_chip *const chip = &sim->chips[i];
        const struct chip_id id = chips->at[i];
        chip->id = id;
        if (!dimmer_pins_init(&chip->model, id.kind, id.address, sim->model_hz))
            abort(); /* chip_list_add() and the RTL's elaboration refuse these first */
        chip->model.bus_timeout = dut->parameters.bus_timeout;
        chip->seen = chip->model.view;
        chip->under_test = dut->supplied[id.kind];
        chip->type = dut->types[id.kind];
        if (!chip->type)
            continue;
        chip->device =
            chip->type->create((uint8_t)(id.address - dimmer_info(id.kind)->base_address));
        if (sim->mode != SIM_DEVICE)
            sim->mode = chip->type->exact ? SIM_LOCKSTEP : SIM_DEVICE;
    }
    propagate(sim);
}

void sim_power_on(struct sim *sim)
{
    sim_wait(sim, POWER_ON_RESET);
    sim_reset(sim, true);
}

void sim_close(struct sim *sim)
{
    for (size_t i = 0; i < sim->count; i++)
        if (sim->chips[i].device)
            sim->chips[i].type->destroy(sim->chips[i].device);
    sim->count = 0;
}

void sim_watch(struct sim *sim, struct observer observer)
{
    if (sim->observer_count == MAX_OBSERVERS)
        abort();
    sim->observers[sim->observer_count++] = observer;
    observer.notify(observer.context, sim);
}

void sim_unwatch_last(struct sim *sim)
{
    sim->observer_count--;
}

void sim_drive(struct sim *sim, bool scl, bool sda)
{
    if (sim_halted(sim))
        return;
    sim->controller_scl = scl;
    sim->controller_sda = sda;
    propagate(sim);
}

void sim_reset(struct sim *sim, bool rst_n)
{
    if (sim_halted(sim))
        return;
    sim->rst_n = rst_n;
    for (size_t i = 0; i < sim->count; i++) {
        struct sim_chip *const chip = &sim->chips[i];
        dimmer_pins_set_reset(&chip->model, rst_n);
        chip->inputs.rst_n = rst_n;
        if (chip->device)
            chip->type->settle(chip->device, &chip->inputs);
    }
    if (sim->mode != SIM_MODEL)
        scoreboard_look(sim);
    propagate(sim);
}

void sim_pull(struct sim *sim, size_t chip, uint16_t leds)
{
    if (sim_halted(sim))
        return;
    sim->chips[chip].pulled = leds;
    dimmer_pull(&sim->chips[chip].model.chip, leds);
    propagate(sim);
}

/* The edges before `now` moves on by `ps`. */
static uint64_t edges_in(struct sim *sim, uint64_t ps)
{
    /* Dividing 128 bits is slow, and the waits of a busy bus do not need it. */
    if (ps < (UINT64_MAX - SECOND) / sim->clock_hz) {
        const uint64_t total = sim->fraction + ps * sim->clock_hz;
        sim->fraction = total % SECOND;
        return total / SECOND;
    }
    const __uint128_t total = sim->fraction + (__uint128_t)ps * sim->clock_hz;
    sim->fraction = (uint64_t)(total % SECOND);
    return (uint64_t)(total / SECOND);
}

/* It stops early if a chip releases SDA, and that would read high before `until`. */
static void run_until(struct sim *sim, uint64_t until, uint64_t last_edge)
{
    const bool timed = sim->observer_count || sim->rise;
    while (sim->clock < last_edge && !sim_halted(sim) && sim->sda_high_at >= until) {
        const bool moved = scoreboard_run(sim, least(last_edge, sim->halt_at) - sim->clock);
        if (timed || sim_halted(sim))
            sim->now = clock_time(sim, sim->clock);
        if (moved || timed)
            propagate(sim);
    }
    if (!sim_halted(sim) && sim->sda_high_at >= until)
        sim->now = until;
}

void sim_wait(struct sim *sim, uint64_t ps)
{
    const uint64_t until = sim->now + ps;
    if (!sim->rise && least(sim->scl_high_at, sim->sda_high_at) == DIMMER_NEVER) {
        run_until(sim, until, sim->clock + edges_in(sim, ps));
        return;
    }
    do {
        const uint64_t next = least(until, least(sim->scl_high_at, sim->sda_high_at));
        run_until(sim, next, clocks_in(sim, next));
        if (!sim_halted(sim) && sim->now >= least(sim->scl_high_at, sim->sda_high_at))
            propagate(sim);
    } while (sim->now < until && !sim_halted(sim));
    sim->fraction = (uint64_t)((__uint128_t)sim->now * sim->clock_hz % SECOND);
}
