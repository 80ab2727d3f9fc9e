#include "test/player.h"

#include "base/memory.h"
#include "check/bus_checker.h"
#include "check/coverage/coverage_monitor.h"
#include "check/led_meter.h"
#include "check/pins/warning_log.h"
#include "test/transfer_check.h"

#include <stdlib.h>

struct player {
    const struct script *script;
    struct sim *sim;
    struct controller controller;
    struct play_outputs outputs;
    struct error *cause;
    struct evidence *evidence;
    /* For warnings. The log is NULL if nobody wants them. */
    struct warning_log *log;
    uint32_t condition_line; /* of the last step that could make a START or a STOP */
    enum { NO_MESSAGE, ADDRESS_DUE, ADDRESSED } message;
    uint8_t address;
};

static struct moment moment_of(const struct player *player, const struct step *step)
{
    return (struct moment){player->sim->now, step->line};
}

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
    if (!accepted && player->log && !sim_halted(player->sim))
        warnings_refused_transfer(player->log, player->sim, &answer, refusal,
                                  moment_of(player, step));
    if (passed && accepted && !step->checked && results(player))
        answer_print(results(player), &answer);
    free(answer.messages);
    return passed;
}

static void note_answer(struct player *player, const struct step *step, bool acked)
{
    if (player->message == ADDRESS_DUE)
        player->address = step->byte >> 1;
    if (!acked && player->message == ADDRESS_DUE)
        warnings_refused_address(player->log, models_of(player->sim), player->address,
                                 moment_of(player, step));
    else if (!acked && player->message == ADDRESSED)
        warnings_refused_byte(player->log, player->address, step->byte, moment_of(player, step));
    player->message = acked && player->message != NO_MESSAGE ? ADDRESSED : NO_MESSAGE;
}

static bool play_send(struct player *player, const struct step *step)
{
    const bool acked = controller_send(&player->controller, step->byte);
    if (player->log && !sim_halted(player->sim))
        note_answer(player, step, acked);
    return acked == step->ack ||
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
        controller_set_timing(controller, step->timing);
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

/* Whether a chip under test has pulled SDA since the last START. If not, a stand-in has answered.
 */
static bool dut_has_answered(const struct sim *sim)
{
    for (size_t i = 0; i < sim->count; i++)
        if (sim->chips[i].under_test && sim->chips[i].pulled_sda)
            return true;
    return false;
}

static void count_bytes(struct evidence *evidence, const struct step *step)
{
    for (size_t i = 0; i < step->transfer.count; i++) {
        const struct message *const message = &step->transfer.messages[i];
        evidence->compared[COMPARED_ACKS] += 1u + (message->read ? 0 : message->length);
        evidence->compared[COMPARED_BYTES] += message->read && step->checked ? message->length : 0;
    }
}

/* What a step that has passed says about the chips under test. A refusal is every chip's. */
static void count_checks(const struct player *player, const struct step *step)
{
    uint64_t *const compared = player->evidence->compared;
    const bool answered = dut_has_answered(player->sim);
    const bool own_pin = step->chip == ANY_CHIP || player->sim->chips[step->chip].under_test;
    if (step->kind == STEP_TRANSFER && step->ack && answered)
        count_bytes(player->evidence, step);
    else if (step->kind == STEP_TRANSFER || step->kind == STEP_SEND)
        compared[COMPARED_ACKS] += answered || !step->ack;
    else if (step->kind == STEP_RECV)
        compared[COMPARED_BYTES] += answered && step->checked;
    else if (step->kind == STEP_EXPECT_LED || step->kind == STEP_EXPECT_SDA)
        compared[COMPARED_PINS] += own_pin;
    for (enum quantity q = 0; step->kind == STEP_MEASURE && q < QUANTITIES; q++)
        compared[COMPARED_PINS] += own_pin && step->wanted.present[q];
}

static bool play_and_count(struct player *player, const struct step *step)
{
    for (size_t i = 0;
         (step->kind == STEP_TRANSFER || step->kind == STEP_START) && i < player->sim->count; i++)
        player->sim->chips[i].pulled_sda = false;
    const bool passed = play_step(player, step);
    if (passed)
        count_checks(player, step);
    return passed;
}

/* Lockstep compares all that a script's own checks do, and more, so only its clocks are counted. */
static void weigh(struct outcome *outcome, const struct sim *sim)
{
    if (sim->mode == SIM_LOCKSTEP) {
        outcome->evidence = (struct evidence){0};
        for (size_t i = 0; i < sim->count; i++)
            outcome->evidence.compared[COMPARED_CLOCKS] +=
                sim->chips[i].under_test ? outcome->clock : 0;
    }
    outcome->evidence.differences = outcome->ending != PASSED;
    if (verdict_of(&outcome->evidence) != VERDICT_NOTHING_COMPARED)
        return;
    outcome->ending = UNCHECKED;
    error_set(&outcome->cause, "nothing was compared: this is not lockstep, and no line expects "
                               "anything of the chips under test");
}

static void print_warnings(const struct player *player, bool run_ended)
{
    for (const struct host_warning *warning; (warning = warnings_next(player->log, run_ended));) {
        /* A chip takes a START or a STOP only after the line that makes it has ended. */
        const bool late = warning->kind == DIMMER_BYTE_CUT_SHORT;
        fprintf(player->outputs.warnings, "%s:%u: warning: %s\n", player->script->path,
                late ? player->condition_line : (unsigned)warning->first.place, warning->text);
    }
}

static void warn(struct player *player, const struct step *step, bool run_ends)
{
    if (!player->log)
        return;
    const bool frames =
        step->kind == STEP_TRANSFER || step->kind == STEP_START || step->kind == STEP_STOP;
    if (frames || (step->kind == STEP_SDA && player->sim->scl))
        player->condition_line = step->line;
    if (frames || step->kind == STEP_BITS)
        player->message = step->kind == STEP_START ? ADDRESS_DUE : NO_MESSAGE;
    for (size_t i = 0; i < player->sim->count; i++)
        warnings_take(player->log, &player->sim->chips[i].model.chip, moment_of(player, step),
                      run_ends);
    print_warnings(player, false);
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
    struct outcome outcome = {.ending = PASSED, .led = -1};
    struct player player = {.script = script,
                            .sim = sim,
                            .controller = controller_on(sim),
                            .outputs = outputs,
                            .cause = &outcome.cause,
                            .evidence = &outcome.evidence,
                            .log = outputs.warnings ? allocate(1, sizeof *player.log) : NULL};
    struct bus_checker bus_checker = {0};
    if (script->steps[0].kind == STEP_JUDGE)
        bus_checker_open(&bus_checker, sim, script->steps[0].allowance);
    sim_power_on(sim);
    for (size_t i = 0; i < script->count && outcome.ending == PASSED && !sim_halted(sim); i++) {
        if (bus_checker.found)
            break;
        if (!sim->differs)
            outcome.step = &script->steps[i];
        if (!play_and_count(&player, &script->steps[i]))
            outcome.ending = CHECK_FAILED;
        warn(&player, &script->steps[i], i + 1 == script->count);
    }
    if (player.log)
        print_warnings(&player, true);
    free(player.log);
    if (bus_checker.sim && !bus_checker.found && outcome.ending == PASSED &&
        sim->mode == SIM_DEVICE)
        controller_wait(&player.controller, bus_checker_run_out(&bus_checker));
    outcome.clock = sim->clock;
    outcome.time = sim->now;
    if (bus_checker.sim)
        bus_checker_close(&bus_checker, &outcome.evidence);
    if (bus_checker.sim && sim->mode == SIM_DEVICE)
        outcome.left_out = bus_checker_left_out(&bus_checker);
    if (bus_checker.found && outcome.ending == PASSED) {
        outcome.ending = CHECK_FAILED;
        outcome.cause = bus_checker.cause;
        outcome.time = bus_checker.time;
        outcome.clock = clocks_in(sim, bus_checker.time);
        outcome.chip = bus_checker.chip;
        outcome.led = bus_checker.led;
    }
    if (sim->differs) {
        outcome.ending = MISMATCHED;
        outcome.mismatch = sim->mismatch;
        outcome.clock = sim->mismatch.clock;
        outcome.time = sim->mismatch.time;
    }
    weigh(&outcome, sim);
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
