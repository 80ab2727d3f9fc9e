#include "check/pins/pin_checker.h"

#include "base/memory.h"
#include "base/units.h"
#include "check/pins/bus_monitor.h"
#include "check/pins/led_predictor.h"
#include "check/pins/register_roles.h"
#include "sim/datasheet.h"

#include <stdlib.h>
#include <string.h>

#define MODEL_HZ       100000000u
#define MODEL_PERIOD   (SECOND / MODEL_HZ)
#define MODEL_PIPELINE 3 /* clocks until the model's LEDs have followed a write */
#define LONG_AGO       (MS / MODEL_PERIOD)
#define MAY_TIME_OUT   (25 * MS)
#define MUST_TIME_OUT  (35 * MS)
#define ALL_REGISTERS  UINT16_MAX
#define NO_REGISTER    DIMMER_MAX_REGISTERS

/* The message in progress, from its START. */
struct message_state {
    bool addressed; /* the address byte has passed */
    uint8_t address;
    bool ours;
    bool shared;   /* other devices may be answering too */
    bool doubtful; /* the chip may rightly not be listening */
    bool unsure;   /* it is to a group address that the chip may or may not have */
    bool ack_due, accepted;
    unsigned written; /* the register that the last byte went to */
    bool sending;     /* the chip is sending this: */
    unsigned pointer;
    uint8_t byte, certain;
};

struct pin_checker {
    struct checker_core core;
    struct dimmer chip;
    struct bus_monitor monitor;
    struct led_predictor predictor;
    struct message_state message;
    /* The bus goes on while RESET is low, so this follows it apart from `message`. */
    struct {
        bool addressed, to_chip, held; /* `held`: in reset at the byte's last data bit */
    } wire;
    uint64_t clocks;
    uint16_t known;   /* registers whose values are known */
    uint16_t trusted; /* those of them that have surely reached the outputs */
    bool pointer_known, in_reset, begun;
    /* Pins wait here until the monitor has told everything that came before them. */
    struct pin_sample *queue, last;
    size_t queued, capacity;
};

struct pin_checker_setup pin_checker_defaults(enum dimmer_kind kind, uint8_t address)
{
    return (struct pin_checker_setup){.kind = kind,
                                      .address = address,
                                      .period_ppm = 30 * PPM_PER_PERCENT,
                                      .duty_ppm = PPM_PER_PERCENT / 10,
                                      .latency = 5 * US,
                                      .spike = SPIKE_LIMIT,
                                      .hold = dimmer_info(kind)->hold_ns * NS};
}

static void catch_up(struct pin_checker *checker, uint64_t time)
{
    const uint64_t clocks = time / MODEL_PERIOD;
    if (clocks > checker->clocks) {
        dimmer_advance(&checker->chip, clocks - checker->clocks);
        checker->clocks = clocks;
    }
}

static void pass_warnings(struct pin_checker *checker, uint64_t time, bool run_ends)
{
    struct warning_log *const log = checker->core.setup.warnings;
    if (log)
        warnings_take(log, &checker->chip, (struct moment){.time = time}, run_ends);
}

static void update_outputs(struct pin_checker *checker, uint64_t time)
{
    dimmer_advance(&checker->chip, MODEL_PIPELINE);
    predictor_update(&checker->predictor, time, checker->trusted);
}

static void after_reset(struct pin_checker *checker)
{
    checker->known = checker->trusted = ALL_REGISTERS;
    checker->pointer_known = true;
    predictor_note_reset(&checker->predictor);
}

static void leave_message(struct pin_checker *checker)
{
    dimmer_abandon(&checker->chip);
    checker->message = (struct message_state){.addressed = true, .written = NO_REGISTER};
}

static void take_pins(struct pin_checker *checker, const struct pin_sample *pins)
{
    if (pins->in_reset && !checker->in_reset) {
        catch_up(checker, pins->time);
        leave_message(checker);
        dimmer_reset(&checker->chip);
        after_reset(checker);
        update_outputs(checker, pins->time);
    }
    checker->in_reset = pins->in_reset;
    predictor_see(&checker->predictor, pins);
}

static void take_pins_before(struct pin_checker *checker, uint64_t time)
{
    size_t taken = 0;
    while (taken < checker->queued && checker->queue[taken].time < time)
        take_pins(checker, &checker->queue[taken++]);
    if (!taken)
        return;
    checker->queued -= taken;
    memmove(checker->queue, checker->queue + taken, checker->queued * sizeof *checker->queue);
}

/* The model assumed a reset, so its waking up now says nothing about the real chip. */
static void learn(struct pin_checker *checker, unsigned pointer)
{
    if (!has(checker->known, pointer))
        dimmer_advance(&checker->chip, LONG_AGO);
    checker->known |= bit(pointer);
}

static void take_address(struct pin_checker *checker, uint8_t byte)
{
    struct message_state *message = &checker->message;
    const bool own = byte >> 1 == checker->chip.address;
    message->address = byte >> 1;
    message->unsure = !own && registers_of_address(&checker->chip, byte >> 1) & ~checker->known;
    if (message->unsure)
        dimmer_abandon(&checker->chip);
    message->accepted = dimmer_write(&checker->chip, byte);
    message->ours = message->accepted;
    message->shared = message->unsure || (!own && !checker->core.setup.alone);
    ++*(message->ours ? &checker->core.counts.messages : &checker->core.counts.other_messages);
}

/* The chip may or may not be taking part in this message. */
static void lose_track(struct pin_checker *checker, const struct bus_event *address)
{
    checker->pointer_known = false;
    if (address->byte & 1)
        return;
    checker->known = checker->trusted = 0;
    update_outputs(checker, address->time);
}

/* A device may store a byte as soon as it has the last bit. */
static void foresee_write(struct pin_checker *checker, const struct bus_event *event)
{
    struct dimmer after = checker->chip;
    dimmer_write(&after, event->byte);
    dimmer_advance(&after, MODEL_PIPELINE);
    predictor_foresee(&checker->predictor, event->time, &after);
}

static void take_data(struct pin_checker *checker, const struct bus_event *event)
{
    struct message_state *message = &checker->message;
    const enum dimmer_state state = dimmer_state(&checker->chip);
    if (state == DIMMER_WRITING) {
        message->written = dimmer_pointer(&checker->chip);
        predictor_note_write(&checker->predictor, event->time, message->written, checker->known);
    }
    message->accepted = dimmer_write(&checker->chip, event->byte);
    checker->pointer_known |= state == DIMMER_CONTROL && message->accepted;
    if (state != DIMMER_WRITING)
        return;
    learn(checker, message->written);
    dimmer_advance(&checker->chip, MODEL_PIPELINE);
    predictor_pause(&checker->predictor, event->time, checker->trusted);
}

/* A refusal that the model did not expect is the chip's fault, and so a finding. */
static void warn_of_refusal(const struct pin_checker *checker, const struct bus_event *event)
{
    const struct message_state *const message = &checker->message;
    struct warning_log *const log = checker->core.setup.warnings;
    const struct moment now = {.time = event->time};
    if (!log || message->accepted || (message->unsure && !event->acked))
        return;
    if (event->acked)
        log->foreign[message->address] |= !message->addressed;
    else if (message->addressed)
        warnings_refused_byte(log, message->address, event->byte, now);
    else
        warnings_refused_address(log, (struct bus_models){{&checker->chip}, 1}, message->address,
                                 now);
}

static void check_ack(struct pin_checker *checker, const struct bus_event *event)
{
    struct message_state *message = &checker->message;
    const bool expected = message->accepted;
    const bool certain = expected ? !message->doubtful : !message->shared;
    checker->core.counts.acks += certain;
    checker->core.counts.own_acks +=
        certain && !message->addressed && event->byte >> 1 == checker->chip.address;
    if (!message->addressed && event->acked)
        checker->core.counts.answered[event->byte >> 1] = true;
    warn_of_refusal(checker, event);
    if (message->unsure && event->acked)
        lose_track(checker, event);
    if (certain && event->acked != expected)
        report_finding(&checker->core,
                       (struct finding){message->addressed ? FINDING_DATA_ACK : FINDING_ADDRESS_ACK,
                                        event->time, event->byte, expected, event->acked});
    if (event->acked || !expected)
        return;
    /* There is no telling whether the refused byte was taken. */
    if (message->addressed)
        checker->pointer_known = false;
    if (message->written != NO_REGISTER)
        checker->trusted &= checker->known &= (uint16_t)~bit(message->written);
    leave_message(checker);
}

static void fetch(struct pin_checker *checker)
{
    struct message_state *message = &checker->message;
    message->sending = true;
    message->pointer = dimmer_pointer(&checker->chip);
    message->byte = dimmer_read(&checker->chip);
    if (!checker->pointer_known)
        dimmer_take_warnings(&checker->chip, false);
    message->certain = UINT8_MAX;
}

static void fetch_input(struct pin_checker *checker)
{
    struct message_state *message = &checker->message;
    if (message->pointer >= dimmer_info(checker->chip.kind)->inputs)
        return;
    uint16_t levels;
    const unsigned shift = LAST_DATA_BIT * message->pointer;
    message->certain = (uint8_t)(predictor_input(&checker->predictor, &levels) >> shift);
    message->byte = (uint8_t)(levels >> shift);
}

static void check_read(struct pin_checker *checker, const struct bus_event *event)
{
    struct message_state *message = &checker->message;
    const struct dimmer_info *info = dimmer_info(checker->chip.kind);
    const bool stored = message->pointer >= info->inputs && message->pointer < info->registers;
    if (!checker->pointer_known || message->doubtful) {
        message->certain = 0;
    } else if (stored && !has(checker->known, message->pointer)) {
        message->certain = 0;
        if (!message->shared) {
            /* It may have been written just before the pins were first seen. */
            predictor_note_write(&checker->predictor, event->time, message->pointer,
                                 checker->known);
            dimmer_poke(&checker->chip, message->pointer, event->byte);
            learn(checker, message->pointer);
        }
    } else if (message->shared) {
        message->certain &= (uint8_t)~message->byte; /* another device may pull a 1 low */
    }

    for (unsigned i = 0; message->pointer < info->inputs && i < LAST_DATA_BIT; i++)
        checker->core.counts.leds[LAST_DATA_BIT * message->pointer + i].inputs +=
            has(message->certain, i);
    ++*(message->certain ? &checker->core.counts.reads : &checker->core.counts.unchecked_reads);
    const uint8_t wrong = (event->byte ^ message->byte) & message->certain;
    if (wrong)
        report_finding(&checker->core, (struct finding){FINDING_READ, event->time, message->pointer,
                                                        event->byte ^ wrong, event->byte});
}

static void on_last_data_bit(struct pin_checker *checker, const struct bus_event *event)
{
    struct message_state *message = &checker->message;
    predictor_open_input(&checker->predictor, event->time);
    message->written = NO_REGISTER;
    message->ack_due = !message->addressed || (message->ours && !message->sending);
    if (!message->addressed)
        take_address(checker, event->byte);
    else if (message->sending)
        check_read(checker, event);
    else if (message->ours)
        take_data(checker, event);
}

static void on_ack_end(struct pin_checker *checker, const struct bus_event *event)
{
    struct message_state *message = &checker->message;
    message->addressed = true;
    if (checker->predictor.paused)
        update_outputs(checker, event->time);
    if (message->sending && !event->acked)
        leave_message(checker);
    else if (dimmer_state(&checker->chip) == DIMMER_READING)
        fetch(checker);
}

static void on_stall(struct pin_checker *checker, const struct bus_event *event)
{
    if (checker->chip.kind != DIMMER_PCA9632 || event->stall < MAY_TIME_OUT)
        return;
    if (event->stall > MUST_TIME_OUT) {
        dimmer_abandon(&checker->chip);
        checker->message.accepted = checker->message.sending = false;
        return;
    }
    checker->message.doubtful = true;
    checker->pointer_known &= !checker->message.sending;
}

static void on_stop(struct pin_checker *checker, uint64_t time)
{
    const bool resets = dimmer_state(&checker->chip) == DIMMER_RESET_ARMED;
    dimmer_stop(&checker->chip);
    if (resets)
        after_reset(checker);
    checker->trusted = checker->known;
    predictor_note_stop(&checker->predictor, time);
    update_outputs(checker, time);
}

/* Where a device's drive is seen, whoever sees it judges SDA in reset more closely. */
static void check_silence_in_reset(struct pin_checker *checker, const struct bus_event *event)
{
    if (event->kind == BUS_START)
        checker->wire.addressed = false;
    if (event->kind == BUS_RISE && event->rises == LAST_DATA_BIT)
        checker->wire.held = checker->in_reset;
    if (event->kind != BUS_RISE || event->rises != ACK_BIT)
        return;
    const bool address = !checker->wire.addressed;
    const bool own = address ? event->byte >> 1 == checker->chip.address : checker->wire.to_chip;
    checker->wire.addressed = true;
    checker->wire.to_chip = own && event->acked && !(address && event->byte & 1);
    if (!checker->wire.held || !checker->in_reset || checker->core.setup.sees_drive)
        return;
    checker->core.counts.messages_in_reset += address;
    checker->core.counts.answered[event->byte >> 1] |= address && event->acked;
    if (own && event->acked)
        report_finding(&checker->core,
                       (struct finding){FINDING_ACK_IN_RESET, event->time, event->byte, 0, 1});
}

static void on_event(void *context, const struct bus_event *event)
{
    struct pin_checker *checker = context;
    struct message_state *message = &checker->message;
    take_pins_before(checker, event->time);
    if (checker->in_reset) /* a START may come as the reset ends */
        take_pins_before(checker, event->time + 1);
    check_silence_in_reset(checker, event);
    if (checker->in_reset)
        return;
    catch_up(checker, event->time);
    on_stall(checker, event);

    const bool rise = event->kind == BUS_RISE;
    if (event->kind == BUS_START || event->kind == BUS_STOP)
        dimmer_note_condition(&checker->chip, event->rises);
    if (event->kind == BUS_START) {
        dimmer_start(&checker->chip);
        *message = (struct message_state){.written = NO_REGISTER};
    } else if (event->kind == BUS_STOP) {
        on_stop(checker, event->time);
    } else if (rise && event->rises == 1 && message->sending) {
        fetch_input(checker);
    } else if (rise && event->rises == LAST_DATA_BIT &&
               dimmer_state(&checker->chip) == DIMMER_WRITING) {
        foresee_write(checker, event);
    } else if (rise && event->rises == ACK_BIT && message->ack_due) {
        check_ack(checker, event);
    } else if (!rise && event->rises == LAST_DATA_BIT) {
        on_last_data_bit(checker, event);
    } else if (!rise && event->rises == ACK_BIT) {
        on_ack_end(checker, event);
    }
    pass_warnings(checker, event->time, false);
}

struct pin_checker *pin_checker_open(const struct pin_checker_setup *setup)
{
    struct pin_checker *checker = allocate(1, sizeof *checker);
    if (!dimmer_init(&checker->chip, setup->kind, setup->address, MODEL_HZ)) {
        free(checker);
        return NULL;
    }
    const double tick = (double)SECOND / dimmer_info(setup->kind)->oscillator_hz;
    const double off = tick * (double)setup->period_ppm / PPM_WHOLE;
    checker->core = (struct checker_core){
        .setup = *setup, .tick = tick, .shortest_tick = tick - off, .longest_tick = tick + off};
    checker->monitor = (struct bus_monitor){
        .spike = setup->spike, .hold = setup->hold, .tell = on_event, .context = checker};
    checker->pointer_known = !setup->unknown_state;
    checker->known = checker->trusted = setup->unknown_state ? 0 : ALL_REGISTERS;
    predictor_init(&checker->predictor, &checker->core, &checker->chip);
    return checker;
}

void pin_checker_set_sampling(struct pin_checker *checker, uint64_t period)
{
    checker->core.setup.resolution = checker->monitor.sampling = period;
}

static bool same_beside_bus(const struct pin_sample *a, const struct pin_sample *b)
{
    return a->in_reset == b->in_reset && a->visible == b->visible && a->low == b->low &&
           a->high == b->high && a->pulled == b->pulled;
}

void pin_checker_feed(struct pin_checker *checker, const struct pin_sample *pins)
{
    if (!checker->begun)
        update_outputs(checker, pins->time);
    if (!checker->begun || !same_beside_bus(pins, &checker->last)) {
        checker->queue =
            reserve(checker->queue, &checker->capacity, checker->queued + 1, sizeof *pins);
        checker->queue[checker->queued++] = checker->last = *pins;
    }
    checker->begun = true;
    bus_monitor_feed(&checker->monitor, pins->time, pins->scl, pins->sda);
    take_pins_before(checker, bus_monitor_horizon(&checker->monitor));
}

bool pin_checker_owns_bit(const struct pin_checker *checker)
{
    const struct message_state *const message = &checker->message;
    return checker->monitor.in_transfer &&
           (checker->monitor.frame.rises == ACK_BIT ? message->ack_due : message->sending);
}

struct pin_counts pin_checker_close(struct pin_checker *checker, uint64_t end)
{
    bus_monitor_finish(&checker->monitor);
    take_pins_before(checker, DIMMER_NEVER);
    predictor_finish(&checker->predictor, end);
    pass_warnings(checker, end, !(registers_of_mode(&checker->chip) & ~checker->known));

    checker->core.counts.ends_in_transfer = checker->monitor.in_transfer;
    const struct pin_counts counts = checker->core.counts;
    free(checker->queue);
    free(checker);
    return counts;
}
