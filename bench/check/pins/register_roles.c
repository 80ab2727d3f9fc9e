#include "check/pins/register_roles.h"

/* The PCA9632's registers. The others have INPUT, then PSC and PWM of each channel, then LS. */
enum { MODE1, MODE2, PWM0, GRPPWM = 6, GRPFREQ, LEDOUT, SUBADR1, ALLCALLADR = 12 };
enum { SLEEP_BIT = 4, DMBLNK_BIT = 5 };
enum { DIMMING_TICKS = 2048, BLINK_TICKS = 16384 };
enum { CHANNEL_REGISTERS = 4, LEDS_PER_SELECTOR = 4 };
enum { SELECT_FIRST_WAVE = 2, SELECT_SECOND_WAVE = 3 };

bool is_asleep(const struct dimmer *chip)
{
    return chip->kind == DIMMER_PCA9632 && has(dimmer_peek(chip, MODE1), SLEEP_BIT);
}

uint16_t registers_of_mode(const struct dimmer *chip)
{
    return chip->kind == DIMMER_PCA9632 ? bit(MODE1) : 0;
}

uint16_t registers_of_address(const struct dimmer *chip, uint8_t address)
{
    uint16_t registers = 0;
    for (unsigned i = SUBADR1; i <= ALLCALLADR && chip->kind == DIMMER_PCA9632; i++)
        if (dimmer_peek(chip, i) >> 1 == address)
            registers |= bit(MODE1) | bit(i);
    return registers;
}

static unsigned selection(const struct dimmer *chip, unsigned selector, unsigned led)
{
    return (unsigned)dimmer_peek(chip, selector) >> 2 * (led % LEDS_PER_SELECTOR) & 3u;
}

uint16_t registers_behind(const struct dimmer *chip, unsigned led)
{
    if (chip->kind == DIMMER_PCA9632) {
        const unsigned selected = selection(chip, LEDOUT, led);
        return (uint16_t)(bit(MODE1) | bit(MODE2) | bit(LEDOUT) |
                          (selected >= SELECT_FIRST_WAVE ? bit(PWM0 + led) : 0) |
                          (selected == SELECT_SECOND_WAVE ? bit(GRPPWM) | bit(GRPFREQ) : 0));
    }
    const unsigned first = dimmer_info(chip->kind)->inputs;
    const unsigned selector = first + CHANNEL_REGISTERS + led / LEDS_PER_SELECTOR;
    const unsigned selected = selection(chip, selector, led);
    if (selected < SELECT_FIRST_WAVE)
        return bit(selector);
    const unsigned prescaler = first + 2 * (selected - SELECT_FIRST_WAVE);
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
        if (pointer < first || pointer >= first + CHANNEL_REGISTERS)
            return 0;
        return PWM_STEPS * divisor(chip, pointer - (pointer - first) % 2, known);
    }
    if (pointer < PWM0 || pointer > GRPFREQ)
        return 0;
    if (pointer < GRPPWM)
        return PWM_STEPS;
    const bool dimming = has(known, MODE2) && !has(dimmer_peek(chip, MODE2), DMBLNK_BIT);
    return pointer == GRPPWM && dimming ? DIMMING_TICKS
                                        : BLINK_TICKS * divisor(chip, GRPFREQ, known);
}

/* MODE2 can commit waiting writes and invert the pins at once, and one of the two comes first. */
bool write_upsets(const struct dimmer *chip, unsigned pointer, bool steady)
{
    return (chip->kind == DIMMER_PCA9632 && pointer == MODE2) ||
           (!steady && period_set_by(chip, pointer, 0));
}
