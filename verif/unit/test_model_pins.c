/* The pin layer, against docs/timing.md and the datasheets' bus limits. */
#include "test_model.h"

#include <stdlib.h>
#include <string.h>

enum { LATENCY = 3, TIME_OUT = 12288 * 30, PS_PER_NS = 1000, PHASES = 16 };
static const uint64_t PS_PER_SECOND = 1000000000000;
static const uint32_t CLOCKS[] = {12 * MHZ, 19999999, 20 * MHZ, 33333333, 48 * MHZ, 100 * MHZ};

/* A controller on a wired-AND bus. Edge n comes n clock periods after time 0. */
struct bus {
    struct dimmer_pins pins;
    uint64_t hz, ps, edges;
    bool scl, sda;
    unsigned events[DIMMER_ON_RESET + 1];
    struct dimmer_event last;
};

static void record(void *context, const struct dimmer *chip, const struct dimmer_event *event)
{
    struct bus *bus = context;
    assert_int_equal(event->after, dimmer_state(chip));
    bus->events[event->kind]++;
    bus->last = *event;
}

static void open_bus(struct bus *bus, enum dimmer_kind kind, uint32_t hz)
{
    *bus = (struct bus){.hz = hz, .scl = true, .sda = true};
    assert_true(dimmer_pins_init(&bus->pins, kind, ADDRESS, hz));
    bus->pins.listener = record;
    bus->pins.context = bus;
    dimmer_pins_set_reset(&bus->pins, true);
}

static bool wire(const struct bus *bus)
{
    return bus->sda && !bus->pins.view.sda_oe;
}

static void wait_clocks(struct bus *bus, uint64_t clocks)
{
    bus->edges += clocks;
    while (clocks) {
        dimmer_pins_set(&bus->pins, bus->scl, wire(bus));
        const uint64_t quiet = dimmer_pins_quiet(&bus->pins);
        const uint64_t step = quiet < clocks ? quiet + 1 : clocks;
        dimmer_pins_advance(&bus->pins, step);
        clocks -= step;
    }
}

static void hold_ns(struct bus *bus, bool scl, bool sda, uint64_t ns)
{
    bus->scl = scl;
    bus->sda = sda;
    bus->ps += ns * PS_PER_NS;
    wait_clocks(bus, bus->ps * bus->hz / PS_PER_SECOND - bus->edges);
}

static void start(struct bus *bus)
{
    hold_ns(bus, true, true, 1000);
    hold_ns(bus, true, false, 1000);
}

static void stop(struct bus *bus)
{
    hold_ns(bus, false, false, 1000);
    hold_ns(bus, true, false, 1000);
    hold_ns(bus, true, true, 1000);
}

/* Leaves SCL high, and returns what was on the wire. */
static unsigned clock_bits(struct bus *bus, unsigned bits, unsigned count)
{
    unsigned seen = 0;
    while (count--) {
        hold_ns(bus, false, bits >> count & 1, 1000);
        hold_ns(bus, true, bus->sda, 1000);
        seen = seen << 1 | wire(bus);
    }
    return seen;
}

static void send_bytes(struct bus *bus, const uint8_t *bytes, size_t count)
{
    start(bus);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(clock_bits(bus, bytes[i] * 2U + 1, 9), bytes[i] * 2U);
}

static void at_every_phase(void (*check)(struct bus *bus, const struct dimmer_info *info))
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        for (size_t i = 0; i < sizeof CLOCKS / sizeof *CLOCKS; i++) {
            for (uint64_t phase = 0; phase < PHASES; phase++) {
                struct bus bus;
                open_bus(&bus, kind, CLOCKS[i]);
                bus.ps = PS_PER_SECOND / CLOCKS[i] * phase / PHASES;
                check(&bus, dimmer_info(kind));
            }
        }
    }
}

static void check_spikes(struct bus *bus, const struct dimmer_info *info)
{
    (void)info;
    start(bus);
    for (unsigned bit = 8; bit--;) {
        const bool sda = WRITE_ADDRESS >> bit & 1;
        for (int scl = 0; scl < 2; scl++) {
            hold_ns(bus, scl, sda, 410);
            hold_ns(bus, !scl, sda, 50);
            hold_ns(bus, scl, sda, 410);
            hold_ns(bus, scl, !sda, 50);
            hold_ns(bus, scl, sda, 410);
        }
    }
    assert_int_equal(clock_bits(bus, 1, 1), 0);
    assert_int_equal(bus->events[DIMMER_ON_START] + bus->events[DIMMER_ON_STOP], 1);
}

static void check_hold_and_set_up(struct bus *bus, const struct dimmer_info *info)
{
    const uint64_t set_up = info->max_bus_hz == MHZ ? 50 : 100;
    start(bus);
    for (unsigned bit = 8; bit--;) {
        const bool sda = WRITE_ADDRESS >> bit & 1;
        hold_ns(bus, true, !bus->sda, info->hold_ns);
        hold_ns(bus, false, bus->sda, 510);
        hold_ns(bus, false, sda, set_up);
        hold_ns(bus, true, sda, 260);
    }
    assert_int_equal(clock_bits(bus, 1, 1), 0);
    assert_int_equal(bus->events[DIMMER_ON_START] + bus->events[DIMMER_ON_STOP], 1);
}

static void check_valid_time(struct bus *bus, const struct dimmer_info *info)
{
    const uint8_t value = 0x55;
    dimmer_poke(&bus->pins.chip, 3, value);
    write_bytes(&bus->pins.chip, BYTES(WRITE_ADDRESS, 3));
    start(bus);
    clock_bits(bus, READ_ADDRESS, 8);
    for (unsigned bit = 9; bit--;) {
        hold_ns(bus, false, true, info->valid_ns);
        assert_int_equal(wire(bus), value >> bit & 1);
        hold_ns(bus, true, true, 260);
        assert_int_equal(wire(bus), value >> bit & 1);
    }
}

TEST(ModelPins, SpikesHaveNoEffect)
{
    at_every_phase(check_spikes);
}

TEST(ModelPins, SdaMayMoveEarlyAndSettleLate)
{
    at_every_phase(check_hold_and_set_up);
}

TEST(ModelPins, SdaIsValidInTime)
{
    at_every_phase(check_valid_time);
}

TEST(ModelPins, InitRefusesOtherClocksAndAddresses)
{
    struct dimmer_pins pins;
    assert_false(dimmer_pins_init(&pins, DIMMER_PCA9532, ADDRESS, 12 * MHZ - 1));
    assert_false(dimmer_pins_init(&pins, DIMMER_PCA9532, ADDRESS, 100 * MHZ + 1));
    assert_false(dimmer_pins_init(&pins, DIMMER_PCA9632, 0x64, 12 * MHZ));
}

TEST(ModelPins, EventsActOnTheContractsEdge)
{
    const struct {
        enum dimmer_kind kind;
        uint32_t hz, filter, hold;
    } cases[] = {{DIMMER_PCA9532, 12 * MHZ, 2, 4},
                 {DIMMER_PCA9632, 12 * MHZ, 2, 2},
                 {DIMMER_PCA9531, 20 * MHZ, 3, 6},
                 {DIMMER_PCA9632, 100 * MHZ, 7, 12}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct bus bus;
        open_bus(&bus, cases[i].kind, cases[i].hz);
        bus.sda = false;
        wait_clocks(&bus, cases[i].filter + cases[i].hold + LATENCY - 1);
        assert_int_equal(bus.events[DIMMER_ON_START], 0);
        wait_clocks(&bus, 1);
        assert_int_equal(bus.events[DIMMER_ON_START], 1);
        clock_bits(&bus, WRITE_ADDRESS, 8);
        bus.scl = false;
        wait_clocks(&bus, cases[i].filter + LATENCY - 1);
        assert_false(bus.pins.view.sda_oe);
        wait_clocks(&bus, 1);
        assert_true(bus.pins.view.sda_oe);
    }
}

TEST(ModelPins, WritesAndReadsBack)
{
    struct bus bus;
    open_bus(&bus, DIMMER_PCA9532, 12 * MHZ);
    send_bytes(&bus, BYTES(WRITE_ADDRESS, 0x19, 0x41));
    assert_memory_equal(bus.pins.view.stored, ((uint8_t[16]){0, 0x80, 0, 0x80, [7] = 0x41}), 16);
    assert_int_equal(bus.pins.view.led_oe, 0x9000);
    assert_int_equal(bus.pins.view.control, 0x10);
    clock_bits(&bus, 1, 1);
    send_bytes(&bus, BYTES(READ_ADDRESS));
    assert_int_equal(clock_bits(&bus, 0x1fe, 9), 0xff << 1);
    assert_int_equal(clock_bits(&bus, 0x1ff, 9), 0x6f << 1 | 1);
    assert_int_equal(clock_bits(&bus, 0x1ff, 9), 0x1ff);
    assert_int_equal(bus.last.kind, DIMMER_ON_NACK);
    assert_int_equal(bus.last.rises, 9);
    assert_int_equal(bus.pins.view.control, 0x12);
    start(&bus);
    assert_int_equal(clock_bits(&bus, 0xc0 << 1 | 1, 9) & 1, 1);
    assert_int_equal(bus.last.kind, DIMMER_ON_REFUSED);
    assert_int_equal(bus.last.byte, 0xc0);
}

TEST(ModelPins, InputIsSampledBeforeTheEdgeThatFetches)
{
    const uint64_t led_released_at = 2 + 10 * 308 + 1;
    for (uint64_t late = 0; late < 2; late++) {
        struct bus bus;
        open_bus(&bus, DIMMER_PCA9531, 12 * MHZ);
        dimmer_poke(&bus.pins.chip, 2, 10);
        dimmer_poke(&bus.pins.chip, 5, 0x02);
        send_bytes(&bus, BYTES(READ_ADDRESS));
        wait_clocks(&bus, led_released_at + late - 5 - bus.edges);
        bus.scl = false;
        wait_clocks(&bus, 5);
        assert_int_equal(bus.pins.view.led_oe, 0);
        assert_int_equal(bus.last.byte, 0xfe + late);
    }
}

TEST(ModelPins, APartialByteIsDroppedAndSparesSoftwareReset)
{
    struct bus bus;
    open_bus(&bus, DIMMER_PCA9632, 12 * MHZ);
    send_bytes(&bus, BYTES(WRITE_ADDRESS, 0x82, 0x33));
    clock_bits(&bus, 0x7f, 7);
    stop(&bus);
    assert_memory_equal(&bus.pins.view.stored[2], ((uint8_t[]){0x33, 0x00}), 2);
    send_bytes(&bus, BYTES(0x06, 0xa5, 0x5a));
    clock_bits(&bus, 5, 3);
    stop(&bus);
    assert_int_equal(bus.pins.view.stored[2], 0x00);
}

TEST(ModelPins, ResetNeedsNoClock)
{
    struct bus bus;
    open_bus(&bus, DIMMER_PCA9532, 12 * MHZ);
    const struct dimmer_view fresh = bus.pins.view;
    send_bytes(&bus, BYTES(WRITE_ADDRESS, 0x06, 0x55));
    dimmer_pins_set_reset(&bus.pins, false);
    dimmer_pins_set_reset(&bus.pins, false);
    assert_memory_equal(&bus.pins.view, &fresh, sizeof fresh);
    assert_int_equal(bus.events[DIMMER_ON_RESET], 1);
    hold_ns(&bus, true, false, 1000);
    assert_int_equal(dimmer_state(&bus.pins.chip), DIMMER_IDLE);
    dimmer_pins_set_reset(&bus.pins, true);
    hold_ns(&bus, true, false, 1000);
    assert_int_equal(dimmer_state(&bus.pins.chip), DIMMER_ADDRESS);
}

/* Leaves SCL low with the chip acknowledging, and returns the edge at which that fall acted. */
static uint64_t stall(struct bus *bus, uint64_t delay)
{
    start(bus);
    clock_bits(bus, WRITE_ADDRESS, 8);
    wait_clocks(bus, delay);
    bus->scl = false;
    wait_clocks(bus, 2 + LATENCY);
    return bus->edges;
}

TEST(ModelPins, TimeOutComesTheEdgeAfterItsLastTick)
{
    for (uint64_t delay = 0; delay < 30; delay++) {
        struct bus bus;
        open_bus(&bus, DIMMER_PCA9632, 12 * MHZ);
        const uint64_t since_tick = (stall(&bus, delay) - 2) % 30;
        wait_clocks(&bus, TIME_OUT - since_tick);
        assert_true(bus.pins.view.sda_oe);
        wait_clocks(&bus, 1);
        assert_false(bus.pins.view.sda_oe);
        assert_int_equal(bus.last.kind, DIMMER_ON_TIME_OUT);
        clock_bits(&bus, 0, 1); /* an idle interface has nothing to give up */
        wait_clocks(&bus, TIME_OUT + 100);
        assert_int_equal(bus.events[DIMMER_ON_TIME_OUT], 1);
    }
}

TEST(ModelPins, OnlyAPca9632WithItsTimerTimesOut)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        struct bus bus;
        open_bus(&bus, kind, 12 * MHZ);
        bus.pins.bus_timeout = kind != DIMMER_PCA9632;
        stall(&bus, 0);
        assert_int_equal(dimmer_pins_bus_quiet(&bus.pins), DIMMER_NEVER);
        wait_clocks(&bus, UINT64_C(1) << 62);
        assert_true(bus.pins.view.sda_oe);
    }
}

/* One model takes each span whole, and its twin edge by edge, with pulses that no edge samples. */
struct twins {
    struct dimmer_pins whole, split;
    unsigned seed, changes;
};

static unsigned rng_next(struct twins *twins, unsigned sides)
{
    return (unsigned)rand_r(&twins->seed) % sides;
}

static void hold_both(struct twins *twins, bool scl, bool sda, unsigned clocks)
{
    dimmer_pins_set(&twins->whole, scl, sda);
    dimmer_pins_advance(&twins->whole, clocks);
    uint64_t promised = 0;
    while (clocks--) {
        dimmer_pins_set(&twins->split, !scl, !sda);
        dimmer_pins_set(&twins->split, scl, sda);
        const uint64_t quiet = dimmer_pins_quiet(&twins->split);
        const struct dimmer_view before = twins->split.view;
        promised = quiet > promised ? quiet : promised;
        dimmer_pins_advance(&twins->split, 1);
        const bool changed = memcmp(&before, &twins->split.view, sizeof before) != 0;
        assert_false(changed && promised);
        twins->changes += changed;
        promised -= promised > 0;
    }
    assert_memory_equal(&twins->whole.view, &twins->split.view, sizeof twins->whole.view);
}

/* Mostly well formed, at any speed that the filter passes. */
static void random_level(struct twins *twins, bool scl, bool sda, unsigned least)
{
    if (rng_next(twins, 100) == 0)
        hold_both(twins, rng_next(twins, 2), rng_next(twins, 2), 1 + rng_next(twins, 8));
    hold_both(twins, scl, sda, least + rng_next(twins, rng_next(twins, 200) ? 5 : 2000));
}

static void random_transfer(struct twins *twins)
{
    const bool resets = rng_next(twins, 20) == 0;
    const unsigned reset[] = {0x06, 0xa5, 0x5a};
    random_level(twins, true, true, 6);
    random_level(twins, true, false, 6);
    for (unsigned i = 0, count = resets ? 3 : rng_next(twins, 8); i < count; i++) {
        const unsigned usual = i ? rng_next(twins, 256) : WRITE_ADDRESS + (rng_next(twins, 4) == 0);
        const unsigned bits = (resets ? reset[i] : usual) << 1 | (rng_next(twins, 8) == 0);
        for (unsigned bit = 9; bit--;) {
            random_level(twins, false, bits >> bit & 1, 2);
            random_level(twins, true, bits >> bit & 1, 2);
        }
    }
    random_level(twins, false, false, 2);
    random_level(twins, true, false, 2);
    if (rng_next(twins, 400) == 0)
        hold_both(twins, false, true, TIME_OUT + 100);
    if (rng_next(twins, 100) == 0) {
        dimmer_pins_set(&twins->whole, false, false);
        dimmer_pins_set_reset(&twins->whole, false);
        dimmer_pins_set_reset(&twins->whole, true);
        twins->split = twins->whole;
    }
}

TEST(ModelPins, SplittingChangesNothingAndQuietIsHonest)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        struct twins twins = {.seed = kind};
        assert_true(dimmer_pins_init(&twins.whole, kind, ADDRESS, 12 * MHZ));
        dimmer_pins_set_reset(&twins.whole, true);
        twins.split = twins.whole;
        for (int i = 0; i < 800; i++)
            random_transfer(&twins);
        assert_true(twins.changes > 2000);
    }
}
