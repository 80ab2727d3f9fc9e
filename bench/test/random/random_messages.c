/* Addresses, control bytes and data, weighted towards the corners. */
#include "test/random/sequencer.h"

enum { SHORT_BYTES = 4, INCREMENT_953X = 0x10, INCREMENT_ALL = 0x80 };

static bool is_pca9632(const struct author *author)
{
    return subject(author)->kind == DIMMER_PCA9632;
}

static uint8_t any_byte(struct author *author)
{
    return (uint8_t)roll(&author->dice);
}

static uint8_t flip_a_bit(struct author *author, uint8_t value, unsigned bits)
{
    return (uint8_t)(value ^ 1u << below(&author->dice, bits));
}

uint8_t draw_value(struct author *author)
{
    static const uint8_t corners[] = {0x00, 0x01, 0x02, 0x03, 0x04, 0x7f, 0x80, 0xfe, 0xff};
    return one_in(&author->dice, 3) ? PICK(&author->dice, corners) : any_byte(author);
}

static uint8_t draw_address(struct author *author)
{
    static const uint8_t reserved[] = {0x00, SOFTWARE_RESET_ADDRESS, 0x70, 0x78, MAX_ADDRESS};
    struct dice *const dice = &author->dice;
    uint8_t address = subject(author)->address;
    if (is_pca9632(author) && one_in(dice, 4))
        address =
            dimmer_peek(subject(author), AT_SUBADR1 + (unsigned)below(dice, GROUP_ADDRESSES)) >> 1;
    if (!one_in(dice, 8))
        return address;
    if (!one_in(dice, 3))
        return flip_a_bit(author, address, 7);
    return one_in(dice, 2) ? PICK(dice, reserved) : any_byte(author) >> 1;
}

static uint8_t draw_control(struct author *author)
{
    static const uint8_t codes[] = {0x00, INCREMENT_ALL, 0xa0, 0xc0, 0xe0};
    struct dice *const dice = &author->dice;
    if (!author->legal && one_in(dice, 6))
        return any_byte(author);
    const uint8_t pointer = (uint8_t)below(dice, dimmer_info(subject(author)->kind)->registers);
    if (is_pca9632(author))
        return pointer | PICK(dice, codes);
    return one_in(dice, 3) ? pointer : pointer | INCREMENT_953X;
}

static uint16_t draw_length(struct author *author)
{
    const uint64_t longest = one_in(&author->dice, 5) ? MAX_DRAFT_BYTES : SHORT_BYTES;
    return (uint16_t)between(&author->dice, 1, longest);
}

struct draft draft_write(struct author *author)
{
    struct draft draft = {.address = draw_address(author)};
    draft.length = one_in(&author->dice, 32) ? 0 : draw_length(author);
    draft.data[0] = draw_control(author);
    for (size_t i = 1; i < draft.length; i++)
        draft.data[i] = draw_value(author);
    return draft;
}

struct draft draft_read(struct author *author)
{
    struct draft draft = {.address = draw_address(author), .read = true};
    draft.length = draw_length(author);
    return draft;
}

struct draft draft_software_reset(struct author *author)
{
    struct draft draft = {{0xa5, 0x5a}, 2, SOFTWARE_RESET_ADDRESS, false};
    struct dice *const dice = &author->dice;
    if (one_in(dice, 4)) {
        uint8_t *const key = &draft.data[below(dice, draft.length)];
        *key = flip_a_bit(author, *key, 8);
    }
    if (one_in(dice, 4)) {
        draft.data[2] = one_in(dice, 2) ? draft.data[1] : any_byte(author);
        draft.length = (uint16_t)below(dice, 4);
    }
    return draft;
}

/* Mostly a period that is short enough to be watched. */
static uint8_t draw_prescaler(struct author *author)
{
    if (one_in(&author->dice, 2))
        return one_in(&author->dice, 6) ? UINT8_MAX : 0;
    return one_in(&author->dice, 2) ? (uint8_t)between(&author->dice, 1, 5) : draw_value(author);
}

struct draft draft_program(struct author *author)
{
    const struct dimmer_info *const info = dimmer_info(subject(author)->kind);
    struct draft draft = {.address = subject(author)->address};
    const unsigned first = is_pca9632(author) ? AT_MODE2 : info->inputs;
    const unsigned end = is_pca9632(author) ? AT_LEDOUT + 1 : info->registers;
    draft.data[draft.length++] =
        (uint8_t)(first | (is_pca9632(author) ? INCREMENT_ALL : INCREMENT_953X));
    for (unsigned pointer = first; pointer < end; pointer++) {
        const unsigned place = pointer - info->inputs;
        const bool prescales =
            is_pca9632(author) ? pointer == AT_GRPFREQ : place < PAST_INPUT_LS0 && place % 2 == 0;
        const bool selects = is_pca9632(author) ? pointer == AT_LEDOUT : place >= PAST_INPUT_LS0;
        uint8_t value = prescales ? draw_prescaler(author) : draw_value(author);
        if (selects)
            value |= any_byte(author);
        draft.data[draft.length++] = value;
    }
    return draft;
}
