#include "flows/linux/real_bus_player.h"

#include "flows/linux/i2cdev.h"
#include "test/transfer_check.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>

#define CLOCKS_A_BYTE (9 * (CLK_HZ / DEFAULT_BUS_HZ))
#define LEDS_AN_INPUT 8

struct player {
    const struct real_bus *bus;
    struct real_bus_result *result;
    struct error *error;
    struct dimmer models[MAX_CHIPS];
    size_t count;
};

static bool is_skipped(enum step_kind kind)
{
    return kind == STEP_TIMING || kind == STEP_EXPECT_LED || kind == STEP_EXPECT_SDA ||
           kind == STEP_MEASURE || kind == STEP_JUDGE;
}

static bool fits_linux(const struct transfer *transfer)
{
    for (size_t i = 0; i < transfer->count; i++) {
        const struct message *const message = &transfer->messages[i];
        if (message->length > I2CDEV_MAX_LENGTH || (message->read && !message->length))
            return false;
    }
    return true;
}

bool real_bus_can_play(const struct script *script, FILE *out)
{
    unsigned told = 0;
    bool possible = true, has_transfer = false;
    for (const struct step *step = script->steps; step < script->steps + script->count; step++) {
        const bool is_transfer = step->kind == STEP_TRANSFER;
        has_transfer |= is_transfer;
        if (told >> step->kind & 1 || step->kind == STEP_WAIT ||
            (is_transfer && fits_linux(&step->transfer)))
            continue;
        told |= 1u << step->kind;
        possible &= is_skipped(step->kind);
        fprintf(out, "%s:%u: ", script->path, step->line);
        if (is_transfer)
            fprintf(out, "a real bus cannot do an empty read, or a message of over %d bytes\n",
                    I2CDEV_MAX_LENGTH);
        else if (is_skipped(step->kind))
            fprintf(out, "warning: a real bus cannot do '%s': skipping such lines\n", step->text);
        else
            fprintf(out, "a real bus cannot do '%s': it takes only whole transfers\n", step->text);
    }
    if (possible && !has_transfer)
        fprintf(out, "%s: the script has no transfer to play on a real bus\n", script->path);
    return possible && has_transfer;
}

static void advance_models(struct player *player, uint64_t clocks)
{
    for (size_t i = 0; i < player->count; i++)
        dimmer_advance(&player->models[i], clocks);
}

static bool write_models(struct player *player, uint8_t byte)
{
    bool acknowledged = false;
    for (size_t i = 0; i < player->count; i++)
        acknowledged |= dimmer_write(&player->models[i], byte);
    advance_models(player, CLOCKS_A_BYTE);
    return acknowledged;
}

/* The bits of the next byte read that follow a blinking pin, whose phase is not known. */
static uint8_t unknown_bits(const struct dimmer *model)
{
    const unsigned pointer = dimmer_pointer(model);
    unsigned bits = 0;
    if (dimmer_state(model) != DIMMER_READING || pointer >= dimmer_info(model->kind)->inputs)
        return 0;
    for (unsigned bit = 0; bit < LEDS_AN_INPUT; bit++) {
        const struct dimmer_wave wave = dimmer_pattern(model, pointer * LEDS_AN_INPUT + bit).pwm;
        bits |= (unsigned)(wave.on && wave.on < wave.period) << bit;
    }
    return (uint8_t)bits;
}

static uint8_t read_models(struct player *player, uint8_t real)
{
    uint8_t byte = UINT8_MAX, unknown = 0;
    for (size_t i = 0; i < player->count; i++) {
        unknown |= unknown_bits(&player->models[i]);
        byte &= dimmer_read(&player->models[i]);
    }
    advance_models(player, CLOCKS_A_BYTE);
    return (uint8_t)((byte & ~unknown) | (real & unknown));
}

/* Fills in the reads of `wanted`, taking from `real` what the models cannot know. */
static bool ask_models(struct player *player, const struct transfer *wanted,
                       const struct transfer *real)
{
    bool accepted = true;
    for (size_t i = 0; accepted && i < wanted->count; i++) {
        const struct message *const message = &wanted->messages[i];
        for (size_t chip = 0; chip < player->count; chip++)
            dimmer_start(&player->models[chip]);
        accepted = write_models(player, (uint8_t)(message->address << 1 | message->read));
        for (size_t byte = 0; accepted && byte < message->length; byte++) {
            if (message->read)
                message->data[byte] = read_models(player, real->messages[i].data[byte]);
            else
                accepted = write_models(player, message->data[byte]);
        }
    }
    for (size_t chip = 0; chip < player->count; chip++)
        dimmer_stop(&player->models[chip]);
    return accepted;
}

static bool compare(struct player *player, const struct transfer *real, bool accepted)
{
    struct step model = {.checked = true, .transfer = answer_prepare(real)};
    model.ack = ask_models(player, &model.transfer, real);
    const bool same = accepted ? answer_check(&model, real, NULL, &player->result->cause)
                               : !model.ack || FAIL(&player->result->cause,
                                                    "a byte was refused, expected only ACKs");
    free(model.transfer.messages);
    return same;
}

/* Unless `results` is NULL, what was read goes there. */
static bool play_transfer(struct player *player, const struct transfer *transfer, FILE *results)
{
    const struct transfer real = answer_prepare(transfer);
    bool accepted;
    const bool played = real_bus_transfer(player->bus, &real, &accepted, player->error);
    player->result->differs = played && !compare(player, &real, accepted);
    if (played && accepted && results)
        answer_print(results, &real);
    free(real.messages);
    return played;
}

/* From the last register down, so that a PCA9632 turns its LEDs off before it sleeps. */
static bool preset_chip(struct player *player, struct dimmer fresh)
{
    const struct dimmer_info *const info = dimmer_info(fresh.kind);
    uint8_t bytes[2];
    struct message message = {bytes, sizeof bytes, fresh.address, false};
    const struct transfer transfer = {&message, 1};
    for (uint8_t pointer = info->registers; pointer-- > info->inputs;) {
        bytes[0] = pointer;
        bytes[1] = dimmer_peek(&fresh, pointer);
        const bool played = play_transfer(player, &transfer, NULL);
        if (!played || player->result->differs)
            return played;
    }
    bytes[0] = dimmer_control(&fresh);
    message.length = 1;
    return play_transfer(player, &transfer, NULL);
}

static void pass_time(struct player *player, uint64_t ps)
{
    struct timespec left = {(time_t)(ps / SECOND), (long)(ps % SECOND / NS)};
    while (nanosleep(&left, &left) && errno == EINTR)
        continue;
    advance_models(player, (uint64_t)((__uint128_t)ps * CLK_HZ / SECOND));
}

static bool addresses_are_free(const struct real_bus *bus, const struct script *script,
                               struct error *error)
{
    bool used[MAX_ADDRESS + 1] = {false};
    for (size_t i = 0; i < script->chips.count; i++)
        used[script->chips.at[i].address] = true;
    for (const struct step *step = script->steps; step < script->steps + script->count; step++)
        for (size_t i = 0; step->kind == STEP_TRANSFER && i < step->transfer.count; i++)
            used[step->transfer.messages[i].address] = true;
    for (uint8_t address = 0; address <= MAX_ADDRESS; address++)
        if (used[address] && !real_bus_is_free(bus, address, error))
            return false;
    return true;
}

bool real_bus_play(const struct real_bus *bus, const struct script *script, bool preset,
                   FILE *results, struct real_bus_result *result, struct error *error)
{
    struct player player = {bus, result, error, .count = script->chips.count};
    *result = (struct real_bus_result){0};
    for (size_t i = 0; i < player.count; i++)
        dimmer_init(&player.models[i], script->chips.at[i].kind, script->chips.at[i].address,
                    CLK_HZ);

    bool usable = addresses_are_free(bus, script, error);
    for (size_t i = 0; usable && preset && !result->differs && i < player.count; i++)
        usable = preset_chip(&player, player.models[i]);
    for (size_t i = 0; usable && !result->differs && i < script->count; i++) {
        const struct step *const step = result->step = &script->steps[i];
        if (step->kind == STEP_WAIT || step->kind == STEP_MEASURE)
            pass_time(&player, step->time);
        if (step->kind != STEP_TRANSFER)
            continue;
        result->transfers++;
        usable = play_transfer(&player, &step->transfer, step->checked ? NULL : results);
        if (!usable)
            error_locate(error, script->path, step->line);
    }
    return usable;
}
