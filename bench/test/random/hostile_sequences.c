/* The sequences that break the protocol or its timing. Most cut a message at some bit. */
#include "test/random/sequencer.h"

#define SLOWEST_WAVE_HZ 140 /* unscaled, and with some to spare */

static uint32_t clock_hz(const struct sequencer *sequencer)
{
    return sequencer->builder.sim.clock_hz;
}

/* A little more than the target's filter removes. */
static uint64_t longest_glitch(const struct sequencer *sequencer)
{
    return clock_time(&sequencer->builder.sim,
                      filter_clocks(target(sequencer)->kind, clock_hz(sequencer)) + 2);
}

/* Nine clocks and a STOP free a bus that a chip is holding. */
static void finish(struct sequencer *sequencer)
{
    WRITE_STEP(sequencer, .kind = STEP_STOP);
    if (sequencer->builder.sim.sda || one_in(&sequencer->rng, 4))
        return;
    WRITE_STEP(sequencer, .kind = STEP_BITS, .bits = (char[]){"111111111"});
    WRITE_STEP(sequencer, .kind = STEP_STOP);
}

static struct item item_any(struct sequencer *sequencer)
{
    if (target(sequencer)->kind == DIMMER_PCA9632 && one_in(&sequencer->rng, 6))
        return item_software_reset(sequencer);
    struct item item = one_in(&sequencer->rng, 3) ? item_read(sequencer) : item_write(sequencer);
    item.length = item.length > 3 ? 2 : item.length;
    return item;
}

/* Starts the message and stops partway, with SCL low or high. Returns the next slot. */
static size_t begin(struct sequencer *sequencer, const struct item *item)
{
    size_t slot = between(&sequencer->rng, 0, slots_of(item));
    WRITE_STEP(sequencer, .kind = STEP_START);
    spell(sequencer, item, 0, slot);
    if (slot < slots_of(item) && one_in(&sequencer->rng, 2))
        raise_scl(sequencer, level_of(item, slot++));
    return slot;
}

static void complete(struct sequencer *sequencer, const struct item *item, size_t slot)
{
    spell(sequencer, item, slot, slots_of(item));
    finish(sequencer);
}

void seq_wild_timing(struct sequencer *sequencer)
{
    const struct bus_limits *const limits = sequencer->limits;
    struct bus_timing timing;
    timing.low = time_between(sequencer, SPIKE_LIMIT, limits->low);
    timing.high = time_between(sequencer, SPIKE_LIMIT, limits->high);
    timing.fall = one_in(&sequencer->rng, 2) ? 0 : time_between(sequencer, 0, 2 * limits->fall);
    timing.rise = one_in(&sequencer->rng, 2) ? 0 : time_between(sequencer, 0, 2 * limits->rise);
    timing.hold = time_between(sequencer, 0, timing.fall + timing.low);
    WRITE_STEP(sequencer, .kind = STEP_TIMING, .timing = timing);
    seq_write(sequencer);
    seq_read(sequencer);
    seq_timing(sequencer);
}

/* A STOP, or the START of whatever comes next, at any bit. */
void seq_abort(struct sequencer *sequencer)
{
    const struct item item = item_any(sequencer);
    begin(sequencer, &item);
    if (one_in(&sequencer->rng, 2))
        finish(sequencer);
    else
        seq_read(sequencer);
}

/* One byte, cut at each of its bits in turn. A chip that sends FFh leaves SDA free for that. */
void seq_sweep(struct sequencer *sequencer)
{
    const struct dimmer_info *const info = dimmer_info(target(sequencer)->kind);
    const uint8_t pwm0 = info->inputs ? info->inputs + PAST_INPUT_PWM0 : AT_PWM0;
    struct item item = {{pwm0, UINT8_MAX}, 2, target(sequencer)->address, false};
    write_transfer(sequencer, &item, 1);
    item.data[1] = draw_value(sequencer);
    item.read = one_in(&sequencer->rng, 2);
    const bool stops = one_in(&sequencer->rng, 2);
    const size_t first = item.read ? SLOTS_A_BYTE : 2 * SLOTS_A_BYTE;
    for (size_t slot = first; slot < first + SLOTS_A_BYTE; slot++) {
        WRITE_STEP(sequencer, .kind = STEP_START);
        spell(sequencer, &item, 0, slot);
        if (stops)
            finish(sequencer);
    }
    seq_read(sequencer);
}

static uint64_t glitch_time(struct sequencer *sequencer)
{
    return one_in(&sequencer->rng, 4) ? SPIKE_LIMIT
                                      : time_between(sequencer, NS, longest_glitch(sequencer));
}

static enum step_kind either_line(struct sequencer *sequencer)
{
    return one_in(&sequencer->rng, 2) ? STEP_SCL : STEP_SDA;
}

static void spike(struct sequencer *sequencer)
{
    const enum step_kind line = either_line(sequencer);
    flip_line(sequencer, line);
    wait_for(sequencer, glitch_time(sequencer));
    flip_line(sequencer, line);
}

static void short_reset(struct sequencer *sequencer)
{
    WRITE_STEP(sequencer, .kind = STEP_RESET, .time = glitch_time(sequencer));
}

/* Something happens in the middle of a message, which then goes on. */
void seq_disturb(struct sequencer *sequencer)
{
    static void (*const upsets[])(struct sequencer *) = {spike, spike, spike, short_reset,
                                                         seq_pull};
    const struct item item = item_any(sequencer);
    const size_t slot = begin(sequencer, &item);
    do {
        wait_for(sequencer, time_between(sequencer, 0, sequencer->limits->high));
        PICK(&sequencer->rng, upsets)(sequencer);
    } while (one_in(&sequencer->rng, 3));
    wait_for(sequencer, time_between(sequencer, 0, sequencer->limits->high));
    complete(sequencer, &item, slot);
}

/* Both lines move at will, about as fast as the filter and the START/STOP decision work. */
void seq_noise(struct sequencer *sequencer)
{
    const struct item item = item_any(sequencer);
    if (one_in(&sequencer->rng, 2))
        begin(sequencer, &item);
    for (uint64_t changes = between(&sequencer->rng, 2, 24); changes--;) {
        if (one_in(&sequencer->rng, 64))
            short_reset(sequencer);
        flip_line(sequencer, either_line(sequencer));
        const uint64_t extra = one_in(&sequencer->rng, 2) ? sequencer->limits->fall : 0;
        wait_for(sequencer, time_between(sequencer, 0, longest_glitch(sequencer) + extra));
    }
    finish(sequencer);
}

/* Within a clock of that edge. */
static void aim_near(struct sequencer *sequencer, uint64_t edges)
{
    aim_at(sequencer, edges - 1 + below(&sequencer->rng, 3));
}

void seq_stall(struct sequencer *sequencer)
{
    const struct item item = item_any(sequencer);
    const size_t slot = begin(sequencer, &item);
    wait_for(sequencer, time_between(sequencer, 2 * US, 100 * US));
    if (sequencer->stalls && dimmer_state(target(sequencer)) != DIMMER_IDLE) {
        sequencer->stalls--;
        const uint64_t edges = edges_to_time_out(sequencer);
        if (edges && one_in(&sequencer->rng, 2)) {
            aim_near(sequencer, edges);
            flip_line(sequencer, STEP_SCL);
            wait_for(sequencer, sequencer->limits->high);
        } else {
            wait_for(sequencer,
                     time_between(sequencer, PAST_TIME_OUT * 2 / 3, PAST_TIME_OUT * 5 / 4));
        }
    }
    complete(sequencer, &item, slot);
}

/* A write that acts as a counter wraps or meets its duty cycle, which is when an LED changes. */
void seq_landing(struct sequencer *sequencer)
{
    if (dimmer_quiet(target(sequencer)) > clock_hz(sequencer) / SLOWEST_WAVE_HZ)
        seq_program(sequencer);
    const struct dimmer_info *const info = dimmer_info(target(sequencer)->kind);
    struct item item = {.address = target(sequencer)->address, .length = 2};
    item.data[0] = (uint8_t)(info->inputs ? info->inputs + below(&sequencer->rng, PAST_INPUT_LS0)
                                          : below(&sequencer->rng, AT_SUBADR1));
    item.data[1] = draw_value(sequencer);

    const size_t last_bit = slots_of(&item) - 2;
    WRITE_STEP(sequencer, .kind = STEP_START);
    spell(sequencer, &item, 0, last_bit);
    raise_scl(sequencer, level_of(&item, last_bit));
    wait_for(sequencer, sequencer->limits->high);
    const uint64_t quiet = dimmer_quiet(target(sequencer));
    if (quiet > acting_clocks(target(sequencer)->kind, clock_hz(sequencer)) &&
        quiet <= clock_hz(sequencer) / SLOWEST_WAVE_HZ)
        aim_near(sequencer, quiet + 1 - led_delay(target(sequencer)->kind));
    set_line(sequencer, STEP_SCL, false);
    complete(sequencer, &item, last_bit + 1);
}
