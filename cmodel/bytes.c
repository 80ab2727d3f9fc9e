/* What each byte on the bus means: addresses, the control register, registers and host rules. */
#include "private.h"

#include <stddef.h>
#include <string.h>

enum { MIN_CLOCK_HZ = 1000000, WAKE_UPS_PER_SECOND = 2000 /* 500 us each */ };
enum { READ_BIT = 0x01, IDLE_BUS = 0xff, DATA_BITS = 8 };
enum { WARNING_MASK = (1 << DIMMER_WARNINGS) - 1, POINTER_MASK = DIMMER_MAX_REGISTERS - 1 };
enum { RESET_ADDRESS = 0x03, RESET_KEY1 = 0xa5, RESET_KEY2 = 0x5a };

/* Clocks for which the oscillator stays in reset: z of docs/timing.md. */
enum { HELD_BY_PIN = 2, HELD_BY_SOFTWARE = 1 };

/* The PCA9632's auto-increment codes. Those between NONE and ALL are reserved. */
enum { AI_NONE = 0x00, AI_ALL = 0x80, AI_INDIVIDUAL = 0xa0, AI_GROUP = 0xc0, AI_BOTH = 0xe0 };

static void reset(struct dimmer *chip, uint32_t held)
{
    memcpy(chip->stored, variant_of(chip)->defaults, sizeof chip->stored);
    chip->control = variant_of(chip)->default_control;
    chip->state = DIMMER_IDLE;
    dimmer_outputs_reset(chip, held);
}

bool dimmer_init(struct dimmer *chip, enum dimmer_kind kind, uint8_t address, uint32_t clock_hz)
{
    const struct dimmer_info *info = dimmer_info(kind);
    if (!info || clock_hz < MIN_CLOCK_HZ || (address ^ info->base_address) >> info->address_pins)
        return false;
    *chip = (struct dimmer){
        .kind = kind,
        .address = address,
        .divider = (uint32_t)(((uint64_t)clock_hz + info->oscillator_hz / 2) / info->oscillator_hz),
        .wake_clocks = (clock_hz - 1) / WAKE_UPS_PER_SECOND + 1,
    };
    dimmer_reset(chip);
    return true;
}

void dimmer_reset(struct dimmer *chip)
{
    reset(chip, HELD_BY_PIN);
}

static void warn_if(struct dimmer *chip, bool broken, enum dimmer_warning warning)
{
    chip->warnings = (chip->warnings | (unsigned)broken << warning) & WARNING_MASK;
}

uint8_t dimmer_peek(const struct dimmer *chip, unsigned pointer)
{
    const struct dimmer_info *info = &variant_of(chip)->info;
    if (pointer < info->inputs)
        return (uint8_t)(~(unsigned)(chip->out.driven | chip->pulled) >> 8 * pointer);
    return pointer < info->registers ? chip->stored[pointer - info->inputs] : IDLE_BUS;
}

static void store(struct dimmer *chip, unsigned pointer, uint8_t value, bool at_once)
{
    const struct dimmer_variant *variant = variant_of(chip);
    if (pointer < variant->info.inputs || pointer >= variant->info.registers)
        return;
    const unsigned place = pointer - variant->info.inputs;
    const uint8_t kept = variant->read_only[place];
    dimmer_outputs_store(chip, place, (uint8_t)((chip->stored[place] & kept) | (value & ~kept)),
                         at_once);
}

void dimmer_poke(struct dimmer *chip, unsigned pointer, uint8_t value)
{
    store(chip, pointer, value, true);
}

static unsigned next_pointer(const struct dimmer *chip)
{
    const struct dimmer_variant *variant = variant_of(chip);
    const unsigned pointer = dimmer_pointer(chip);
    const unsigned code = chip->control & variant->increment_bits;
    if (code == AI_NONE)
        return pointer;
    if ((code == AI_INDIVIDUAL && pointer == LED_PWM3) || (code == AI_BOTH && pointer == GRPFREQ))
        return LED_PWM0;
    if (code == AI_GROUP && pointer == GRPFREQ)
        return GRPPWM;
    return pointer + 1 == variant->info.registers ? 0 : (pointer + 1) & variant->pointer_bits;
}

static void finish_access(struct dimmer *chip)
{
    const unsigned pointer = dimmer_pointer(chip);
    warn_if(chip, dimmer_outputs_waking(chip) && pointer >= LED_PWM0 && pointer <= GRPFREQ,
            DIMMER_ACCESS_WHILE_WAKING);
    chip->control =
        (uint8_t)((chip->control & variant_of(chip)->increment_bits) | next_pointer(chip));
}

/* SUB1, SUB2, SUB3 and ALLCALL run down MODE1 in the order of their registers. */
static bool in_group(const struct dimmer *chip, unsigned address)
{
    for (unsigned place = SUBADR1; place <= ALLCALLADR; place++) {
        const bool enabled = chip->stored[MODE1] & MODE1_SUB1 >> (place - SUBADR1);
        if (enabled && chip->stored[place] >> 1U == address)
            return true;
    }
    return false;
}

static enum dimmer_state take_address(struct dimmer *chip, uint8_t byte)
{
    const struct dimmer_variant *variant = variant_of(chip);
    const unsigned address = byte >> 1U;
    if (is_pca9632(chip) && address == RESET_ADDRESS)
        return byte & READ_BIT ? DIMMER_IDLE : DIMMER_RESET_KEY1;
    if (address != chip->address && !(is_pca9632(chip) && in_group(chip, address)))
        return DIMMER_IDLE;
    if (!(byte & READ_BIT))
        return DIMMER_CONTROL;
    warn_if(chip,
            variant->forbids_increment_from_input0 && chip->control == variant->increment_bits,
            DIMMER_INCREMENT_FROM_INPUT0);
    return DIMMER_READING;
}

static enum dimmer_state take_control(struct dimmer *chip, uint8_t byte)
{
    const struct dimmer_variant *variant = variant_of(chip);
    const uint8_t code = byte & variant->increment_bits;
    const uint8_t pointer = byte & variant->pointer_bits;
    const bool past_end = pointer >= variant->info.registers;
    const bool reserved = is_pca9632(chip) && code != AI_NONE && code < AI_ALL;
    warn_if(chip, byte != (code | pointer), DIMMER_UNUSED_CONTROL_BITS);
    warn_if(chip, past_end, DIMMER_POINTER_PAST_END);
    warn_if(chip, reserved, DIMMER_RESERVED_INCREMENT);
    if (is_pca9632(chip)) {
        if (past_end || reserved)
            return DIMMER_IDLE;
        chip->stored[MODE1] = (uint8_t)((chip->stored[MODE1] & ~MODE1_AI) | code);
    }
    chip->control = code | pointer;
    chip->streak = 0;
    return DIMMER_WRITING;
}

static void judge_write(struct dimmer *chip)
{
    const struct dimmer_info *info = &variant_of(chip)->info;
    const unsigned pointer = dimmer_pointer(chip);
    warn_if(chip, pointer < info->inputs, DIMMER_READ_ONLY_WRITTEN);
    if (pointer < info->inputs || pointer >= info->registers || next_pointer(chip) != pointer)
        return;
    if (chip->streak < UINT8_MAX)
        chip->streak++;
    if (chip->streak == 1)
        return;
    warn_if(chip, true, DIMMER_REGISTER_OVERWRITTEN);
    chip->overwrite_bytes = chip->streak;
    chip->overwrite_pointer = pointer & POINTER_MASK;
}

/* The state after this byte, which is idle if it is refused. */
static enum dimmer_state take(struct dimmer *chip, uint8_t byte)
{
    switch (chip->state) {
    case DIMMER_ADDRESS:
        return take_address(chip, byte);
    case DIMMER_CONTROL:
        return take_control(chip, byte);
    case DIMMER_WRITING:
        judge_write(chip);
        store(chip, dimmer_pointer(chip), byte, false);
        finish_access(chip);
        return DIMMER_WRITING;
    case DIMMER_RESET_KEY1:
        return byte == RESET_KEY1 ? DIMMER_RESET_KEY2 : DIMMER_IDLE;
    case DIMMER_RESET_KEY2:
        return byte == RESET_KEY2 ? DIMMER_RESET_ARMED : DIMMER_IDLE;
    default:
        return DIMMER_IDLE;
    }
}

void dimmer_start(struct dimmer *chip)
{
    chip->state = DIMMER_ADDRESS;
}

bool dimmer_write(struct dimmer *chip, uint8_t byte)
{
    chip->state = take(chip, byte);
    return chip->state != DIMMER_IDLE;
}

uint8_t dimmer_read(struct dimmer *chip)
{
    if (chip->state != DIMMER_READING)
        return IDLE_BUS;
    const uint8_t byte = dimmer_peek(chip, dimmer_pointer(chip));
    finish_access(chip);
    return byte;
}

void dimmer_stop(struct dimmer *chip)
{
    if (chip->state == DIMMER_RESET_ARMED)
        reset(chip, HELD_BY_SOFTWARE);
    dimmer_outputs_stop(chip);
    chip->state = DIMMER_IDLE;
}

void dimmer_abandon(struct dimmer *chip)
{
    chip->state = DIMMER_IDLE;
}

void dimmer_note_condition(struct dimmer *chip, unsigned rises)
{
    warn_if(chip, chip->state != DIMMER_IDLE && rises > 1 && rises <= DATA_BITS,
            DIMMER_BYTE_CUT_SHORT);
}

void dimmer_pull(struct dimmer *chip, uint16_t leds)
{
    chip->pulled = leds;
}

enum dimmer_state dimmer_state(const struct dimmer *chip)
{
    return chip->state;
}

uint8_t dimmer_control(const struct dimmer *chip)
{
    return chip->control;
}

unsigned dimmer_pointer(const struct dimmer *chip)
{
    return chip->control & variant_of(chip)->pointer_bits;
}

unsigned dimmer_take_warnings(struct dimmer *chip, bool run_ends)
{
    warn_if(chip, run_ends && chip->out.set_asleep && chip->stored[LEDOUT], DIMMER_LEFT_ASLEEP);
    const unsigned warnings = chip->warnings;
    chip->warnings = 0;
    return warnings;
}

const char *dimmer_warning_text(enum dimmer_warning warning)
{
    static const char *const texts[DIMMER_WARNINGS] = {
        [DIMMER_UNUSED_CONTROL_BITS] = "unused bits of the control byte are set",
        [DIMMER_POINTER_PAST_END] = "the pointer is past the last register",
        [DIMMER_INCREMENT_FROM_INPUT0] = "an auto-increment read starts at register 0",
        [DIMMER_RESERVED_INCREMENT] = "the auto-increment code is reserved",
        [DIMMER_ACCESS_WHILE_WAKING] =
            "PWMx, GRPPWM or GRPFREQ is accessed within 500 us of waking",
        [DIMMER_LEFT_ASLEEP] = "LEDs are programmed but the chip is still asleep (MODE1 bit 4)",
        [DIMMER_REGISTER_OVERWRITTEN] =
            "several bytes went to one register, as auto-increment is off",
        [DIMMER_READ_ONLY_WRITTEN] = "a byte was written to an INPUT register, which is read-only",
        [DIMMER_BYTE_CUT_SHORT] = "a START or STOP inside a byte: SDA moved while SCL was high",
    };
    return (unsigned)warning < DIMMER_WARNINGS ? texts[warning] : NULL;
}

struct dimmer_overwrite dimmer_last_overwrite(const struct dimmer *chip)
{
    return (struct dimmer_overwrite){(uint8_t)chip->overwrite_pointer,
                                     (uint8_t)chip->overwrite_bytes};
}
