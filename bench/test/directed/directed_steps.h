/* What the directed sequences are written with, and the sequences themselves. */
#ifndef TEST_DIRECTED_STEPS_H
#define TEST_DIRECTED_STEPS_H

#include "test/random/sequencer.h"

enum { AI_953X = 0x10, AI_ALL = 0x80, KEY1 = 0xa5, KEY2 = 0x5a, BYTE_VALUES = 256 };
/* Selectors: four LEDs in the same mode, or off, on, first wave and second wave. */
enum { ALL_ON = 0x55, ALL_FIRST_WAVE = 0xaa, ALL_SECOND_WAVE = 0xff, ONE_OF_EACH = 0xe4 };
enum { BLINK_STEP_TICKS = BLINK_TICKS / PWM_STEPS, FIRST_SLOW_GRPFREQ = LAST_FAST_GRPFREQ + 1 };

/* A write of those bytes, each cut to eight bits. */
#define MESSAGE_TO(address, ...)                                                                   \
    message_of(address, (const unsigned[]){__VA_ARGS__},                                           \
               sizeof(const unsigned[]){__VA_ARGS__} / sizeof(unsigned))
#define MESSAGE(sequencer, ...)  MESSAGE_TO(target(sequencer)->address, __VA_ARGS__)
#define PUT(sequencer, ...)      put(sequencer, MESSAGE(sequencer, __VA_ARGS__))
#define PUT_OPEN(sequencer, ...) put_open(sequencer, MESSAGE(sequencer, __VA_ARGS__))

static inline const struct dimmer_info *target_info(const struct sequencer *sequencer)
{
    return dimmer_info(target(sequencer)->kind);
}

static inline bool targets_pca9632(const struct sequencer *sequencer)
{
    return target(sequencer)->kind == DIMMER_PCA9632;
}

/* The bits of a control byte that step through every register. */
static inline unsigned increment_of(const struct sequencer *sequencer)
{
    return targets_pca9632(sequencer) ? AI_ALL : AI_953X;
}

struct item message_of(unsigned address, const unsigned *bytes, size_t count);
struct item read_of(unsigned address, unsigned length);
/* START to STOP. */
void put(struct sequencer *sequencer, struct item item);
/* With no STOP. */
void put_open(struct sequencer *sequencer, struct item item);
/* The address, and a byte if it is to read. */
void probe(struct sequencer *sequencer, unsigned address, bool read);
void put_start(struct sequencer *sequencer);
/* A STOP, with as many clocks before it as the chip needs to let SDA go. */
void free_bus(struct sequencer *sequencer);
void put_reset(struct sequencer *sequencer, uint64_t ps);
void put_software_reset(struct sequencer *sequencer);
/* Wakes the chip and lights LEDs, so that a reset or a stray write shows. */
void light_leds(struct sequencer *sequencer);
void use_top_speed(struct sequencer *sequencer);
/* Lets at least so many ticks of the chip's oscillator pass. */
void wait_ticks(struct sequencer *sequencer, uint64_t ticks);
/* Two clocks more than both FILTER and HOLD. */
uint64_t widest(const struct sequencer *sequencer);

/* byte_sweeps.c */
void sweep_addresses(struct sequencer *sequencer);
void sweep_control_bytes(struct sequencer *sequencer);
void sweep_values(struct sequencer *sequencer);
void sweep_group_addresses(struct sequencer *sequencer);
void sweep_reset_calls(struct sequencer *sequencer);

/* line_sweeps.c */
void sweep_pulses(struct sequencer *sequencer);
void sweep_skews(struct sequencer *sequencer);
void sweep_limits(struct sequencer *sequencer);
void sweep_aborts(struct sequencer *sequencer);
void sweep_bus_free_times(struct sequencer *sequencer);

/* reset_sweeps.c */
void sweep_reset_ends(struct sequencer *sequencer);

/* stall_sweeps.c */
void sweep_stalls(struct sequencer *sequencer);
void sweep_timer(struct sequencer *sequencer);
void hold_acknowledge(struct sequencer *sequencer);

/* wave_sweeps.c */
void watch_oscillator(struct sequencer *sequencer);
void sweep_landings(struct sequencer *sequencer);
void sweep_inputs(struct sequencer *sequencer);
void sweep_selectors(struct sequencer *sequencer);
void sweep_duties(struct sequencer *sequencer);
void sweep_prescalers(struct sequencer *sequencer);

/* pca9632_sweeps.c */
void sweep_brightness(struct sequencer *sequencer);
void sweep_group_duties(struct sequencer *sequencer);
void sweep_group_periods(struct sequencer *sequencer);
void cross_modes(struct sequencer *sequencer);
void cross_changes(struct sequencer *sequencer);
void cross_mode_changes(struct sequencer *sequencer);
void chain_corners(struct sequencer *sequencer);

#endif
