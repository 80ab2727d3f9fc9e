/* Whatever the writer is given, the reader gives back. */
#include "test.h"

#include "base/memory.h"
#include "test/random/rng.h"
#include "test/script/script_reader.h"
#include "test/script/script_writer.h"

#include <stdlib.h>
#include <string.h>

enum { SCRIPTS = 200, STEPS = 60, MESSAGES = 3, BYTES = 5 };

/* A step, with what it points at. */
struct drawn {
    struct step step;
    struct message messages[MESSAGES];
    uint8_t data[MESSAGES][BYTES];
    char bits[20];
};

static const struct chip_list chips = {
    {{DIMMER_PCA9632, 0x61}, {DIMMER_PCA9531, 0x67}, {DIMMER_CAT9532, 0x60}}, 3};

/* From 1 ps to 1 s, in every unit. */
static uint64_t draw_time(struct rng *rng)
{
    return 1 + (below(rng, SECOND) >> below(rng, 40));
}

static void draw_transfer(struct drawn *drawn, struct rng *rng)
{
    struct step *const step = &drawn->step;
    step->transfer = (struct transfer){drawn->messages, between(rng, 1, MESSAGES)};
    step->ack = !one_in(rng, 4);
    const bool checks = step->ack && one_in(rng, 2);
    for (size_t i = 0; i < step->transfer.count; i++) {
        struct message *const message = &drawn->messages[i];
        *message =
            (struct message){drawn->data[i], (uint16_t)below(rng, BYTES + 1),
                             (uint8_t)(one_in(rng, 2) ? 0x60 : below(rng, 128)), one_in(rng, 2)};
        step->checked |= checks && message->read && message->length;
        for (size_t byte = 0; (checks || !message->read) && byte < message->length; byte++)
            message->data[byte] = (uint8_t)rng_next(rng);
    }
}

static void draw_timing(struct step *step, struct rng *rng)
{
    if (one_in(rng, 2)) {
        step->speed = between(rng, 1, 3400000);
        step->timing = bus_timing_at(step->speed);
        return;
    }
    step->timing = (struct bus_timing){
        .low = draw_time(rng), .high = draw_time(rng), .fall = draw_time(rng) - 1};
    step->timing.hold = below(rng, step->timing.low + step->timing.fall);
}

static void draw_pin(struct step *step, struct rng *rng)
{
    step->chip = (uint8_t)below(rng, chips.count);
    step->led = (uint8_t)below(rng, dimmer_info(chips.at[step->chip].kind)->leds);
}

static void draw_measure(struct step *step, struct rng *rng)
{
    draw_pin(step, rng);
    step->time = draw_time(rng);
    for (enum quantity q = 0; q < QUANTITIES; q++)
        if ((step->wanted.present[q] = one_in(rng, 2)))
            step->wanted.value[q] = is_share(q) ? between(rng, 0, PPM_WHOLE) : draw_time(rng);
}

static void draw_step(struct drawn *drawn, enum step_kind kind, struct rng *rng)
{
    struct step *const step = &drawn->step;
    step->kind = kind;
    switch (kind) {
    case STEP_TRANSFER:
        draw_transfer(drawn, rng);
        break;
    case STEP_SEND:
    case STEP_RECV:
        step->ack = one_in(rng, 2);
        step->checked = kind == STEP_RECV && one_in(rng, 2);
        step->byte = kind == STEP_SEND || step->checked ? (uint8_t)rng_next(rng) : 0;
        break;
    case STEP_BITS:
        step->bits = drawn->bits;
        for (size_t i = between(rng, 1, sizeof drawn->bits - 1); i--;)
            drawn->bits[i] = one_in(rng, 2) ? '0' : '1';
        break;
    case STEP_SCL:
    case STEP_SDA:
        step->level = one_in(rng, 2);
        break;
    case STEP_TIMING:
        draw_timing(step, rng);
        break;
    case STEP_WAIT:
    case STEP_RESET:
        step->time = draw_time(rng) - 1;
        break;
    case STEP_PULL:
    case STEP_RELEASE:
    case STEP_EXPECT_LED:
        draw_pin(step, rng);
        step->drive =
            (enum dimmer_drive)(kind == STEP_EXPECT_LED ? below(rng, DIMMER_HIGH + 1) : 0);
        break;
    case STEP_EXPECT_SDA:
        step->chip = (uint8_t)(one_in(rng, 2) ? ANY_CHIP : below(rng, chips.count));
        step->drive = one_in(rng, 2) ? DIMMER_LOW : DIMMER_RELEASED;
        break;
    case STEP_MEASURE:
        draw_measure(step, rng);
        break;
    case STEP_JUDGE:
        step->allowance = (struct allowance){below(rng, MAX_PERIOD_PPM), draw_time(rng),
                                             one_in(rng, 2) ? draw_time(rng) : 0};
        break;
    case STEP_START:
    case STEP_STOP:
        break;
    }
}

static void assert_same_step(const struct step *read, const struct step *written)
{
    assert_int_equal(read->kind, written->kind);
    assert_true(read->checked == written->checked && read->ack == written->ack);
    assert_true(read->chip == written->chip && read->led == written->led);
    assert_int_equal(read->time, written->time);
    if (read->kind == STEP_BITS)
        assert_string_equal(read->bits, written->bits);
    else if (read->kind == STEP_TRANSFER)
        assert_int_equal(read->transfer.count, written->transfer.count);
    else /* the whole union, whose unused bytes are 0 on both sides */
        assert_memory_equal(&read->byte, &written->byte,
                            sizeof *read - offsetof(struct step, byte));
    for (size_t i = 0; read->kind == STEP_TRANSFER && i < read->transfer.count; i++) {
        const struct message *const a = &read->transfer.messages[i], *const b = &written->transfer
                                                                                     .messages[i];
        assert_true(a->address == b->address && a->read == b->read && a->length == b->length);
        assert_memory_equal(a->data, b->data, a->length);
    }
}

TEST(ScriptWriter, WhatItWritesReadsBackTheSame)
{
    struct rng rng = {1};
    for (size_t round = 0; round < SCRIPTS; round++) {
        struct drawn *const drawn = allocate(STEPS, sizeof *drawn);
        char *text;
        size_t size;
        FILE *const out = text_stream(&text, &size);
        script_write_chips(out, &chips);
        for (size_t i = 0; i < STEPS; i++) {
            draw_step(&drawn[i], (enum step_kind)below(&rng, i ? STEP_JUDGE : STEP_JUDGE + 1),
                      &rng);
            script_write(out, &chips, &drawn[i].step, one_in(&rng, 4) ? "r1 = 0x00" : NULL);
        }
        fclose(out);

        struct script script;
        struct error error;
        if (!script_parse(&script, "written", text, &error))
            fail_msg("%s\n%s", error.text, text);
        assert_int_equal(script.chips.count, chips.count);
        for (size_t i = 0; i < chips.count; i++)
            assert_string_equal(chip_name(script.chips.at[i]).text, chip_name(chips.at[i]).text);
        assert_int_equal(script.count, STEPS);
        for (size_t i = 0; i < STEPS; i++)
            assert_same_step(&script.steps[i], &drawn[i].step);
        script_free(&script);
        free(text);
        free(drawn);
    }
}
