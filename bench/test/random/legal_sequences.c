/* The sequences of a controller that keeps to the datasheet. Hostile tests use them too. */
#include "test/random/sequencer.h"

#define SLOWEST_PERIOD (25 * US)
#define LONGEST_RESET  (3 * US)

/* Half of the time the limit itself. */
static uint64_t from_limit(struct sequencer *sequencer, uint64_t limit, uint64_t furthest)
{
    return one_in(&sequencer->rng, 2) ? limit : time_between(sequencer, limit, furthest);
}

void seq_timing(struct sequencer *sequencer)
{
    struct rng *const rng = &sequencer->rng;
    const struct bus_limits *const limits = one_in(rng, 4) ? &fast_mode : sequencer->limits;
    const uint64_t slowest = one_in(rng, 6) ? SLOWEST_PERIOD : limits->period * 3 / 2;
    const uint64_t period = from_limit(sequencer, limits->period, slowest);

    struct bus_timing timing = {0};
    if (one_in(rng, 2)) {
        const uint64_t longest = sequencer->limits->fall;
        timing.fall = one_in(rng, 2) ? longest : time_between(sequencer, 0, longest);
    }
    const uint64_t spare = period - timing.fall - limits->low - limits->high;
    const uint64_t to_low = one_in(rng, 3) ? spare : from_limit(sequencer, 0, spare);
    timing.low = limits->low + to_low;
    timing.high = limits->high + spare - to_low;
    const uint64_t latest = timing.fall + timing.low - limits->set_up;
    timing.hold = one_in(rng, 3) ? latest : from_limit(sequencer, 0, latest);
    /* A slow fall that suits the others is more than a PCA9632 on their bus can bridge. */
    for (size_t i = 0; sequencer->legal && i < sequencer->builder.sim.count; i++) {
        const uint64_t bridged = dimmer_info(sequencer->builder.sim.chips[i].id.kind)->hold_ns * NS;
        if (timing.hold + bridged < timing.fall)
            timing.hold = timing.fall - bridged;
    }
    WRITE_STEP(sequencer, .kind = STEP_TIMING, .timing = timing);
}

void seq_write(struct sequencer *sequencer)
{
    struct item item = item_write(sequencer);
    write_transfer(sequencer, &item, 1);
}

void seq_read(struct sequencer *sequencer)
{
    struct item items[2];
    items[0] = item_write(sequencer);
    items[1] = item_read(sequencer);
    items[0].length = 1;
    items[0].address = items[1].address;
    const bool keeps_pointer = one_in(&sequencer->rng, 4);
    write_transfer(sequencer, items + keeps_pointer, 2u - keeps_pointer);
}

/* Messages joined by repeated STARTs. What a read gives before a write's STOP is a choice. */
void seq_chain(struct sequencer *sequencer)
{
    struct item items[3];
    const size_t count = between(&sequencer->rng, 2, COUNT(items));
    for (size_t i = 0; i < count; i++) {
        const bool reads = (!sequencer->legal || !i) && one_in(&sequencer->rng, 3);
        items[i] = reads ? item_read(sequencer) : item_write(sequencer);
        sequencer->chip = (uint8_t)below(&sequencer->rng, sequencer->builder.sim.count);
    }
    write_transfer(sequencer, items, count);
}

void seq_program(struct sequencer *sequencer)
{
    struct item item = item_program(sequencer);
    write_transfer(sequencer, &item, 1);
    if (target(sequencer)->kind != DIMMER_PCA9632)
        return;
    struct item wake = {
        {AT_MODE1, draw_value(sequencer) & (uint8_t)~SLEEP_BIT}, 2, item.address, 0};
    write_transfer(sequencer, &wake, 1);
}

void seq_software_reset(struct sequencer *sequencer)
{
    struct item item = item_software_reset(sequencer);
    write_transfer(sequencer, &item, 1);
}

/* A chip with no RESET pin is powered on again, which takes longer. */
void seq_reset(struct sequencer *sequencer)
{
    uint64_t shortest = 0;
    for (size_t i = 0; i < sequencer->builder.sim.count; i++) {
        const uint64_t pulse = dimmer_info(sequencer->builder.sim.chips[i].id.kind)->reset_ns * NS;
        const uint64_t needed = pulse ? pulse : POWER_ON_RESET;
        shortest = needed > shortest ? needed : shortest;
    }
    WRITE_STEP(sequencer, .kind = STEP_RESET,
               .time = from_limit(sequencer, shortest, LONGEST_RESET));
}

void seq_pull(struct sequencer *sequencer)
{
    const uint8_t led = (uint8_t)below(&sequencer->rng, dimmer_info(target(sequencer)->kind)->leds);
    const bool pulled = sequencer->builder.sim.chips[sequencer->chip].pulled >> led & 1;
    WRITE_STEP(sequencer, .kind = pulled ? STEP_RELEASE : STEP_PULL, .chip = sequencer->chip,
               .led = led);
}

void seq_watch(struct sequencer *sequencer)
{
    if (dimmer_quiet(target(sequencer)) == DIMMER_NEVER)
        seq_program(sequencer);
    const uint64_t time = time_between(sequencer, 0, sequencer->patience);
    sequencer->patience -= time;
    wait_for(sequencer, time + US);
}
