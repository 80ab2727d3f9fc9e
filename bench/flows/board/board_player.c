#include "flows/board/board_player.h"

/* What the rest of the bus does to the chip. The board adds the chip's own pull on each wire. */
struct stimulus {
    bool scl, sda, rst_n;
    uint16_t pulled;
};

struct board_player {
    struct link *link;
    struct sim sim;
    size_t chip;
    struct checkpoints checks; /* `from` is the next one */
    struct stimulus held;
    struct dimmer_view view;
    uint64_t clock;
    uint32_t unsent;    /* of the clocks up to `clock` */
    uint32_t signature; /* the model's, at `clock` */
    struct board_result *seen;
    bool broken;
    struct error *error;
};

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static bool is_over(const struct board_player *player)
{
    return player->broken || player->seen->differs || player->seen->good == player->checks.until;
}

static void compare(struct board_player *player)
{
    struct board_result *const seen = player->seen;
    struct link_report report;
    player->broken = !link_wait(player->link, player->held.scl, player->held.sda, player->unsent,
                                &report, player->error);
    if (player->broken)
        return;
    player->unsent = 0;
    seen->differs = report.signature != player->signature;
    seen->clock = player->clock;
    seen->pins = report.pins;
    seen->view = player->view;
    if (!seen->differs)
        seen->good = player->clock;
}

/* The inputs and the model's outputs stay as they are up to that clock. */
static void hold_until(struct board_player *player, uint64_t clock)
{
    struct checkpoints *const checks = &player->checks;
    while (player->clock < clock && !is_over(player)) {
        const uint64_t next = least(checks->from, checks->until);
        const uint32_t clocks = (uint32_t)least(least(clock, next) - player->clock,
                                                player->link->budget - player->unsent);
        player->signature = link_sign(player->signature, link_pins(&player->view), clocks);
        player->clock += clocks;
        player->unsent += clocks;
        if (player->clock == next)
            checks->from += checks->stride;
        if (player->clock == next || player->unsent == player->link->budget)
            compare(player);
    }
}

static struct stimulus stimulus_for(const struct sim *sim, size_t chip)
{
    struct stimulus now = {sim->scl, sim->controller_sda, sim->rst_n, sim->chips[chip].pulled};
    for (size_t i = 0; i < sim->count; i++)
        now.sda &= i == chip || !sim_view(sim, i)->sda_oe;
    return now;
}

static void apply(struct board_player *player, struct stimulus now)
{
    const struct stimulus held = player->held;
    if (now.scl == held.scl && now.sda == held.sda && now.rst_n == held.rst_n &&
        now.pulled == held.pulled)
        return;
    if (player->unsent > LINK_LONGEST_RUN || link_is_full(player->link))
        compare(player);
    link_run(player->link, held.scl, held.sda, player->unsent);
    player->unsent = 0;

    const struct chip_id id = player->sim.chips[player->chip].id;
    if (now.rst_n != held.rst_n)
        link_straps(player->link, now.rst_n, id.address - dimmer_info(id.kind)->base_address);
    if (now.pulled != held.pulled)
        link_pull(player->link, now.pulled);
    player->held = now;
}

/* Of the edges since the last call, only the last can have changed an output. */
static void follow(void *context, const struct sim *sim)
{
    struct board_player *const player = context;
    if (sim->clock)
        hold_until(player, sim->clock - 1);
    player->view = *sim_view(sim, player->chip);
    hold_until(player, sim->clock);
    if (!is_over(player))
        apply(player, stimulus_for(sim, player->chip));
    if (is_over(player))
        player->sim.halt_at = sim->clock;
}

bool board_play(struct link *link, const struct script *script, size_t chip,
                struct checkpoints checks, struct board_result *seen, struct error *error)
{
    const struct dut model = {.name = "model"};
    struct board_player player = {
        .link = link, .chip = chip, .checks = checks, .seen = seen, .error = error};
    *seen = (struct board_result){0};
    link_restart(link);
    sim_open(&player.sim, &script->chips, &model);
    sim_watch(&player.sim, (struct observer){follow, &player});
    seen->step = play_on(&player.sim, script, (struct play_outputs){0}).step;
    sim_close(&player.sim);
    if (!is_over(&player))
        compare(&player);
    return !player.broken;
}
