/* Which registers decide what. Sets of registers, as of LEDs, are masks. */
#ifndef CHECK_REGISTER_ROLES_H
#define CHECK_REGISTER_ROLES_H

#include "dimmer.h"

#define PWM_STEPS 256u

static inline uint16_t bit(unsigned index)
{
    return (uint16_t)(1u << index);
}

static inline bool has(unsigned mask, unsigned index)
{
    return mask >> index & 1;
}

bool is_asleep(const struct dimmer *chip);
/* Those that decide whether the chip sleeps. */
uint16_t registers_of_mode(const struct dimmer *chip);
/* Those that decide whether it answers a group address. None for any other address. */
uint16_t registers_of_address(const struct dimmer *chip, uint8_t address);
/* Those that decide what the LED does, as it is set now. */
uint16_t registers_behind(const struct dimmer *chip, unsigned led);
/*
 * The period, in ticks, of the counter that a register sets, or 0 if it sets none. A prescaler
 * that is not among the `known` counts as the slowest.
 */
uint32_t period_set_by(const struct dimmer *chip, unsigned pointer, uint16_t known);
/* Whether a write to a register behind an LED can move it, even if its pattern stays the same. */
bool write_upsets(const struct dimmer *chip, unsigned pointer, bool steady);

#endif
