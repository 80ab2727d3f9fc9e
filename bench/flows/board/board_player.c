#include "flows/board/board_player.h"

/* What the rest of the bus does to the chip. The board adds the chip's own pull on each wire. */
struct stimulus {
    bool scl, sda, rst_n;
    uint16_t pulled;
};

struct mirror {
    struct link *link;
    struct sim sim;
    size_t chip;
    struct checkpoints checks; /* `from` is the next one */
    struct stimulus held;
    struct dimmer_view view;
    uint64_t clock;
    uint32_t unsent;    /* of the clocks up to `clock` */
    uint32_t signature; /* the model's, at `clock` */
    struct reflection *seen;
    bool broken;
    struct error *error;
};

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static bool is_over(const struct mirror *mirror)
{
    return mirror->broken || mirror->seen->differs || mirror->seen->good == mirror->checks.until;
}

static void compare(struct mirror *mirror)
{
    struct reflection *const seen = mirror->seen;
    struct link_report report;
    mirror->broken = !link_wait(mirror->link, mirror->held.scl, mirror->held.sda, mirror->unsent,
                                &report, mirror->error);
    if (mirror->broken)
        return;
    mirror->unsent = 0;
    seen->differs = report.signature != mirror->signature;
    seen->clock = mirror->clock;
    seen->pins = report.pins;
    seen->view = mirror->view;
    if (!seen->differs)
        seen->good = mirror->clock;
}

/* The inputs and the model's outputs stay as they are up to that clock. */
static void hold_until(struct mirror *mirror, uint64_t clock)
{
    struct checkpoints *const checks = &mirror->checks;
    while (mirror->clock < clock && !is_over(mirror)) {
        const uint64_t next = least(checks->from, checks->until);
        const uint32_t clocks = (uint32_t)least(least(clock, next) - mirror->clock,
                                                mirror->link->budget - mirror->unsent);
        mirror->signature = link_sign(mirror->signature, link_pins(&mirror->view), clocks);
        mirror->clock += clocks;
        mirror->unsent += clocks;
        if (mirror->clock == next)
            checks->from += checks->stride;
        if (mirror->clock == next || mirror->unsent == mirror->link->budget)
            compare(mirror);
    }
}

static struct stimulus stimulus_for(const struct sim *sim, size_t chip)
{
    struct stimulus now = {sim->scl, sim->controller_sda, sim->rst_n, sim->chips[chip].pulled};
    for (size_t i = 0; i < sim->count; i++)
        now.sda &= i == chip || !sim_view(sim, i)->sda_oe;
    return now;
}

static void apply(struct mirror *mirror, struct stimulus now)
{
    const struct stimulus held = mirror->held;
    if (now.scl == held.scl && now.sda == held.sda && now.rst_n == held.rst_n &&
        now.pulled == held.pulled)
        return;
    if (mirror->unsent > LINK_LONGEST_RUN || link_is_full(mirror->link))
        compare(mirror);
    link_run(mirror->link, held.scl, held.sda, mirror->unsent);
    mirror->unsent = 0;

    const struct chip_id id = mirror->sim.chips[mirror->chip].id;
    if (now.rst_n != held.rst_n)
        link_straps(mirror->link, now.rst_n, id.address - dimmer_info(id.kind)->base_address);
    if (now.pulled != held.pulled)
        link_pull(mirror->link, now.pulled);
    mirror->held = now;
}

/* Of the edges since the last call, only the last can have changed an output. */
static void follow(void *context, const struct sim *sim)
{
    struct mirror *const mirror = context;
    if (sim->clock)
        hold_until(mirror, sim->clock - 1);
    mirror->view = *sim_view(sim, mirror->chip);
    hold_until(mirror, sim->clock);
    if (!is_over(mirror))
        apply(mirror, stimulus_for(sim, mirror->chip));
    if (is_over(mirror))
        mirror->sim.halt_at = sim->clock;
}

bool mirror(struct link *link, const struct script *script, size_t chip, struct checkpoints checks,
            struct reflection *seen, struct error *error)
{
    const struct dut model = {.name = "model"};
    struct mirror mirror = {
        .link = link, .chip = chip, .checks = checks, .seen = seen, .error = error};
    *seen = (struct reflection){0};
    link_restart(link);
    sim_open(&mirror.sim, &script->chips, &model);
    sim_watch(&mirror.sim, (struct observer){follow, &mirror});
    seen->step = play_on(&mirror.sim, script, (struct play_streams){0}).step;
    sim_close(&mirror.sim);
    if (!is_over(&mirror))
        compare(&mirror);
    return !mirror.broken;
}
