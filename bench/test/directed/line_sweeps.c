/* The bus a sample at a time: the filter, the START and STOP decision, limits and aborts. */
#include "test/directed/directed_steps.h"

enum { CLOCK_PHASES = 8, LAST_OF_INPUT0 = 7 };

/*
 * Stops with SCL low in a write's second data byte, before a bit of that level. A bit more or less,
 * a START or a STOP then changes what is written, and a STOP shows the PCA9632's waiting LEDOUT.
 */
static size_t begin_write(struct sequencer *sequencer, struct item *item, bool level)
{
    const unsigned pointer = selector_of(target(sequencer)->kind, 0);
    const size_t slot = 3 * SLOTS_A_BYTE + 2u + level;
    *item = MESSAGE(sequencer, pointer, 0x41, 0x14);
    put_start(sequencer);
    spell(sequencer, item, 0, slot);
    return slot;
}

static void end_write(struct sequencer *sequencer, const struct item *item, size_t slot)
{
    wait_for(sequencer, sequencer->limits->low);
    spell(sequencer, item, slot, slots_of(item));
    free_bus(sequencer);
}

struct pulses {
    enum step_kind line;
    bool level;      /* of the pulse */
    uint64_t clocks; /* or else */
    uint64_t ps;
    unsigned count;       /* a clock apart */
    uint64_t other_after; /* clocks from the last to a move of the other line; 0 for none */
};

static void disturb(struct sequencer *sequencer, struct pulses pulses)
{
    struct item item;
    const bool on_sda = pulses.line == STEP_SDA;
    size_t slot = begin_write(sequencer, &item, on_sda && !pulses.level);
    if (on_sda || !pulses.level)
        raise_scl(sequencer, level_of(&item, slot++));
    wait_for(sequencer, sequencer->limits->low);
    for (unsigned i = 0; i < pulses.count; i++) {
        wait_clocks(sequencer, 1);
        flip_line(sequencer, pulses.line);
        if (pulses.ps)
            wait_for(sequencer, pulses.ps);
        wait_clocks(sequencer, pulses.clocks);
        flip_line(sequencer, pulses.line);
    }
    if (pulses.other_after) {
        wait_clocks(sequencer, pulses.other_after);
        flip_line(sequencer, on_sda ? STEP_SCL : STEP_SDA);
    }
    end_write(sequencer, &item, slot);
}

void sweep_pulses(struct sequencer *sequencer)
{
    const uint64_t filter = filter_clocks(target(sequencer)->kind, sequencer->builder.sim.clock_hz);
    light_leds(sequencer);
    for (unsigned way = 0; way < 4; way++) {
        const enum step_kind line = way / 2 ? STEP_SDA : STEP_SCL;
        for (uint64_t clocks = 1; clocks <= widest(sequencer); clocks++)
            disturb(sequencer, (struct pulses){line, way % 2, clocks, 0, 1, 0});
        for (uint64_t ps = SPIKE_LIMIT - NS; ps <= SPIKE_LIMIT + NS; ps += NS)
            disturb(sequencer, (struct pulses){line, way % 2, 0, ps, 1, 0});
        /* Three edges at each distance: an early fall of SCL shows what SDA's were taken for. */
        for (uint64_t clocks = filter; clocks <= widest(sequencer); clocks++)
            for (uint64_t after = 1; after <= widest(sequencer); after++)
                disturb(sequencer, (struct pulses){line, way % 2, clocks, 0, 1, after});
        /* A filter that adds spikes up, or forgets them slowly, takes these for a pulse. */
        disturb(sequencer, (struct pulses){line, way % 2, filter - 1, 0, 4, 0});
        disturb(sequencer, (struct pulses){line, way % 2, 1, 0, 2 * (unsigned)filter, 0});
        /* And these must each start the wait for a START or STOP afresh. */
        disturb(sequencer, (struct pulses){line, way % 2, filter, 0, 3, 0});
    }
}

/* One line moves, and so many samples later the other. */
static void skew(struct sequencer *sequencer, bool scl, bool sda, enum step_kind first,
                 uint64_t clocks)
{
    struct item item;
    const size_t slot = begin_write(sequencer, &item, sda);
    if (scl)
        raise_scl(sequencer, sda);
    else
        set_line(sequencer, STEP_SDA, sda);
    wait_for(sequencer, sequencer->limits->low);
    wait_clocks(sequencer, 1);
    flip_line(sequencer, first);
    wait_clocks(sequencer, clocks);
    flip_line(sequencer, first == STEP_SCL ? STEP_SDA : STEP_SCL);
    end_write(sequencer, &item, slot + 1);
}

void sweep_skews(struct sequencer *sequencer)
{
    light_leds(sequencer);
    for (unsigned sda = 0; sda < 2; sda++) {
        for (uint64_t clocks = 0; clocks <= widest(sequencer); clocks++)
            skew(sequencer, true, sda, STEP_SDA, clocks);
        for (uint64_t clocks = 0; clocks < 3; clocks++) {
            skew(sequencer, true, sda, STEP_SCL, clocks);
            skew(sequencer, false, sda, STEP_SDA, clocks);
            skew(sequencer, false, sda, STEP_SCL, clocks);
        }
    }
}

static void write_and_read(struct sequencer *sequencer, struct bus_timing timing, unsigned value)
{
    struct item items[] = {MESSAGE(sequencer, selector_of(target(sequencer)->kind, 0), value),
                           read_of(target(sequencer)->address, 1)};
    WRITE_STEP(sequencer, .kind = STEP_TIMING, .timing = timing);
    write_transfer(sequencer, items, COUNT(items));
}

/* Each mode with its slowest edges and shortest times, and the fastest at each phase of the clock.
 */
void sweep_limits(struct sequencer *sequencer)
{
    static const struct bus_limits *const modes[] = {&standard_mode, &fast_mode, &fast_mode_plus};
    const uint64_t bridged = target_info(sequencer)->hold_ns * NS;
    const uint64_t clock = clock_time(&sequencer->builder.sim, 1);
    for (size_t i = 0; i < COUNT(modes) && modes[i]->period >= sequencer->limits->period; i++) {
        const struct bus_limits *const mode = modes[i];
        const uint64_t high = mode->period - mode->low;
        const uint64_t earliest = mode->fall - least(mode->fall, bridged);
        const struct bus_timing timings[] = {
            {mode->low, mode->high, earliest, mode->fall, mode->rise},
            {mode->low, mode->high, mode->fall + mode->low - mode->set_up - mode->rise, mode->fall,
             mode->rise},
            {mode->low, high, mode->low - mode->set_up, 0, 0},
            {mode->period - mode->high, mode->high, 0, 0, 0},
            {mode->low, high, earliest + bridged / 2, mode->fall, 0},
        };
        const unsigned phases = mode == sequencer->limits ? CLOCK_PHASES : 1;
        for (unsigned turn = 0; turn < phases * COUNT(timings); turn++) {
            wait_clocks(sequencer, 1);
            wait_for(sequencer, clock * (turn % phases) / phases + NS);
            write_and_read(sequencer, timings[turn / phases], turn % 2 ? 0x96 : 0x69);
        }
    }
}

/* A late START or STOP comes while SCL is still high for a bit of the message. */
enum cut {
    BY_START,
    BY_START_AND_STOP,
    BY_STOP,
    BY_LATE_EDGE,
    BY_LATE_PULSE, /* whose first edge is too soon undone to count */
    BY_RESET,
    BY_RESET_WITH_SCL_HIGH,
    CUTS
};

static void cut_short(struct sequencer *sequencer, const struct item *item, size_t slot,
                      enum cut cut)
{
    /* A chip that sends FFh leaves SDA free for a START or STOP. */
    const unsigned pointer = selector_of(target(sequencer)->kind, 0);
    PUT(sequencer, pointer, cut < BY_RESET ? UINT8_MAX : ALL_ON);
    const bool late = cut == BY_LATE_EDGE || cut == BY_LATE_PULSE;
    if (late) /* so that a stray fetch moves the pointer */
        PUT(sequencer, increment_of(sequencer) | pointer);
    put_start(sequencer);
    spell(sequencer, item, 0, slot);
    if (cut == BY_START) {
        put_open(sequencer, read_of(target(sequencer)->address, 1));
    } else if (cut == BY_START_AND_STOP) {
        put_start(sequencer);
        spell(sequencer, item, 0, slot % SLOTS_A_BYTE);
    } else if (cut == BY_STOP) {
        free_bus(sequencer);
        spell(sequencer, item, 0, slots_of(item)); /* with no START, so it is nobody's */
    } else if (late) {
        raise_scl(sequencer, level_of(item, slot));
        wait_for(sequencer, sequencer->limits->high);
        if (cut == BY_LATE_PULSE) {
            flip_line(sequencer, STEP_SDA);
            wait_clocks(sequencer,
                        filter_clocks(target(sequencer)->kind, sequencer->builder.sim.clock_hz));
        }
        flip_line(sequencer, STEP_SDA);
        wait_for(sequencer, sequencer->limits->low);
        spell(sequencer, item, 0, slots_of(item));
    } else {
        if (cut == BY_RESET_WITH_SCL_HIGH)
            raise_scl(sequencer, level_of(item, slot++));
        wait_for(sequencer, sequencer->limits->low);
        put_reset(sequencer, slot % 2 ? NS : US);
        spell(sequencer, item, slot, slots_of(item));
    }
    free_bus(sequencer);
    put(sequencer, read_of(target(sequencer)->address, 1)); /* shows the pointer at the pins */
}

void sweep_aborts(struct sequencer *sequencer)
{
    const struct item items[] = {
        MESSAGE(sequencer, selector_of(target(sequencer)->kind, 0), 0x14),
        read_of(target(sequencer)->address, 2),
        MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2, KEY2),
    };
    /* A stray fetch after a reset then has a 0 to send first. */
    if (!targets_pca9632(sequencer))
        WRITE_STEP(sequencer, .kind = STEP_PULL, .led = LAST_OF_INPUT0);
    for (size_t i = 0; i < COUNT(items) - !targets_pca9632(sequencer); i++)
        for (size_t slot = 0; slot < slots_of(&items[i]); slot++)
            for (enum cut cut = 0; cut < CUTS; cut++)
                cut_short(sequencer, &items[i], slot, cut);
}

/* A START so many clocks after the STOP of that message, and a write that needs it. */
static void start_after_stop(struct sequencer *sequencer, struct item item, uint64_t clocks)
{
    put_open(sequencer, item);
    raise_scl(sequencer, false);
    wait_for(sequencer, sequencer->limits->high);
    wait_clocks(sequencer, 1);
    set_line(sequencer, STEP_SDA, true);
    wait_clocks(sequencer, clocks);
    set_line(sequencer, STEP_SDA, false);
    wait_for(sequencer, sequencer->limits->low);
    const struct item next = MESSAGE(sequencer, selector_of(target(sequencer)->kind, 0), 0x14);
    spell(sequencer, &next, 0, slots_of(&next));
    free_bus(sequencer);
}

/* The bus is free for less than t_BUF, while the STOP, or the reset that it fires, still acts. */
void sweep_bus_free_times(struct sequencer *sequencer)
{
    const unsigned pointer = selector_of(target(sequencer)->kind, 0);
    for (uint64_t clocks = 1; clocks <= 2 * widest(sequencer); clocks++) {
        start_after_stop(sequencer, MESSAGE(sequencer, pointer, 0x41), clocks);
        if (targets_pca9632(sequencer))
            start_after_stop(sequencer, MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2), clocks);
    }
}
