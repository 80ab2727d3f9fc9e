#include "sim/sim_state.h"

const char *const drive_names[] = {
    [DIMMER_RELEASED] = "z", [DIMMER_LOW] = "low", [DIMMER_HIGH] = "high"};

uint64_t clock_time(uint64_t clock)
{
    return (uint64_t)(((__uint128_t)clock * SECOND + CLK_HZ - 1) / CLK_HZ);
}

enum dimmer_drive view_led(const struct dimmer_view *view, unsigned led)
{
    if (!(view->led_oe >> led & 1))
        return DIMMER_RELEASED;
    return view->led_o >> led & 1 ? DIMMER_HIGH : DIMMER_LOW;
}

const struct dimmer_view *sim_view(const struct sim *sim, size_t chip)
{
    return sim->mode == SIM_DEVICE ? &sim->chips[chip].seen : &sim->chips[chip].model.view;
}

const struct dimmer_view *sim_device_view(const struct sim *sim, size_t chip)
{
    /* Until stepping or a mismatch, a device in lockstep has been shown to equal the model. */
    const bool was_read =
        sim->clock > sim->step_from || (sim->differs && sim->mismatch.chip == chip);
    return was_read ? &sim->chips[chip].seen : sim_view(sim, chip);
}

uint16_t sim_led_levels(const struct sim *sim, size_t chip)
{
    const struct dimmer_view *const view = sim_view(sim, chip);
    return (uint16_t) ~((view->led_oe & ~view->led_o) | sim->chips[chip].pulled);
}
