/* Random legal traffic, steered clear of all that the datasheets leave to the designer. */
#include "flows/conform/checks/sequence.h"

#include "check/test_plan.h"
#include "test/random/random_test.h"
#include "test/script/script_reader.h"

#include <stdlib.h>

#define RANDOM_SCRIPTS     24
#define FAST_AND_SLOW_FREQ 3

const struct requirement random_traffic = {
    .id = "random-traffic",
    .text = "Random legal traffic is answered as the datasheet says.",
    .topic = "Everything together",
    .sections = {"All", "All", "All", "All"},
};

/* `waiting`: this transfer has written a register that may be waiting for its STOP. */
static uint8_t plain_value(const struct dimmer *chip, uint8_t value, bool *waiting)
{
    const unsigned pointer = dimmer_pointer(chip);
    const unsigned kept = *waiting ? OCH_BIT : 0, mode2 = dimmer_peek(chip, AT_MODE2);
    *waiting |= pointer >= AT_PWM0 && pointer <= AT_LEDOUT;
    if (pointer == AT_MODE1)
        return value & (uint8_t)~SLEEP_BIT;
    if (pointer == AT_MODE2)
        return (uint8_t)((value & ~(kept | 0x03)) | (mode2 & kept) | 0x01);
    return pointer == AT_GRPFREQ && value == FAST_AND_SLOW_FREQ ? 0 : value;
}

/* Plays the transfer on the model, and returns whether every byte was acknowledged. */
static bool play_on_model(struct dimmer *chip, struct transfer *transfer)
{
    bool accepted = true, waiting = false;
    for (size_t i = 0; accepted && i < transfer->count; i++) {
        const struct message *const message = &transfer->messages[i];
        const struct dimmer before = *chip;
        dimmer_start(chip);
        accepted = dimmer_write(chip, (uint8_t)(message->address << 1 | message->read));
        if (i && dimmer_state(chip) != DIMMER_CONTROL && dimmer_state(chip) != DIMMER_READING) {
            /* Whether a STOP after another's address shows this chip's writes is a choice. */
            *chip = before;
            transfer->count = i;
            return true;
        }
        for (uint8_t *byte = message->data; accepted && byte < message->data + message->length;
             byte++) {
            if (chip->kind == DIMMER_PCA9632 && dimmer_state(chip) == DIMMER_WRITING)
                *byte = plain_value(chip, *byte, &waiting);
            if (message->read)
                dimmer_read(chip);
            else
                accepted = dimmer_write(chip, *byte);
        }
        /* So is what a repeated START does to a software reset. */
        if (message->address == SOFTWARE_RESET_ADDRESS)
            transfer->count = i + 1;
    }
    return accepted;
}

/* The judge checks the bytes that are read. */
static void put_transfer(struct sequence *seq, struct dimmer *chip, struct transfer transfer)
{
    const bool accepted = play_on_model(chip, &transfer);
    dimmer_stop(chip);
    SCRIPT_WRITE(seq->out, .kind = STEP_TRANSFER, .transfer = transfer, .ack = accepted);
}

/* What a PCA9632's LEDs do in sleep is a choice, and nothing says how soon it is ready. */
static void keep_awake(struct sequence *seq, struct dimmer *chip)
{
    if (!seq->pca9632 || !(dimmer_peek(chip, AT_MODE1) & SLEEP_BIT))
        return;
    emit(seq, "wait 100us\nw2@ 0x80 0x01\nw1@ 0x80\nwait 500us");
    dimmer_poke(chip, AT_MODE1, 0x01);
}

static void put_traffic(struct sequence *seq)
{
    const struct chip_list chips = {{seq->config->chip}, 1};
    char *const text = random_script(
        &(struct random_test){seq->config->seed, seq->config->chip.kind, seq->part, true, &chips});
    struct script script;
    struct error error;
    struct dimmer chip;
    if (!script_parse(&script, random_traffic.id, text, &error))
        abort();
    dimmer_init(&chip, seq->config->chip.kind, seq->address, CLK_HZ);

    check_pins(seq);
    seq->allowance.latency = seq->config->latency;
    seq->allowance.valid = valid_time(seq);
    for (const struct step *step = script.steps; step < script.steps + script.count; step++) {
        keep_awake(seq, &chip);
        if (step->kind == STEP_TRANSFER)
            put_transfer(seq, &chip, step->transfer);
        else
            script_write(seq->out, &chips, step, NULL);
        if (step->kind == STEP_RESET)
            dimmer_reset(&chip);
    }
    script_free(&script);
    free(text);
}

const struct check traffic_checks[] = {{"random-traffic", put_traffic, RANDOM_SCRIPTS}, {0}};
