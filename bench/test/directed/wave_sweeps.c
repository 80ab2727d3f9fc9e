/* The oscillator, traffic that meets a wave's edge, and the channels of all but the PCA9632. */
#include "test/directed/directed_steps.h"

enum { EITHER_SIDE = 2, OFFSETS = 2 * EITHER_SIDE + 1, LEDS_AN_INPUT = 8 };

/* With each selector set so. */
static void set_channels(struct sequencer *sequencer, unsigned psc0, unsigned pwm0, unsigned psc1,
                         unsigned pwm1, unsigned selector)
{
    const struct dimmer_info *const info = target_info(sequencer);
    struct item item = MESSAGE(sequencer, AI_953X | info->inputs, psc0, pwm0, psc1, pwm1);
    for (unsigned led = 0; led < info->leds; led += LEDS_A_SELECTOR)
        item.data[item.length++] = (uint8_t)selector;
    put(sequencer, item);
}

/* Every counter runs, and an LED moves within a few milliseconds. */
static void start_waves(struct sequencer *sequencer, unsigned mode2)
{
    put_reset(sequencer, US);
    if (targets_pca9632(sequencer))
        PUT(sequencer, AI_ALL, 0, mode2, 0xc0, 0x80, 0x40, 0xc0, 0x14, 0, 0xea);
    else
        set_channels(sequencer, 0, 0x18, 1, 0x14, ONE_OF_EACH);
}

void watch_oscillator(struct sequencer *sequencer)
{
    start_waves(sequencer, DMBLNK_BIT);
    wait_for(sequencer, 7 * MS);
}

/* Waits until a line, if moved, acts that far from the step of a counter that next moves an LED. */
static void aim_at_step(struct sequencer *sequencer, unsigned offset, uint64_t lead)
{
    const uint64_t least_quiet = sequencer->builder.sim.clock_hz / 500000; /* 2 us */
    while (dimmer_quiet(target(sequencer)) < least_quiet)
        wait_clocks(sequencer, least_quiet);
    const uint64_t step = dimmer_quiet(target(sequencer)) + 1 - led_delay(target(sequencer)->kind);
    aim_at(sequencer, step + offset - EITHER_SIDE - lead);
}

/* The fall after that slot acts near the step. */
static void land(struct sequencer *sequencer, const struct item *item, size_t slot, unsigned offset)
{
    put_start(sequencer);
    spell(sequencer, item, 0, slot);
    raise_scl(sequencer, level_of(item, slot));
    wait_for(sequencer, sequencer->limits->high);
    aim_at_step(sequencer, offset, 0);
    set_line(sequencer, STEP_SCL, false);
    spell(sequencer, item, slot + 1, slots_of(item));
    free_bus(sequencer);
}

static void land_stop(struct sequencer *sequencer, struct item item, unsigned offset)
{
    const uint64_t hold = target_info(sequencer)->hold_ns * NS;
    put_open(sequencer, item);
    raise_scl(sequencer, false);
    wait_for(sequencer, sequencer->limits->high);
    aim_at_step(sequencer, offset, clocks_in(&sequencer->builder.sim, hold - 1) + 1);
    set_line(sequencer, STEP_SDA, true);
    wait_for(sequencer, sequencer->limits->low);
}

/* The PCA9632's edges here are all on a step of its blink counter. */
static void land_on_pca9632(struct sequencer *sequencer, unsigned pointer, unsigned offset)
{
    static const uint8_t values[] = {SLEEP_BIT, INVRT_BIT, 0x40, 0xff, 0xc0, 0x41, 0x08, 1, 0x7b};
    const struct item item = MESSAGE(sequencer, pointer, values[pointer]);
    /* At the acknowledge with OCH set and clear, and at the STOP for a register that waits for it.
     */
    for (unsigned way = 0; way < (pointer < AT_PWM0 ? 2 : 3); way++) {
        start_waves(sequencer, DMBLNK_BIT | (way ? 0 : OCH_BIT));
        if (way == 2)
            land_stop(sequencer, item, offset);
        else
            land(sequencer, &item, slots_of(&item) - 2, offset);
        PUT(sequencer, AT_MODE1, 0);
        wait_for(sequencer, pointer == AT_GRPFREQ ? 7 * MS : 4 * MS);
    }
}

/* What a write did to a counter shows at the next edges, so they are watched too. */
void sweep_landings(struct sequencer *sequencer)
{
    static const uint8_t values[] = {2, 0x20, 0, 0x18, 0x1b};
    const unsigned inputs = target_info(sequencer)->inputs;
    for (unsigned offset = 0; offset < OFFSETS; offset++) {
        for (unsigned pointer = 0; !inputs && pointer <= AT_LEDOUT; pointer++)
            land_on_pca9632(sequencer, pointer, offset);
        for (unsigned turn = 0; inputs && turn < 2 * COUNT(values); turn++) {
            const struct item item = MESSAGE(sequencer, inputs + turn / 2, values[turn / 2]);
            start_waves(sequencer, 0);
            if (turn % 2) /* so that the edge is the other channel's */
                wait_clocks(sequencer, dimmer_quiet(target(sequencer)) + 1);
            land(sequencer, &item, slots_of(&item) - 2, offset);
            wait_for(sequencer, 20 * MS);
        }
    }
}

static void pull(struct sequencer *sequencer, unsigned led, bool pulls)
{
    WRITE_STEP(sequencer, .kind = pulls ? STEP_PULL : STEP_RELEASE, .led = (uint8_t)led);
}

static void read_inputs(struct sequencer *sequencer)
{
    PUT(sequencer, AI_953X);
    put(sequencer, read_of(target(sequencer)->address, target_info(sequencer)->inputs));
}

/* Each pin alone, pulled and driven; and pins that move around the edge at which INPUT is taken. */
void sweep_inputs(struct sequencer *sequencer)
{
    const struct item read = read_of(target(sequencer)->address, 2);
    const uint64_t acting = acting_clocks(target(sequencer)->kind, sequencer->builder.sim.clock_hz);
    for (unsigned led = 0; led < target_info(sequencer)->leds; led++) {
        const unsigned selector = selector_of(target(sequencer)->kind, led);
        for (unsigned way = 1; way <= 4; way++) {
            pull(sequencer, led, way & 1);
            PUT(sequencer, selector, way & 2 ? 1u << led % LEDS_A_SELECTOR * 2 : 0);
            read_inputs(sequencer);
        }
        PUT(sequencer, led / LEDS_AN_INPUT);
        put_start(sequencer);
        spell(sequencer, &read, 0, SLOTS_A_BYTE);
        wait_clocks(sequencer, acting + led % OFFSETS - EITHER_SIDE);
        pull(sequencer, led, true);
        spell(sequencer, &read, SLOTS_A_BYTE, slots_of(&read));
        free_bus(sequencer);
        pull(sequencer, led, false);
    }
    for (unsigned offset = 0; offset < OFFSETS; offset++) {
        start_waves(sequencer, 0);
        PUT(sequencer, 0);
        land(sequencer, &read, SLOTS_A_BYTE - 1, offset);
    }
}

/* Each LED in each mode, through every pair of levels of the two channels. */
void sweep_selectors(struct sequencer *sequencer)
{
    static const uint8_t selectors[] = {
        0x00, ALL_ON, ALL_FIRST_WAVE, ALL_SECOND_WAVE, 0xe4, 0x39, 0x4e, 0x93, 0x00};
    for (size_t i = 0; i < COUNT(selectors); i++) {
        set_channels(sequencer, 0, 0x80, 1, 0x80, selectors[i]);
        wait_ticks(sequencer, 2 * PWM_STEPS);
    }
}

/* A whole period of every duty cycle. */
void sweep_duties(struct sequencer *sequencer)
{
    for (unsigned duty = 0; duty < BYTE_VALUES; duty++) {
        set_channels(sequencer, 0, duty, 0, ~duty, ONE_OF_EACH);
        wait_ticks(sequencer, PWM_STEPS + 1);
    }
}

/*
 * One step of every prescaler, which ends the shortest duty that is still on after the write. Then
 * the ends of the duty's range where the count wraps, which is reached at the fastest rate.
 */
void sweep_prescalers(struct sequencer *sequencer)
{
    static const uint8_t ends[] = {0x01, 0x7f, 0x80, 0xff}, duties[] = {0x00, 0x01, 0xfe, 0xff};
    const bool restarts = target(sequencer)->kind == DIMMER_CAT9532;
    const unsigned psc0 = target_info(sequencer)->inputs, psc1 = psc0 + 2;
    for (unsigned psc = 0; psc < BYTE_VALUES; psc++) {
        const bool is_corner = __builtin_popcount(psc >> 1) == 1 || psc >= UINT8_MAX - 1;
        const unsigned steps = psc < 16 ? 20 : 1u + is_corner;
        put_reset(sequencer, US);
        set_channels(sequencer, psc, steps + (restarts ? 0 : 3), psc ^ 1,
                     steps + (restarts ? 0 : 5), ONE_OF_EACH);
        wait_ticks(sequencer, (uint64_t)steps * (psc + 2));
    }
    for (size_t i = 0; i < COUNT(ends) * COUNT(duties); i++) {
        const unsigned psc = ends[i / COUNT(duties)], duty = duties[i % COUNT(duties)];
        put_reset(sequencer, US);
        set_channels(sequencer, 0, duty, 0, ~duty, ONE_OF_EACH);
        wait_ticks(sequencer, PWM_STEPS - (restarts ? 14 : 18));
        PUT(sequencer, psc0, psc);
        PUT(sequencer, psc1, psc);
        wait_ticks(sequencer, UINT64_C(9) * (psc + 1));
    }
}
