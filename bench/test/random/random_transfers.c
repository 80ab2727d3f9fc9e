/* Whole transfers. A legal test tries each on copies of the chips before it writes it. */
#include "test/random/sequencer.h"

#define MAX_ITEMS 4

struct dry_run {
    bool legal;
    bool reads_a_wave; /* an INPUT register while an LED blinks */
    bool wakes;
};

static bool blinks(const struct dimmer *chip)
{
    for (unsigned led = 0; led < dimmer_info(chip->kind)->leds; led++)
        if (dimmer_pattern(chip, led).pwm.period > 1)
            return true;
    return false;
}

/* The general call and software reset addresses are not for groups. */
static bool has_reserved_group(const struct dimmer *chip)
{
    for (unsigned i = 0; chip->kind == DIMMER_PCA9632 && i < GROUP_ADDRESSES; i++) {
        const unsigned address = dimmer_peek(chip, AT_SUBADR1 + i) >> 1u;
        if (address == 0 || address == SOFTWARE_RESET_ADDRESS)
            return true;
    }
    return false;
}

static void try_on_copy(struct dimmer chip, const struct transfer *transfer, struct dry_run *found)
{
    const bool slept = is_asleep(&chip);
    dimmer_take_warnings(&chip, false);
    for (size_t i = 0; i < transfer->count; i++) {
        const struct message *const message = &transfer->messages[i];
        dimmer_start(&chip);
        const bool mine = dimmer_write(&chip, (uint8_t)(message->address << 1 | message->read));
        for (size_t byte = 0; mine && byte < message->length; byte++) {
            if (!message->read) {
                dimmer_write(&chip, message->data[byte]);
                continue;
            }
            found->reads_a_wave |=
                dimmer_pointer(&chip) < dimmer_info(chip.kind)->inputs && blinks(&chip);
            dimmer_read(&chip);
        }
    }
    /* These are likely slips, but the datasheets say what they do. */
    const unsigned defined = 1u << DIMMER_REGISTER_OVERWRITTEN | 1u << DIMMER_READ_ONLY_WRITTEN;
    found->legal &= !(dimmer_take_warnings(&chip, false) & ~defined) && !has_reserved_group(&chip);
    found->wakes |= slept && !is_asleep(&chip);
}

void write_transfer(struct sequencer *sequencer, struct item *items, size_t count)
{
    struct message messages[MAX_ITEMS];
    for (size_t i = 0; i < count; i++)
        messages[i] =
            (struct message){items[i].data, items[i].length, items[i].address, items[i].read};
    const struct transfer transfer = {messages, count};

    struct dry_run found = {.legal = true};
    for (size_t i = 0; sequencer->legal && i < sequencer->builder.sim.count; i++)
        try_on_copy(sequencer->builder.sim.chips[i].model.chip, &transfer, &found);
    if (!found.legal)
        return;
    WRITE_STEP(sequencer, .kind = STEP_TRANSFER, .transfer = transfer,
               .checked = !found.reads_a_wave);
    if (found.wakes)
        wait_for(sequencer, WAKE_TIME);
}
