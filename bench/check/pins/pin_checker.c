#include "check/pins/pin_checker.h"

#include "base/memory.h"
#include "base/units.h"
#include "check/pins/bus_monitor.h"
#include "check/pins/led_predictor.h"
#include "check/pins/register_roles.h"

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
struct message {
    bool addressed; /* the address byte has passed */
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

struct tolerant {
    struct judge judge;
    struct dimmer chip;
    struct decoder decoder;
    struct outputs outputs;
    struct message message;
    uint64_t clocks;
    uint16_t known;   /* registers whose values are known */
    uint16_t trusted; /* those of them that have surely reached the outputs */
    bool pointer_known, in_reset, begun;
    /* Pins wait here until the decoder has told everything that came before them. */
    struct tolerant_pins *queue, last;
    size_t queued, capacity;
};

struct tolerant_setup tolerant_defaults(enum dimmer_kind kind, uint8_t address)
{
    return (struct tolerant_setup){.kind = kind,
                                   .address = address,
                                   .period_ppm = 30 * PPM_PER_PERCENT,
                                   .duty_ppm = PPM_PER_PERCENT / 10,
                                   .latency = 5 * US,
                                   .spike = 50 * NS,
                                   .hold = dimmer_info(kind)->hold_ns * NS};
}

static void catch_up(struct tolerant *checker, uint64_t time)
{
    const uint64_t clocks = time / MODEL_PERIOD;
    if (clocks > checker->clocks) {
        dimmer_advance(&checker->chip, clocks - checker->clocks);
        checker->clocks = clocks;
    }
}

static void pass_warnings(struct tolerant *checker, uint64_t time, bool run_ends)
{
    const struct tolerant_setup *setup = &checker->judge.setup;
    const unsigned warnings = dimmer_take_warnings(&checker->chip, run_ends);
    for (unsigned warning = 0; warnings >> warning && setup->warned; warning++)
        if (has(warnings, warning))
            setup->warned(setup->context, time, (enum dimmer_warning)warning);
}

static void update_outputs(struct tolerant *checker, uint64_t time)
{
    dimmer_advance(&checker->chip, MODEL_PIPELINE);
    outputs_update(&checker->outputs, time, checker->trusted);
}

static void after_reset(struct tolerant *checker)
{
    checker->known = checker->trusted = ALL_REGISTERS;
    checker->pointer_known = true;
    outputs_note_reset(&checker->outputs);
}

static void leave_message(struct tolerant *checker)
{
    dimmer_abandon(&checker->chip);
    checker->message = (struct message){.addressed = true, .written = NO_REGISTER};
}

static void take_pins(struct tolerant *checker, const struct tolerant_pins *pins)
{
    if (pins->in_reset && !checker->in_reset) {
        catch_up(checker, pins->time);
        leave_message(checker);
        dimmer_reset(&checker->chip);
        after_reset(checker);
        update_outputs(checker, pins->time);
    }
    checker->in_reset = pins->in_reset;
    outputs_see(&checker->outputs, pins);
}

static void take_pins_before(struct tolerant *checker, uint64_t time)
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
static void learn(struct tolerant *checker, unsigned pointer)
{
    if (!has(checker->known, pointer))
        dimmer_advance(&checker->chip, LONG_AGO);
    checker->known |= bit(pointer);
}

static void take_address(struct tolerant *checker, uint8_t byte)
{
    struct message *message = &checker->message;
    const bool own = byte >> 1 == checker->chip.address;
    message->unsure = !own && registers_of_address(&checker->chip, byte >> 1) & ~checker->known;
    if (message->unsure)
        dimmer_abandon(&checker->chip);
    message->accepted = dimmer_write(&checker->chip, byte);
    message->ours = message->accepted;
    message->shared = message->unsure || (!own && !checker->judge.setup.alone);
    ++*(message->ours ? &checker->judge.counts.messages : &checker->judge.counts.other_messages);
}

/* The chip may or may not be taking part in this message. */
static void lose_track(struct tolerant *checker, const struct decoded *address)
{
    checker->pointer_known = false;
    if (address->byte & 1)
        return;
    checker->known = checker->trusted = 0;
    update_outputs(checker, address->time);
}

/* A device may store a byte as soon as it has the last bit. */
static void foresee_write(struct tolerant *checker, const struct decoded *event)
{
    struct dimmer after = checker->chip;
    dimmer_write(&after, event->byte);
    dimmer_advance(&after, MODEL_PIPELINE);
    outputs_foresee(&checker->outputs, event->time, &after);
}

static void take_data(struct tolerant *checker, const struct decoded *event)
{
    struct message *message = &checker->message;
    const enum dimmer_state state = dimmer_state(&checker->chip);
    if (state == DIMMER_WRITING) {
        message->written = dimmer_pointer(&checker->chip);
        outputs_note_write(&checker->outputs, event->time, message->written, checker->known);
    }
    message->accepted = dimmer_write(&checker->chip, event->byte);
    checker->pointer_known |= state == DIMMER_CONTROL && message->accepted;
    if (state != DIMMER_WRITING)
        return;
    learn(checker, message->written);
    dimmer_advance(&checker->chip, MODEL_PIPELINE);
    outputs_pause(&checker->outputs, event->time, checker->trusted);
}

static void judge_ack(struct tolerant *checker, const struct decoded *event)
{
    struct message *message = &checker->message;
    const bool expected = message->accepted;
    const bool certain = expected ? !message->doubtful : !message->shared;
    checker->judge.counts.acks += certain;
    if (!message->addressed && event->acked)
        checker->judge.counts.answered[event->byte >> 1] = true;
    if (message->unsure && event->acked)
        lose_track(checker, event);
    if (certain && event->acked != expected)
        judge_report(&checker->judge,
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

static void fetch(struct tolerant *checker)
{
    struct message *message = &checker->message;
    message->sending = true;
    message->pointer = dimmer_pointer(&checker->chip);
    message->byte = dimmer_read(&checker->chip);
    if (!checker->pointer_known)
        dimmer_take_warnings(&checker->chip, false);
    message->certain = UINT8_MAX;
}

static void fetch_input(struct tolerant *checker)
{
    struct message *message = &checker->message;
    if (message->pointer >= dimmer_info(checker->chip.kind)->inputs)
        return;
    uint16_t levels;
    const unsigned shift = LAST_DATA_BIT * message->pointer;
    message->certain = (uint8_t)(outputs_input(&checker->outputs, &levels) >> shift);
    message->byte = (uint8_t)(levels >> shift);
}

static void judge_read(struct tolerant *checker, const struct decoded *event)
{
    struct message *message = &checker->message;
    const struct dimmer_info *info = dimmer_info(checker->chip.kind);
    const bool stored = message->pointer >= info->inputs && message->pointer < info->registers;
    if (!checker->pointer_known || message->doubtful) {
        message->certain = 0;
    } else if (stored && !has(checker->known, message->pointer)) {
        message->certain = 0;
        if (!message->shared) {
            /* It may have been written just before the pins were first seen. */
            outputs_note_write(&checker->outputs, event->time, message->pointer, checker->known);
            dimmer_poke(&checker->chip, message->pointer, event->byte);
            learn(checker, message->pointer);
        }
    } else if (message->shared) {
        message->certain &= (uint8_t)~message->byte; /* another device may pull a 1 low */
    }

    ++*(message->certain ? &checker->judge.counts.reads : &checker->judge.counts.unchecked_reads);
    const uint8_t wrong = (event->byte ^ message->byte) & message->certain;
    if (wrong)
        judge_report(&checker->judge, (struct finding){FINDING_READ, event->time, message->pointer,
                                                       event->byte ^ wrong, event->byte});
}

static void on_last_data_bit(struct tolerant *checker, const struct decoded *event)
{
    struct message *message = &checker->message;
    outputs_open_input(&checker->outputs, event->time);
    message->written = NO_REGISTER;
    message->ack_due = !message->addressed || (message->ours && !message->sending);
    if (!message->addressed)
        take_address(checker, event->byte);
    else if (message->sending)
        judge_read(checker, event);
    else if (message->ours)
        take_data(checker, event);
}

static void on_ack_end(struct tolerant *checker, const struct decoded *event)
{
    struct message *message = &checker->message;
    message->addressed = true;
    if (checker->outputs.paused)
        update_outputs(checker, event->time);
    if (message->sending && !event->acked)
        leave_message(checker);
    else if (dimmer_state(&checker->chip) == DIMMER_READING)
        fetch(checker);
}

static void on_stall(struct tolerant *checker, const struct decoded *event)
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

static void on_stop(struct tolerant *checker, uint64_t time)
{
    const bool resets = dimmer_state(&checker->chip) == DIMMER_RESET_ARMED;
    dimmer_stop(&checker->chip);
    if (resets)
        after_reset(checker);
    checker->trusted = checker->known;
    outputs_note_stop(&checker->outputs, time);
    update_outputs(checker, time);
}

static void on_event(void *context, const struct decoded *event)
{
    struct tolerant *checker = context;
    struct message *message = &checker->message;
    take_pins_before(checker, event->time);
    if (checker->in_reset) /* a START may come as the reset ends */
        take_pins_before(checker, event->time + 1);
    if (checker->in_reset)
        return;
    catch_up(checker, event->time);
    on_stall(checker, event);

    const bool rise = event->kind == DECODED_RISE;
    if (event->kind == DECODED_START) {
        dimmer_start(&checker->chip);
        *message = (struct message){.written = NO_REGISTER};
    } else if (event->kind == DECODED_STOP) {
        on_stop(checker, event->time);
    } else if (rise && event->rises == 1 && message->sending) {
        fetch_input(checker);
    } else if (rise && event->rises == LAST_DATA_BIT &&
               dimmer_state(&checker->chip) == DIMMER_WRITING) {
        foresee_write(checker, event);
    } else if (rise && event->rises == ACK_BIT && message->ack_due) {
        judge_ack(checker, event);
    } else if (!rise && event->rises == LAST_DATA_BIT) {
        on_last_data_bit(checker, event);
    } else if (!rise && event->rises == ACK_BIT) {
        on_ack_end(checker, event);
    }
    pass_warnings(checker, event->time, false);
}

struct tolerant *tolerant_open(const struct tolerant_setup *setup)
{
    struct tolerant *checker = allocate(1, sizeof *checker);
    if (!dimmer_init(&checker->chip, setup->kind, setup->address, MODEL_HZ)) {
        free(checker);
        return NULL;
    }
    const double tick = (double)SECOND / dimmer_info(setup->kind)->oscillator_hz;
    const double off = tick * (double)setup->period_ppm / PPM_WHOLE;
    checker->judge = (struct judge){
        .setup = *setup, .tick = tick, .shortest_tick = tick - off, .longest_tick = tick + off};
    checker->decoder = (struct decoder){
        .spike = setup->spike, .hold = setup->hold, .tell = on_event, .context = checker};
    checker->pointer_known = !setup->unknown_state;
    checker->known = checker->trusted = setup->unknown_state ? 0 : ALL_REGISTERS;
    outputs_init(&checker->outputs, &checker->judge, &checker->chip);
    return checker;
}

void tolerant_set_sampling(struct tolerant *checker, uint64_t period)
{
    checker->judge.setup.resolution = checker->decoder.sampling = period;
}

static bool same_beside_bus(const struct tolerant_pins *a, const struct tolerant_pins *b)
{
    return a->in_reset == b->in_reset && a->visible == b->visible && a->low == b->low &&
           a->high == b->high && a->pulled == b->pulled;
}

void tolerant_feed(struct tolerant *checker, const struct tolerant_pins *pins)
{
    if (!checker->begun)
        update_outputs(checker, pins->time);
    if (!checker->begun || !same_beside_bus(pins, &checker->last)) {
        checker->queue =
            reserve(checker->queue, &checker->capacity, checker->queued + 1, sizeof *pins);
        checker->queue[checker->queued++] = checker->last = *pins;
    }
    checker->begun = true;
    decoder_feed(&checker->decoder, pins->time, pins->scl, pins->sda);
    take_pins_before(checker, decoder_horizon(&checker->decoder));
}

struct tolerant_counts tolerant_close(struct tolerant *checker, uint64_t end)
{
    decoder_finish(&checker->decoder);
    take_pins_before(checker, DIMMER_NEVER);
    outputs_finish(&checker->outputs, end);
    pass_warnings(checker, end, !(registers_of_mode(&checker->chip) & ~checker->known));

    const struct tolerant_counts counts = checker->judge.counts;
    free(checker->queue);
    free(checker);
    return counts;
}
