/* Checks that a design drives no pad in a way that the chip cannot. Its judge sees to that. */
#include "flows/conform/checks/sequence.h"

/* Every kind of slot, with both levels in each bit, at both ends of the bus's speed. */
static void exercise_bus(struct sequence *seq)
{
    const unsigned pointer = scratch_register(seq);
    check_pins(seq);
    for (unsigned fast = 0; fast < 2; fast++) {
        if (fast)
            set_timing(seq, bus_timing_at(DEFAULT_BUS_HZ));
        for (unsigned value = 0x55; value <= 0xaa; value += 0x55) {
            set_register(seq, pointer, value);
            set_register(seq, pointer + 1, value);
            emit(seq, "w1@ 0x%02x r3\nw0@0x20 = nack\nwait 1ms", pointer);
        }
    }
}

static void exercise_leds(struct sequence *seq)
{
    check_pins(seq);
    for (unsigned source = SELECTS_OFF; source <= SELECTS_SECOND_WAVE; source++) {
        select_sources(seq, UINT32_C(0x55555555) * source);
        wait_time(seq, ticks_time(seq, 2 * PWM_STEPS));
    }
}

const struct check drive_checks[] = {
    {"scl-input-only", exercise_bus, 1},
    {"sda-open-drain", exercise_bus, 1},
    {"led-open-drain", exercise_leds, 1},
    {0},
};
