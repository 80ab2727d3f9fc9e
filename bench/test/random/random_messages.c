/* Addresses, control bytes and data, weighted towards the corners. */
#include "test/random/sequencer.h"

enum { SHORT_BYTES = 4, INCREMENT_953X = 0x10, INCREMENT_ALL = 0x80 };

static bool is_pca9632(const struct sequencer *sequencer)
{
    return target(sequencer)->kind == DIMMER_PCA9632;
}

static uint8_t any_byte(struct sequencer *sequencer)
{
    return (uint8_t)rng_next(&sequencer->rng);
}

static uint8_t flip_a_bit(struct sequencer *sequencer, uint8_t value, unsigned bits)
{
    return (uint8_t)(value ^ 1u << below(&sequencer->rng, bits));
}

uint8_t draw_value(struct sequencer *sequencer)
{
    static const uint8_t corners[] = {0x00, 0x01, 0x02, 0x03, 0x04, 0x7f, 0x80, 0xfe, 0xff};
    return one_in(&sequencer->rng, 3) ? PICK(&sequencer->rng, corners) : any_byte(sequencer);
}

static uint8_t draw_address(struct sequencer *sequencer)
{
    static const uint8_t reserved[] = {0x00, SOFTWARE_RESET_ADDRESS, 0x70, 0x78, MAX_ADDRESS};
    struct rng *const rng = &sequencer->rng;
    uint8_t address = target(sequencer)->address;
    if (is_pca9632(sequencer) && one_in(rng, 4))
        address =
            dimmer_peek(target(sequencer), AT_SUBADR1 + (unsigned)below(rng, GROUP_ADDRESSES)) >> 1;
    if (!one_in(rng, 8))
        return address;
    if (!one_in(rng, 3))
        return flip_a_bit(sequencer, address, 7);
    return one_in(rng, 2) ? PICK(rng, reserved) : any_byte(sequencer) >> 1;
}

static uint8_t draw_control(struct sequencer *sequencer)
{
    static const uint8_t codes[] = {0x00, INCREMENT_ALL, 0xa0, 0xc0, 0xe0};
    struct rng *const rng = &sequencer->rng;
    if (!sequencer->legal && one_in(rng, 6))
        return any_byte(sequencer);
    const uint8_t pointer = (uint8_t)below(rng, dimmer_info(target(sequencer)->kind)->registers);
    if (is_pca9632(sequencer))
        return pointer | PICK(rng, codes);
    return one_in(rng, 3) ? pointer : pointer | INCREMENT_953X;
}

static uint16_t draw_length(struct sequencer *sequencer)
{
    const uint64_t longest = one_in(&sequencer->rng, 5) ? MAX_ITEM_BYTES : SHORT_BYTES;
    return (uint16_t)between(&sequencer->rng, 1, longest);
}

struct item item_write(struct sequencer *sequencer)
{
    struct item item = {.address = draw_address(sequencer)};
    item.length = one_in(&sequencer->rng, 32) ? 0 : draw_length(sequencer);
    item.data[0] = draw_control(sequencer);
    for (size_t i = 1; i < item.length; i++)
        item.data[i] = draw_value(sequencer);
    return item;
}

struct item item_read(struct sequencer *sequencer)
{
    struct item item = {.address = draw_address(sequencer), .read = true};
    item.length = draw_length(sequencer);
    return item;
}

struct item item_software_reset(struct sequencer *sequencer)
{
    struct item item = {{0xa5, 0x5a}, 2, SOFTWARE_RESET_ADDRESS, false};
    struct rng *const rng = &sequencer->rng;
    if (one_in(rng, 4)) {
        uint8_t *const key = &item.data[below(rng, item.length)];
        *key = flip_a_bit(sequencer, *key, 8);
    }
    if (one_in(rng, 4)) {
        item.data[2] = one_in(rng, 2) ? item.data[1] : any_byte(sequencer);
        item.length = (uint16_t)below(rng, 4);
    }
    return item;
}

/* Mostly a period that is short enough to be watched. */
static uint8_t draw_prescaler(struct sequencer *sequencer)
{
    if (one_in(&sequencer->rng, 2))
        return one_in(&sequencer->rng, 6) ? UINT8_MAX : 0;
    return one_in(&sequencer->rng, 2) ? (uint8_t)between(&sequencer->rng, 1, 5)
                                      : draw_value(sequencer);
}

struct item item_program(struct sequencer *sequencer)
{
    const struct dimmer_info *const info = dimmer_info(target(sequencer)->kind);
    struct item item = {.address = target(sequencer)->address};
    const unsigned first = is_pca9632(sequencer) ? AT_MODE2 : info->inputs;
    const unsigned end = is_pca9632(sequencer) ? AT_LEDOUT + 1 : info->registers;
    item.data[item.length++] =
        (uint8_t)(first | (is_pca9632(sequencer) ? INCREMENT_ALL : INCREMENT_953X));
    for (unsigned pointer = first; pointer < end; pointer++) {
        const unsigned place = pointer - info->inputs;
        const bool prescales = is_pca9632(sequencer) ? pointer == AT_GRPFREQ
                                                     : place < PAST_INPUT_LS0 && place % 2 == 0;
        const bool selects = is_pca9632(sequencer) ? pointer == AT_LEDOUT : place >= PAST_INPUT_LS0;
        uint8_t value = prescales ? draw_prescaler(sequencer) : draw_value(sequencer);
        if (selects)
            value |= any_byte(sequencer);
        item.data[item.length++] = value;
    }
    return item;
}
