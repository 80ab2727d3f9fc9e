/* The moves that break the protocol or its timing. Most cut a message at some bit. */
#include "test/random/sequencer.h"

#define SLOTS_A_BYTE    9
#define CLOCK_PERIOD    (SECOND / CLK_HZ)
#define LONGEST_GLITCH  ((FILTER_CLOCKS + 2) * CLOCK_PERIOD)
#define LONGEST_LANDING (CLK_HZ / 140) /* clocks: a period of the slowest unscaled wave */
#define PAST_TIME_OUT   (36 * MS)

static size_t slots_of(const struct draft *draft)
{
    return SLOTS_A_BYTE * (draft->length + 1u);
}

/* Byte 0 is the address. */
static uint8_t byte_of(const struct draft *draft, size_t byte)
{
    if (!byte)
        return (uint8_t)(draft->address << 1 | draft->read);
    return draft->read ? UINT8_MAX : draft->data[byte - 1];
}

/* What the controller puts on SDA. */
static bool level_of(const struct draft *draft, size_t slot)
{
    const size_t byte = slot / SLOTS_A_BYTE, bit = slot % SLOTS_A_BYTE;
    if (bit == SLOTS_A_BYTE - 1)
        return !draft->read || !byte || byte == draft->length;
    return byte_of(draft, byte) << bit & 0x80;
}

/* Clocks out the slots from `slot` up to `end`. */
static void spell(struct author *author, const struct draft *draft, size_t slot, size_t end)
{
    while (slot < end) {
        const size_t byte = slot / SLOTS_A_BYTE, next = (byte + 1) * SLOTS_A_BYTE;
        if (slot % SLOTS_A_BYTE || next > end) {
            char bits[SLOTS_A_BYTE] = "";
            for (char *bit = bits; slot < next && slot < end; slot++)
                *bit++ = level_of(draft, slot) ? '1' : '0';
            WRITE_STEP(author, .kind = STEP_BITS, .bits = bits);
            continue;
        }
        if (byte && draft->read)
            WRITE_STEP(author, .kind = STEP_RECV, .ack = byte < draft->length, .checked = true);
        else
            WRITE_STEP(author, .kind = STEP_SEND, .byte = byte_of(draft, byte));
        slot = next;
    }
}

static void set_line(struct author *author, enum step_kind line, bool level)
{
    WRITE_STEP(author, .kind = line, .level = level);
}

static void flip_line(struct author *author, enum step_kind line)
{
    const struct sim *const sim = &author->scribe.sim;
    set_line(author, line, !(line == STEP_SCL ? sim->scl : sim->controller_sda));
}

/* The first half of a slot, which leaves SCL high. */
static void raise_scl(struct author *author, bool level)
{
    const struct bus_timing *const timing = &author->scribe.controller.timing;
    wait_for(author, timing->fall + timing->low / 2);
    set_line(author, STEP_SDA, level);
    wait_for(author, timing->low / 2);
    set_line(author, STEP_SCL, true);
}

/* Nine clocks and a STOP free a bus that a chip is holding. */
static void finish(struct author *author)
{
    WRITE_STEP(author, .kind = STEP_STOP);
    if (author->scribe.sim.sda || one_in(&author->dice, 4))
        return;
    WRITE_STEP(author, .kind = STEP_BITS, .bits = (char[]){"111111111"});
    WRITE_STEP(author, .kind = STEP_STOP);
}

static struct draft draft_any(struct author *author)
{
    if (subject(author)->kind == DIMMER_PCA9632 && one_in(&author->dice, 6))
        return draft_software_reset(author);
    struct draft draft = one_in(&author->dice, 3) ? draft_read(author) : draft_write(author);
    draft.length = draft.length > 3 ? 2 : draft.length;
    return draft;
}

/* Starts the message and stops partway, with SCL low or high. Returns the next slot. */
static size_t begin(struct author *author, const struct draft *draft)
{
    size_t slot = between(&author->dice, 0, slots_of(draft));
    WRITE_STEP(author, .kind = STEP_START);
    spell(author, draft, 0, slot);
    if (slot < slots_of(draft) && one_in(&author->dice, 2))
        raise_scl(author, level_of(draft, slot++));
    return slot;
}

static void complete(struct author *author, const struct draft *draft, size_t slot)
{
    spell(author, draft, slot, slots_of(draft));
    finish(author);
}

void move_wild_timing(struct author *author)
{
    const struct bus_limits *const limits = author->limits;
    struct bus_timing timing;
    timing.low = time_between(author, SPIKE_LIMIT, limits->low);
    timing.high = time_between(author, SPIKE_LIMIT, limits->high);
    timing.fall = one_in(&author->dice, 2) ? 0 : time_between(author, 0, 2 * limits->fall);
    timing.hold = time_between(author, 0, timing.fall + timing.low);
    WRITE_STEP(author, .kind = STEP_TIMING, .timing = timing);
    move_write(author);
    move_read(author);
    move_timing(author);
}

/* A STOP, or the START of whatever comes next, at any bit. */
void move_abort(struct author *author)
{
    const struct draft draft = draft_any(author);
    begin(author, &draft);
    if (one_in(&author->dice, 2))
        finish(author);
    else
        move_read(author);
}

/* One byte, cut at each of its bits in turn. A chip that sends FFh leaves SDA free for that. */
void move_sweep(struct author *author)
{
    const struct dimmer_info *const info = dimmer_info(subject(author)->kind);
    const uint8_t pwm0 = info->inputs ? info->inputs + PAST_INPUT_PWM0 : AT_PWM0;
    struct draft draft = {{pwm0, UINT8_MAX}, 2, subject(author)->address, false};
    write_transfer(author, &draft, 1);
    draft.data[1] = draw_value(author);
    draft.read = one_in(&author->dice, 2);
    const bool stops = one_in(&author->dice, 2);
    const size_t first = draft.read ? SLOTS_A_BYTE : 2 * SLOTS_A_BYTE;
    for (size_t slot = first; slot < first + SLOTS_A_BYTE; slot++) {
        WRITE_STEP(author, .kind = STEP_START);
        spell(author, &draft, 0, slot);
        if (stops)
            finish(author);
    }
    move_read(author);
}

static uint64_t glitch_time(struct author *author)
{
    return one_in(&author->dice, 4) ? SPIKE_LIMIT : time_between(author, NS, LONGEST_GLITCH);
}

static enum step_kind either_line(struct author *author)
{
    return one_in(&author->dice, 2) ? STEP_SCL : STEP_SDA;
}

static void spike(struct author *author)
{
    const enum step_kind line = either_line(author);
    flip_line(author, line);
    wait_for(author, glitch_time(author));
    flip_line(author, line);
}

static void short_reset(struct author *author)
{
    WRITE_STEP(author, .kind = STEP_RESET, .time = glitch_time(author));
}

/* Something happens in the middle of a message, which then goes on. */
void move_disturb(struct author *author)
{
    static void (*const upsets[])(struct author *) = {spike, spike, spike, short_reset, move_pull};
    const struct draft draft = draft_any(author);
    const size_t slot = begin(author, &draft);
    do {
        wait_for(author, time_between(author, 0, author->limits->high));
        PICK(&author->dice, upsets)(author);
    } while (one_in(&author->dice, 3));
    wait_for(author, time_between(author, 0, author->limits->high));
    complete(author, &draft, slot);
}

/* Both lines move at will, about as fast as the filter and the START/STOP decision work. */
void move_noise(struct author *author)
{
    const struct draft draft = draft_any(author);
    if (one_in(&author->dice, 2))
        begin(author, &draft);
    for (uint64_t changes = between(&author->dice, 2, 24); changes--;) {
        if (one_in(&author->dice, 64))
            short_reset(author);
        flip_line(author, either_line(author));
        const uint64_t extra = one_in(&author->dice, 2) ? author->limits->fall : 0;
        wait_for(author, time_between(author, 0, LONGEST_GLITCH + extra));
    }
    finish(author);
}

/* Waits until SCL, if moved then, acts within a clock of the edge that is `edges` away. */
static void aim_at(struct author *author, uint64_t edges)
{
    const struct sim *const sim = &author->scribe.sim;
    const uint64_t acts = edges - 1 + below(&author->dice, 3);
    if (acts <= ACTING_CLOCKS)
        return;
    const uint64_t time = clock_time(sim->clock + acts - ACTING_CLOCKS) - sim->now;
    wait_for(author, (time + NS - 1) / NS * NS);
}

/* The edge at which the subject gives up on a bus that stays as it is, or 0. */
static uint64_t edges_to_time_out(const struct author *author)
{
    const uint64_t limit = PAST_TIME_OUT / CLOCK_PERIOD;
    uint64_t busy = 0, idle = limit;
    while (idle - busy > 1) {
        struct dimmer_pins pins = author->scribe.sim.chips[author->chip].model;
        const uint64_t middle = (busy + idle) / 2;
        dimmer_pins_advance(&pins, middle);
        *(dimmer_state(&pins.chip) == DIMMER_IDLE ? &idle : &busy) = middle;
    }
    return idle == limit || !busy ? 0 : idle;
}

void move_stall(struct author *author)
{
    const struct draft draft = draft_any(author);
    const size_t slot = begin(author, &draft);
    wait_for(author, time_between(author, 2 * US, 100 * US));
    if (author->stalls && dimmer_state(subject(author)) != DIMMER_IDLE) {
        author->stalls--;
        const uint64_t edges = edges_to_time_out(author);
        if (edges && one_in(&author->dice, 2)) {
            aim_at(author, edges);
            flip_line(author, STEP_SCL);
            wait_for(author, author->limits->high);
        } else {
            wait_for(author, time_between(author, PAST_TIME_OUT * 2 / 3, PAST_TIME_OUT * 5 / 4));
        }
    }
    complete(author, &draft, slot);
}

/* A write that acts as a counter wraps or meets its duty cycle, which is when an LED changes. */
void move_landing(struct author *author)
{
    if (dimmer_quiet(subject(author)) > LONGEST_LANDING)
        move_program(author);
    const struct dimmer_info *const info = dimmer_info(subject(author)->kind);
    struct draft draft = {.address = subject(author)->address, .length = 2};
    draft.data[0] = (uint8_t)(info->inputs ? info->inputs + below(&author->dice, PAST_INPUT_LS0)
                                           : below(&author->dice, AT_SUBADR1));
    draft.data[1] = draw_value(author);

    const size_t last_bit = slots_of(&draft) - 2;
    WRITE_STEP(author, .kind = STEP_START);
    spell(author, &draft, 0, last_bit);
    raise_scl(author, level_of(&draft, last_bit));
    wait_for(author, author->limits->high);
    const uint64_t quiet = dimmer_quiet(subject(author));
    if (quiet > ACTING_CLOCKS && quiet <= LONGEST_LANDING)
        aim_at(author, quiet + 1 - led_delay(subject(author)->kind));
    set_line(author, STEP_SCL, false);
    complete(author, &draft, last_bit + 1);
}
