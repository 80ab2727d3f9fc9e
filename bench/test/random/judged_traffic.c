/* Random legal traffic, steered clear of all that the datasheets leave to the designer. */
#include "test/random/random_test.h"

#include "base/memory.h"
#include "sim/datasheet.h"
#include "test/script/script_reader.h"
#include "test/script/script_writer.h"

#include <stdlib.h>
#include <string.h>

#define MODEL_HZ   12000000u
#define READY_TIME (100 * US) /* no datasheet says how soon a chip is ready after power-on */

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
    return pointer == AT_GRPFREQ && value == LAST_FAST_GRPFREQ ? 0 : value;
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
static void put_transfer(FILE *out, struct dimmer *chip, struct transfer transfer)
{
    const bool accepted = play_on_model(chip, &transfer);
    dimmer_stop(chip);
    SCRIPT_WRITE(out, .kind = STEP_TRANSFER, .transfer = transfer, .ack = accepted);
}

/* What a PCA9632's LEDs do in sleep is a choice. The control register is left as reset has it. */
static void wake(FILE *out, struct dimmer *chip)
{
    struct message mode1 = {(uint8_t[]){0x80, 0x01}, 2, chip->address, false};
    SCRIPT_WRITE(out, .kind = STEP_WAIT, .time = READY_TIME);
    for (; mode1.length; mode1.length--)
        put_transfer(out, chip, (struct transfer){&mode1, 1});
    SCRIPT_WRITE(out, .kind = STEP_WAIT, .time = WAKE_TIME);
}

char *judged_script(char *legal, const struct random_test *test)
{
    struct script script;
    struct error error;
    struct dimmer chip;
    if (!script_parse(&script, "", legal, &error))
        abort();
    dimmer_init(&chip, script.chips.at[0].kind, script.chips.at[0].address, MODEL_HZ);
    struct allowance allowance =
        test->allowance ? *test->allowance : datasheet_allowance(chip.kind);
    allowance.period_ppm = least(allowance.period_ppm + LOOSE_PERIOD_PPM, MAX_PERIOD_PPM);

    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fprintf(out, "%.*s\n", (int)strcspn(legal, "\n"), legal);
    script_write_chips(out, &script.chips);
    SCRIPT_WRITE(out, .kind = STEP_JUDGE, .allowance = allowance);
    SCRIPT_WRITE(out, .kind = STEP_WAIT, .time = READY_TIME);
    for (const struct step *step = script.steps; step < script.steps + script.count; step++) {
        if (is_asleep(&chip))
            wake(out, &chip);
        if (step->kind == STEP_TRANSFER)
            put_transfer(out, &chip, step->transfer);
        else
            script_write(out, &script.chips, step, NULL);
        if (step->kind == STEP_RESET)
            dimmer_reset(&chip);
    }
    fclose(out);
    script_free(&script);
    free(legal);
    return text;
}
