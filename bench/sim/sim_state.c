#include "sim/sim_state.h"

const char *const drive_names[] = {
    [DIMMER_RELEASED] = "z", [DIMMER_LOW] = "low", [DIMMER_HIGH] = "high"};

uint64_t clock_time(const struct sim *sim, uint64_t clock)
{
    return (uint64_t)(((__uint128_t)clock * SECOND + sim->clock_hz - 1) / sim->clock_hz);
}

uint64_t clocks_in(const struct sim *sim, uint64_t ps)
{
    return (uint64_t)((__uint128_t)ps * sim->clock_hz / SECOND);
}

enum dimmer_drive view_led(const struct dimmer_view *view, unsigned led)
{
    if (!(view->led_oe >> led & 1))
        return DIMMER_RELEASED;
    return view->led_o >> led & 1 ? DIMMER_HIGH : DIMMER_LOW;
}

const struct dimmer_view *sim_device_view(const struct sim *sim, size_t chip)
{
    /* Until stepping or a mismatch, a device in lockstep has been shown to equal the model. */
    const bool was_read =
        sim->clock > sim->step_from || (sim->differs && sim->mismatch.chip == chip);
    return was_read ? &sim->chips[chip].seen : sim_view(sim, chip);
}
