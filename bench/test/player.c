#include "test/player.h"

#include "check/bus_checker.h"
#include "check/coverage/coverage_monitor.h"
#include "check/led_meter.h"
#include "test/transfer_check.h"

#include <stdlib.h>

struct player {
    const struct script *script;
    struct sim *sim;
    struct controller controller;
    struct play_outputs outputs;
    struct error *cause;
    unsigned warned[MAX_CHIPS];
};

/* What a halted bus seems to answer means nothing. */
static FILE *results(const struct player *player)
{
    return sim_halted(player->sim) ? NULL : player->outputs.results;
}

static bool play_transfer(struct player *player, const struct step *step)
{
    const struct transfer answer = answer_prepare(&step->transfer);
    struct refusal refusal;
    const bool accepted = controller_transfer(&player->controller, &answer, &refusal);
    const bool passed = answer_check(step, &answer, accepted ? NULL : &refusal, player->cause);
    if (passed && accepted && !step->checked && results(player))
        answer_print(results(player), &answer);
    free(answer.messages);
    return passed;
}

static bool play_send(struct player *player, const struct step *step)
{
    return controller_send(&player->controller, step->byte) == step->ack ||
           FAIL(player->cause, "0x%02x was %s", step->byte,
                step->ack ? "not acknowledged" : "acknowledged, expected a NACK");
}

static bool play_recv(struct player *player, const struct step *step)
{
    const uint8_t byte = controller_receive(&player->controller, step->ack);
    if (!step->checked && results(player))
        fprintf(results(player), "0x%02x\n", byte);
    return !step->checked || byte == step->byte ||
           FAIL(player->cause, "the byte read is 0x%02x, expected 0x%02x", byte, step->byte);
}

static void play_pull(struct sim *sim, const struct step *step)
{
    const unsigned pin = 1u << step->led, pulled = sim->chips[step->chip].pulled;
    sim_pull(sim, step->chip, (uint16_t)(step->kind == STEP_PULL ? pulled | pin : pulled & ~pin));
}

static bool expect_led(const struct player *player, const struct step *step)
{
    const enum dimmer_drive drive = view_led(sim_view(player->sim, step->chip), step->led);
    return drive == step->drive || FAIL(player->cause, "led%u is %s, expected %s", step->led,
                                        drive_names[drive], drive_names[step->drive]);
}

static bool expect_sda(const struct player *player, const struct step *step)
{
    enum dimmer_drive drive = DIMMER_RELEASED;
    for (size_t i = 0; i < player->sim->count; i++)
        if ((step->chip == ANY_CHIP || step->chip == i) && sim_view(player->sim, i)->sda_oe)
            drive = DIMMER_LOW;
    return drive == step->drive || FAIL(player->cause, "sda is %s, expected %s", drive_names[drive],
                                        drive_names[step->drive]);
}

struct probe {
    const struct step *step;
    struct meter meter;
};

static bool pin_is_low(const struct sim *sim, const struct step *step)
{
    return view_led(sim_view(sim, step->chip), step->led) == DIMMER_LOW;
}

static void feed_meter(void *context, const struct sim *sim)
{
    struct probe *const probe = context;
    meter_level(&probe->meter, sim->now, pin_is_low(sim, probe->step));
}

static void print_measured(FILE *out, unsigned led, const struct quantities *measured)
{
    fprintf(out, "led%u", led);
    for (enum quantity q = 0; q < QUANTITIES; q++)
        fprintf(out, "  %s %s", quantity_names[q],
                measured->present[q] ? format_quantity(q, measured->value[q]).text : "none");
    fputc('\n', out);
}

/* Whether the script has a `judge` line that lets a time be so far off. */
static bool judge_allows(const struct script *script, uint64_t measured, uint64_t wanted)
{
    const uint64_t error = measured > wanted ? measured - wanted : wanted - measured;
    return script->steps[0].kind == STEP_JUDGE &&
           (__uint128_t)error * PPM_WHOLE <=
               (__uint128_t)wanted * script->steps[0].allowance.period_ppm;
}

static bool play_measure(struct player *player, const struct step *step)
{
    struct sim *const sim = player->sim;
    struct probe probe = {step, meter_begin(sim->now, pin_is_low(sim, step))};
    sim_watch(sim, (struct observer){feed_meter, &probe});
    controller_wait(&player->controller, step->time);
    sim_unwatch_last(sim);
    const struct quantities measured = meter_end(&probe.meter, sim->now);

    bool checked = false;
    for (enum quantity q = 0; q < QUANTITIES; q++) {
        if (!step->wanted.present[q])
            continue;
        checked = true;
        if (!measured.present[q])
            return FAIL(player->cause, "led%u has no %s: it %s in the window", step->led,
                        quantity_names[q], probe.meter.falls ? "fell only once" : "never fell");
        if (!quantity_agrees(q, measured.value[q], step->wanted.value[q]) &&
            (is_share(q) ||
             !judge_allows(player->script, measured.value[q], step->wanted.value[q])))
            return FAIL(player->cause, "led%u has %s %s, expected %s", step->led, quantity_names[q],
                        format_quantity(q, measured.value[q]).text,
                        format_quantity(q, step->wanted.value[q]).text);
    }
    if (!checked && results(player))
        print_measured(results(player), step->led, &measured);
    return true;
}

void play_stimulus(struct controller *controller, const struct step *step)
{
    switch (step->kind) {
    case STEP_START:
        controller_start(controller);
        break;
    case STEP_STOP:
        controller_stop(controller);
        break;
    case STEP_BITS:
        for (const char *bit = step->bits; *bit; bit++)
            controller_bit(controller, *bit == '1');
        break;
    case STEP_SCL:
        controller_scl(controller, step->level);
        break;
    case STEP_SDA:
        controller_sda(controller, step->level);
        break;
    case STEP_TIMING:
        controller->timing = step->timing;
        break;
    case STEP_WAIT:
        controller_wait(controller, step->time);
        break;
    case STEP_RESET:
        controller_reset(controller, step->time);
        break;
    case STEP_PULL:
    case STEP_RELEASE:
        play_pull(controller->sim, step);
        break;
    default:
        break;
    }
}

static bool play_step(struct player *player, const struct step *step)
{
    switch (step->kind) {
    case STEP_TRANSFER:
        return play_transfer(player, step);
    case STEP_SEND:
        return play_send(player, step);
    case STEP_RECV:
        return play_recv(player, step);
    case STEP_EXPECT_LED:
        return expect_led(player, step);
    case STEP_EXPECT_SDA:
        return expect_sda(player, step);
    case STEP_MEASURE:
        return play_measure(player, step);
    default:
        play_stimulus(&player->controller, step);
        return true;
    }
}

static void warn(struct player *player, const struct step *step, bool run_ends)
{
    for (size_t i = 0; player->outputs.warnings && i < player->sim->count; i++) {
        struct sim_chip *const chip = &player->sim->chips[i];
        const unsigned fresh =
            dimmer_take_warnings(&chip->model.chip, run_ends) & ~player->warned[i];
        player->warned[i] |= fresh;
        for (enum dimmer_warning warning = 0; fresh >> warning; warning++)
            if (fresh >> warning & 1)
                fprintf(player->outputs.warnings, "%s:%u: warning: %s: %s\n", player->script->path,
                        step->line, chip_name(chip->id).text, dimmer_warning_text(warning));
    }
}

bool dut_supplies_any(const struct dut *dut, const struct chip_list *chips)
{
    for (size_t i = 0; i < chips->count; i++)
        if (dut->supplied[chips->at[i].kind])
            return true;
    return false;
}

struct outcome play_on(struct sim *sim, const struct script *script, struct play_outputs outputs)
{
    struct outcome outcome = {.verdict = PASSED};
    struct player player = {script, sim, controller_on(sim), outputs, &outcome.cause, {0}};
    struct bus_checker bus_checker = {0};
    if (script->steps[0].kind == STEP_JUDGE)
        bus_checker_open(&bus_checker, sim, script->steps[0].allowance);
    sim_power_on(sim);
    for (size_t i = 0; i < script->count && outcome.verdict == PASSED && !sim_halted(sim); i++) {
        if (bus_checker.found)
            break;
        if (!sim->differs)
            outcome.step = &script->steps[i];
        if (!play_step(&player, &script->steps[i]))
            outcome.verdict = CHECK_FAILED;
        warn(&player, &script->steps[i], i + 1 == script->count);
    }
    outcome.clock = sim->clock;
    outcome.time = sim->now;
    if (bus_checker.sim)
        bus_checker_close(&bus_checker);
    if (bus_checker.found && outcome.verdict == PASSED) {
        outcome.verdict = CHECK_FAILED;
        outcome.cause = bus_checker.cause;
        outcome.time = bus_checker.time;
        outcome.clock = (uint64_t)((__uint128_t)bus_checker.time * CLK_HZ / SECOND);
    }
    if (sim->differs) {
        outcome.verdict = MISMATCHED;
        outcome.mismatch = sim->mismatch;
        outcome.clock = sim->mismatch.clock;
        outcome.time = sim->mismatch.time;
    }
    outcome.compared = sim->mode == SIM_LOCKSTEP ? outcome.clock * sim->count : 0;
    return outcome;
}

struct outcome play(const struct script *script, const struct dut *dut, struct play_outputs outputs)
{
    struct sim sim;
    sim_open(&sim, &script->chips, dut);
    struct coverage_monitor *const monitor =
        outputs.coverage ? coverage_attach(&sim, outputs.coverage) : NULL;
    const struct outcome outcome = play_on(&sim, script, outputs);
    sim_close(&sim);
    free(monitor);
    return outcome;
}
