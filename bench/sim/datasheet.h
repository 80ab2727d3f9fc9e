/* The figures of the datasheets and of docs/timing.md, for stimulus, checkers and coverage. */
#ifndef SIM_DATASHEET_H
#define SIM_DATASHEET_H

#include "base/units.h"
#include "dimmer.h"

#define SPIKE_LIMIT (50 * NS)

static inline uint64_t filter_clocks(enum dimmer_kind kind, uint64_t clock_hz)
{
    return most(2, (kind == DIMMER_PCA9632 ? 160 : 300) * NS * clock_hz / SECOND);
}

/* A line that moves after edge n acts this many edges later. */
static inline uint64_t acting_clocks(enum dimmer_kind kind, uint64_t clock_hz)
{
    return filter_clocks(kind, clock_hz) + 3;
}

/* From a step of a counter to the LED pins. */
static inline uint64_t led_delay(enum dimmer_kind kind)
{
    return kind == DIMMER_PCA9632 ? 2 : 1;
}

/* The datasheets' limits for the controller, in picoseconds. `fall` and `rise` are maxima. */
struct bus_limits {
    uint64_t period, low, high, set_up, fall, rise;
};

static const struct bus_limits standard_mode = {10 * US, 4700 * NS, 4 * US, 250 * NS, 300 * NS, US};
static const struct bus_limits fast_mode = {2500 * NS, 1300 * NS, 600 * NS,
                                            100 * NS,  300 * NS,  300 * NS};
static const struct bus_limits fast_mode_plus = {1000 * NS, 500 * NS, 260 * NS,
                                                 50 * NS,   120 * NS, 120 * NS};

/* The PCA9632's registers, by pointer, and the bits that matter here. */
enum { AT_MODE1, AT_MODE2, AT_PWM0, AT_GRPPWM = 6, AT_GRPFREQ, AT_LEDOUT, AT_SUBADR1 };
enum { GROUP_ADDRESSES = 4, AT_ALLCALLADR = 12, SOFTWARE_RESET_ADDRESS = 0x03 };
enum { SLEEP_BIT = 0x10, DMBLNK_BIT = 0x20, INVRT_BIT = 0x10, OCH_BIT = 0x08, OUTDRV_BIT = 0x04 };

/* The other chips' registers, counted from the first after INPUT. */
enum { PAST_INPUT_PSC0, PAST_INPUT_PWM0, PAST_INPUT_LS0 = 4 };

#define PWM_STEPS 256u
#define WAKE_TIME (500 * US)
enum { DIMMING_TICKS = 2048, BLINK_TICKS = 16384, LAST_FAST_GRPFREQ = 3 };

/* An LED's two bits of LS or LEDOUT. */
enum { SELECTS_OFF, SELECTS_ON, SELECTS_FIRST_WAVE, SELECTS_SECOND_WAVE, LEDS_A_SELECTOR = 4 };

static inline unsigned selector_of(enum dimmer_kind kind, unsigned led)
{
    const unsigned inputs = dimmer_info(kind)->inputs;
    return (inputs ? inputs + PAST_INPUT_LS0 : AT_LEDOUT) + led / LEDS_A_SELECTOR;
}

static inline unsigned led_source(const struct dimmer *chip, unsigned led)
{
    return (unsigned)dimmer_peek(chip, selector_of(chip->kind, led)) >> led % LEDS_A_SELECTOR * 2 &
           3u;
}

static inline bool is_asleep(const struct dimmer *chip)
{
    return chip->kind == DIMMER_PCA9632 && dimmer_peek(chip, AT_MODE1) & SLEEP_BIT;
}

#endif
