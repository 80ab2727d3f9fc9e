/* The sequences that break the protocol or its timing. Most cut a message at some bit. */
#include "test/random/sequencer.h"

#define SLOTS_A_BYTE    9
#define CLOCK_PERIOD    (SECOND / CLK_HZ)
#define LONGEST_GLITCH  ((FILTER_CLOCKS + 2) * CLOCK_PERIOD)
#define LONGEST_LANDING (CLK_HZ / 140) /* clocks: a period of the slowest unscaled wave */
#define PAST_TIME_OUT   (36 * MS)

static size_t slots_of(const struct item *item)
{
    return SLOTS_A_BYTE * (item->length + 1u);
}

/* Byte 0 is the address. */
static uint8_t byte_of(const struct item *item, size_t byte)
{
    if (!byte)
        return (uint8_t)(item->address << 1 | item->read);
    return item->read ? UINT8_MAX : item->data[byte - 1];
}

/* What the controller puts on SDA. */
static bool level_of(const struct item *item, size_t slot)
{
    const size_t byte = slot / SLOTS_A_BYTE, bit = slot % SLOTS_A_BYTE;
    if (bit == SLOTS_A_BYTE - 1)
        return !item->read || !byte || byte == item->length;
    return byte_of(item, byte) << bit & 0x80;
}

/* Clocks out the slots from `slot` up to `end`. */
static void spell(struct sequencer *sequencer, const struct item *item, size_t slot, size_t end)
{
    while (slot < end) {
        const size_t byte = slot / SLOTS_A_BYTE, next = (byte + 1) * SLOTS_A_BYTE;
        if (slot % SLOTS_A_BYTE || next > end) {
            char bits[SLOTS_A_BYTE] = "";
            for (char *bit = bits; slot < next && slot < end; slot++)
                *bit++ = level_of(item, slot) ? '1' : '0';
            WRITE_STEP(sequencer, .kind = STEP_BITS, .bits = bits);
            continue;
        }
        if (byte && item->read)
            WRITE_STEP(sequencer, .kind = STEP_RECV, .ack = byte < item->length, .checked = true);
        else
            WRITE_STEP(sequencer, .kind = STEP_SEND, .byte = byte_of(item, byte));
        slot = next;
    }
}

static void set_line(struct sequencer *sequencer, enum step_kind line, bool level)
{
    WRITE_STEP(sequencer, .kind = line, .level = level);
}

static void flip_line(struct sequencer *sequencer, enum step_kind line)
{
    const struct sim *const sim = &sequencer->builder.sim;
    set_line(sequencer, line, !(line == STEP_SCL ? sim->scl : sim->controller_sda));
}

/* The first half of a slot, which leaves SCL high. */
static void raise_scl(struct sequencer *sequencer, bool level)
{
    const struct bus_timing *const timing = &sequencer->builder.controller.timing;
    wait_for(sequencer, timing->fall + timing->low / 2);
    set_line(sequencer, STEP_SDA, level);
    wait_for(sequencer, timing->low / 2);
    set_line(sequencer, STEP_SCL, true);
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
    return one_in(&sequencer->rng, 4) ? SPIKE_LIMIT : time_between(sequencer, NS, LONGEST_GLITCH);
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
        wait_for(sequencer, time_between(sequencer, 0, LONGEST_GLITCH + extra));
    }
    finish(sequencer);
}

/* Waits until SCL, if moved then, acts within a clock of the edge that is `edges` away. */
static void aim_at(struct sequencer *sequencer, uint64_t edges)
{
    const struct sim *const sim = &sequencer->builder.sim;
    const uint64_t acts = edges - 1 + below(&sequencer->rng, 3);
    if (acts <= ACTING_CLOCKS)
        return;
    const uint64_t time = clock_time(sim->clock + acts - ACTING_CLOCKS) - sim->now;
    wait_for(sequencer, (time + NS - 1) / NS * NS);
}

/* The edge at which the target gives up on a bus that stays as it is, or 0. */
static uint64_t edges_to_time_out(const struct sequencer *sequencer)
{
    const uint64_t limit = PAST_TIME_OUT / CLOCK_PERIOD;
    uint64_t busy = 0, idle = limit;
    while (idle - busy > 1) {
        struct dimmer_pins pins = sequencer->builder.sim.chips[sequencer->chip].model;
        const uint64_t middle = (busy + idle) / 2;
        dimmer_pins_advance(&pins, middle);
        *(dimmer_state(&pins.chip) == DIMMER_IDLE ? &idle : &busy) = middle;
    }
    return idle == limit || !busy ? 0 : idle;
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
            aim_at(sequencer, edges);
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
    if (dimmer_quiet(target(sequencer)) > LONGEST_LANDING)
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
    if (quiet > ACTING_CLOCKS && quiet <= LONGEST_LANDING)
        aim_at(sequencer, quiet + 1 - led_delay(target(sequencer)->kind));
    set_line(sequencer, STEP_SCL, false);
    complete(sequencer, &item, last_bit + 1);
}
