#include "check/pins/register_roles.h"

uint16_t registers_of_mode(const struct dimmer *chip)
{
    return chip->kind == DIMMER_PCA9632 ? bit(AT_MODE1) : 0;
}

uint16_t registers_of_address(const struct dimmer *chip, uint8_t address)
{
    uint16_t registers = 0;
    for (unsigned i = AT_SUBADR1; i <= AT_ALLCALLADR && chip->kind == DIMMER_PCA9632; i++)
        if (dimmer_peek(chip, i) >> 1 == address)
            registers |= bit(AT_MODE1) | bit(i);
    return registers;
}

uint16_t registers_behind(const struct dimmer *chip, unsigned led)
{
    if (chip->kind == DIMMER_PCA9632) {
        const unsigned selected = led_source(chip, led);
        return (uint16_t)(bit(AT_MODE1) | bit(AT_MODE2) | bit(AT_LEDOUT) |
                          (selected >= SELECTS_FIRST_WAVE ? bit(AT_PWM0 + led) : 0) |
                          (selected == SELECTS_SECOND_WAVE ? bit(AT_GRPPWM) | bit(AT_GRPFREQ) : 0));
    }
    const unsigned first = dimmer_info(chip->kind)->inputs;
    const unsigned selector = selector_of(chip->kind, led);
    const unsigned selected = led_source(chip, led);
    if (selected < SELECTS_FIRST_WAVE)
        return bit(selector);
    const unsigned prescaler = first + 2 * (selected - SELECTS_FIRST_WAVE);
    return bit(selector) | bit(prescaler) | bit(prescaler + 1);
}

static uint32_t divisor(const struct dimmer *chip, unsigned prescaler, uint16_t known)
{
    return 1u + (has(known, prescaler) ? dimmer_peek(chip, prescaler) : UINT8_MAX);
}

uint32_t period_set_by(const struct dimmer *chip, unsigned pointer, uint16_t known)
{
    if (chip->kind != DIMMER_PCA9632) {
        const unsigned first = dimmer_info(chip->kind)->inputs;
        if (pointer < first || pointer >= first + PAST_INPUT_LS0)
            return 0;
        return PWM_STEPS * divisor(chip, pointer - (pointer - first) % 2, known);
    }
    if (pointer < AT_PWM0 || pointer > AT_GRPFREQ)
        return 0;
    if (pointer < AT_GRPPWM)
        return PWM_STEPS;
    const bool dimming = has(known, AT_MODE2) && !(dimmer_peek(chip, AT_MODE2) & DMBLNK_BIT);
    return pointer == AT_GRPPWM && dimming ? DIMMING_TICKS
                                           : BLINK_TICKS * divisor(chip, AT_GRPFREQ, known);
}

/* MODE2 can commit waiting writes and invert the pins at once, and one of the two comes first. */
bool write_upsets(const struct dimmer *chip, unsigned pointer, bool steady)
{
    return (chip->kind == DIMMER_PCA9632 && pointer == AT_MODE2) ||
           (!steady && period_set_by(chip, pointer, 0));
}
