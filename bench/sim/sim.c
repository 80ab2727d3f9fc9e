#include "sim/sim.h"

#include "sim/scoreboard.h"

#include <stdlib.h>

/* Works out the wires, and hands them to every model, device and observer. */
static void propagate(struct sim *sim)
{
    bool sda = sim->controller_sda;
    for (size_t i = 0; i < sim->count; i++)
        sda &= !sim_view(sim, i)->sda_oe;
    sim->sda = sda;
    for (size_t i = 0; i < sim->count; i++) {
        struct sim_chip *const chip = &sim->chips[i];
        if (chip->inputs.scl != sim->scl || chip->inputs.sda != sda)
            dimmer_pins_set(&chip->model, sim->scl, sda);
        chip->inputs = (struct device_inputs){sim_led_levels(sim, i), sim->scl, sda, sim->rst_n};
    }
    for (size_t i = 0; i < sim->observer_count; i++)
        sim->observers[i].notify(sim->observers[i].context, sim);
}

void sim_open(struct sim *sim, const struct chip_list *chips, const struct dut *dut)
{
    *sim = (struct sim){
        .mode = dut->types[0] ? SIM_LOCKSTEP : SIM_MODEL,
        .scl = true,
        .controller_sda = true,
        .halt_at = DIMMER_NEVER,
        .step_from = DIMMER_NEVER,
        .count = chips->count,
    };
    for (size_t i = 0; i < sim->count; i++) {
        struct sim_chip *const chip = &sim->chips[i];
        const struct chip_id id = chips->at[i];
        chip->id = id;
        if (!dimmer_pins_init(&chip->model, id.kind, id.address, CLK_HZ))
            abort(); /* chip_list_add() and the RTL's elaboration refuse these first */
        chip->seen = chip->model.view;
        chip->type = dut->types[id.kind];
        if (!chip->type)
            continue;
        chip->device =
            chip->type->create((uint8_t)(id.address - dimmer_info(id.kind)->base_address));
        if (!chip->type->exact)
            sim->mode = SIM_DEVICE;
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
    sim->scl = scl;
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
    if (ps < (UINT64_MAX - SECOND) / CLK_HZ) {
        const uint64_t total = sim->fraction + ps * CLK_HZ;
        sim->fraction = total % SECOND;
        return total / SECOND;
    }
    const __uint128_t total = sim->fraction + (__uint128_t)ps * CLK_HZ;
    sim->fraction = (uint64_t)(total % SECOND);
    return (uint64_t)(total / SECOND);
}

void sim_wait(struct sim *sim, uint64_t ps)
{
    const uint64_t until = sim->now + ps, target = sim->clock + edges_in(sim, ps);
    while (sim->clock < target && !sim_halted(sim)) {
        scoreboard_run(sim, (target < sim->halt_at ? target : sim->halt_at) - sim->clock);
        if (sim->observer_count || sim_halted(sim))
            sim->now = clock_time(sim->clock);
        propagate(sim);
    }
    if (!sim_halted(sim))
        sim->now = until;
}
