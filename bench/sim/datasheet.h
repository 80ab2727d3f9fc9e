/* The figures of docs/timing.md that stimulus aims at and coverage looks for. */
#ifndef SIM_DATASHEET_H
#define SIM_DATASHEET_H

#include "base/units.h"
#include "dimmer.h"

#define SPIKE_LIMIT   (50 * NS)
#define FILTER_CLOCKS (SPIKE_LIMIT * CLK_HZ / SECOND + 2)
/* A line that moves after edge n acts at edge n + ACTING_CLOCKS. */
#define ACTING_CLOCKS (FILTER_CLOCKS + 3)

/* From a step of a counter to the LED pins. */
static inline uint64_t led_delay(enum dimmer_kind kind)
{
    return kind == DIMMER_PCA9632 ? 2 : 1;
}

/* The datasheets' limits for the controller, in picoseconds. `fall` is a maximum. */
struct bus_limits {
    uint64_t period, low, high, set_up, fall;
};

static const struct bus_limits fast_mode = {2500 * NS, 1300 * NS, 600 * NS, 100 * NS, 300 * NS};
static const struct bus_limits fast_mode_plus = {1000 * NS, 500 * NS, 260 * NS, 50 * NS, 120 * NS};

/* The PCA9632's registers, by pointer, and the bits that matter here. */
enum { AT_MODE1, AT_MODE2, AT_PWM0, AT_GRPPWM = 6, AT_GRPFREQ, AT_LEDOUT, AT_SUBADR1 };
enum { GROUP_ADDRESSES = 4, SOFTWARE_RESET_ADDRESS = 0x03 };
enum { SLEEP_BIT = 0x10, DMBLNK_BIT = 0x20, INVRT_BIT = 0x10, OCH_BIT = 0x08, OUTDRV_BIT = 0x04 };

/* The other chips' registers, counted from the first after INPUT. */
enum { PAST_INPUT_PSC0, PAST_INPUT_PWM0, PAST_INPUT_LS0 = 4 };

#endif
