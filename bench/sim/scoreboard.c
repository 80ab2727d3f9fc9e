#include "sim/scoreboard.h"

#include <string.h>

static bool views_equal(const struct dimmer_view *a, const struct dimmer_view *b)
{
    return a->sda_oe == b->sda_oe && a->led_oe == b->led_oe && a->led_o == b->led_o &&
           a->control == b->control && !memcmp(a->stored, b->stored, sizeof a->stored);
}

static void look_at(struct sim *sim, size_t index, uint64_t time)
{
    struct sim_chip *const chip = &sim->chips[index];
    chip->seen = chip->model.view;
    if (chip->device)
        chip->type->read(chip->device, &chip->seen);
    if (sim->mode != SIM_LOCKSTEP || sim->differs || views_equal(&chip->seen, &chip->model.view))
        return;
    sim->differs = true;
    sim->mismatch = (struct mismatch){index, sim->clock, time, chip->model.view, chip->seen};
    if (sim->step_from == DIMMER_NEVER)
        sim->halt_at = sim->clock;
}

void scoreboard_look(struct sim *sim)
{
    for (size_t i = 0; i < sim->count; i++)
        look_at(sim, i, sim->now);
}

static uint64_t model_edges(const struct sim *sim, uint64_t clock)
{
    return (uint64_t)((__uint128_t)clock * sim->model_hz / sim->clock_hz);
}

static void advance_models(struct sim *sim, uint64_t clocks)
{
    const uint64_t edges = sim->model_hz == sim->clock_hz ? clocks
                                                          : model_edges(sim, sim->clock + clocks) -
                                                                model_edges(sim, sim->clock);
    for (size_t i = 0; i < sim->count && edges; i++)
        dimmer_pins_advance(&sim->chips[i].model, edges);
    sim->clock += clocks;
}

/* The edges, up to `limit`, through which no model changes anything that matters. */
static uint64_t quiet_edges(const struct sim *sim, uint64_t limit)
{
    const bool leds_matter = sim->mode == SIM_LOCKSTEP || sim->observer_count;
    uint64_t quiet = limit;
    for (size_t i = 0; i < sim->count; i++) {
        const struct dimmer_pins *const model = &sim->chips[i].model;
        quiet = least(quiet, leds_matter ? dimmer_pins_quiet(model) : dimmer_pins_bus_quiet(model));
    }
    return quiet;
}

/* Runs every device against its model's view. Returns the edges on which all of them agreed. */
static uint64_t run_devices(struct sim *sim, uint64_t clocks, size_t *culprit)
{
    for (size_t i = 0; i < sim->count && clocks; i++) {
        struct sim_chip *const chip = &sim->chips[i];
        if (!chip->device)
            continue;
        const uint64_t agreed =
            chip->type->run(chip->device, &chip->inputs, &chip->model.view, clocks);
        if (agreed < clocks)
            *culprit = i;
        clocks = agreed;
    }
    return clocks;
}

/* The devices must hold still for as long as the models do, and then change as they do. */
static bool run_lockstep(struct sim *sim, uint64_t limit)
{
    size_t culprit = MAX_CHIPS;
    const uint64_t agreed = run_devices(sim, quiet_edges(sim, limit), &culprit);
    advance_models(sim, least(agreed + 1, limit));
    if (agreed == limit)
        return false;
    if (culprit == MAX_CHIPS)
        run_devices(sim, 1, &culprit);
    if (culprit != MAX_CHIPS)
        look_at(sim, culprit, clock_time(sim, sim->clock));
    return true;
}

/* Runs each device until it changes, whatever its model does. One edge, if there are several. */
static void run_freely(struct sim *sim, uint64_t limit)
{
    uint64_t clocks = sim->count > 1 ? 1 : limit;
    for (size_t i = 0; i < sim->count; i++) {
        struct sim_chip *const chip = &sim->chips[i];
        if (chip->device)
            clocks = least(clocks,
                           chip->type->run(chip->device, &chip->inputs, &chip->seen, clocks) + 1);
    }
    advance_models(sim, clocks);
    for (size_t i = 0; i < sim->count; i++)
        look_at(sim, i, clock_time(sim, sim->clock));
}

bool scoreboard_run(struct sim *sim, uint64_t limit)
{
    const bool stepping = sim->clock >= sim->step_from;
    limit = stepping ? 1 : least(limit, sim->step_from - sim->clock);
    if (sim->mode == SIM_LOCKSTEP && !stepping)
        return run_lockstep(sim, limit);
    if (sim->mode == SIM_MODEL)
        advance_models(sim, quiet_edges(sim, limit - 1) + 1);
    else
        run_freely(sim, limit);
    return true;
}
