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

/* In reset, before the first edge of all. */
static void power_bus(struct bus *bus, enum dimmer_kind kind, uint32_t hz)
{
    *bus = (struct bus){.hz = hz, .scl = true, .sda = true};
    assert_true(dimmer_pins_init(&bus->pins, kind, ADDRESS, hz));
    bus->pins.listener = record;
    bus->pins.context = bus;
}

static void open_bus(struct bus *bus, enum dimmer_kind kind, uint32_t hz)
{
    power_bus(bus, kind, hz);
    dimmer_pins_advance(&bus->pins, 1);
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

/* The datasheets' t_HIGH. */
static uint64_t shortest_high_ns(const struct dimmer_info *info)
{
    return info->max_bus_hz == MHZ ? 260 : 600;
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
        hold_ns(bus, true, sda, shortest_high_ns(info) - info->hold_ns);
    }
    hold_ns(bus, true, bus->sda, info->hold_ns);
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
        hold_ns(bus, true, true, shortest_high_ns(info));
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

/* FILTER and HOLD, from the contract's formulas. */
static const struct timing {
    enum dimmer_kind kind;
    uint32_t hz, filter, hold;
} TIMINGS[] = {
    {DIMMER_PCA9531, 12 * MHZ, 3, 4},    {DIMMER_PCA9531, 48 * MHZ, 14, 15},
    {DIMMER_PCA9531, 100 * MHZ, 30, 30}, {DIMMER_PCA9532, 12 * MHZ, 3, 4},
    {DIMMER_PCA9532, 48 * MHZ, 14, 15},  {DIMMER_PCA9532, 100 * MHZ, 30, 30},
    {DIMMER_CAT9532, 12 * MHZ, 3, 4},    {DIMMER_CAT9532, 48 * MHZ, 14, 15},
    {DIMMER_CAT9532, 100 * MHZ, 30, 30}, {DIMMER_PCA9632, 12 * MHZ, 2, 2},
    {DIMMER_PCA9632, 48 * MHZ, 7, 6},    {DIMMER_PCA9632, 100 * MHZ, 16, 12},
    {DIMMER_PCA9531, 19999999, 5, 6},    {DIMMER_PCA9531, 20 * MHZ, 6, 6},
    {DIMMER_PCA9632, 18749999, 2, 3},    {DIMMER_PCA9632, 18750000, 3, 3},
};

static void at_every_timing(void (*check)(struct bus *bus, const struct timing *timing))
{
    for (size_t i = 0; i < sizeof TIMINGS / sizeof *TIMINGS; i++) {
        struct bus bus;
        open_bus(&bus, TIMINGS[i].kind, TIMINGS[i].hz);
        check(&bus, &TIMINGS[i]);
    }
}

static void hold_clocks(struct bus *bus, bool scl, bool sda, uint64_t clocks)
{
    bus->scl = scl;
    bus->sda = sda;
    wait_clocks(bus, clocks);
    bus->ps = (bus->edges * PS_PER_SECOND + bus->hz - 1) / bus->hz;
}

/* With the inputs held: whether SDA's fall at the next sample is a START, and on its exact edge. */
static void expect_start(struct bus *bus, const struct timing *timing, bool starts)
{
    dimmer_pins_advance(&bus->pins, timing->filter + timing->hold + LATENCY - 1);
    assert_int_equal(dimmer_state(&bus->pins.chip), DIMMER_IDLE);
    dimmer_pins_advance(&bus->pins, 1);
    assert_int_equal(dimmer_state(&bus->pins.chip), starts ? DIMMER_ADDRESS : DIMMER_IDLE);
    dimmer_pins_advance(&bus->pins, 1000);
    assert_int_equal(dimmer_state(&bus->pins.chip), starts ? DIMMER_ADDRESS : DIMMER_IDLE);
}

static void check_edges(struct bus *bus, const struct timing *timing)
{
    dimmer_pins_set(&bus->pins, true, false);
    expect_start(bus, timing, true);
    clock_bits(bus, WRITE_ADDRESS, 8);
    hold_clocks(bus, false, true, timing->filter + LATENCY - 1);
    assert_false(bus->pins.view.sda_oe);
    wait_clocks(bus, 1);
    assert_true(bus->pins.view.sda_oe);
}

TEST(ModelPins, EventsActOnTheContractsEdge)
{
    at_every_timing(check_edges);
}

/* Pulses of FILTER samples put the most changes in flight. */
static void check_filter(struct bus *bus, const struct timing *timing)
{
    start(bus);
    for (unsigned bit = 8; bit--;) {
        const bool sda = WRITE_ADDRESS >> bit & 1;
        hold_clocks(bus, false, sda, timing->filter);
        if (bit < 4) {
            hold_clocks(bus, true, sda, timing->filter - 1);
            hold_clocks(bus, false, sda, 1);
            hold_clocks(bus, true, sda, timing->filter - 1);
            hold_clocks(bus, false, sda, 1);
        }
        hold_clocks(bus, true, sda, timing->filter);
    }
    assert_int_equal(clock_bits(bus, 1, 1), 0);
    assert_int_equal(bus->last.byte, WRITE_ADDRESS);
}

TEST(ModelPins, APulseTakesFilterSamplesInARow)
{
    at_every_timing(check_filter);
}

/* Lets SCL fall, and counts the edges up to the one that moves the chip's SDA. */
static uint64_t edges_to_answer(struct bus *bus)
{
    const bool before = bus->pins.view.sda_oe;
    uint64_t edges = 0;
    for (; bus->pins.view.sda_oe == before && edges < 100; edges++)
        hold_clocks(bus, false, true, 1);
    return edges;
}

TEST(ModelPins, SdaIsHeldAndValidAtEveryClockRate)
{
    const uint64_t ns_per_second = PS_PER_SECOND / PS_PER_NS;
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const uint64_t hold = kind == DIMMER_PCA9632 ? 120 : 300;
        const uint64_t valid = kind == DIMMER_PCA9632 ? 450 : 600;
        for (uint32_t hz = 12 * MHZ; hz <= 100 * MHZ; hz += MHZ / 20) {
            struct bus bus;
            open_bus(&bus, kind, hz);
            start(&bus);
            clock_bits(&bus, WRITE_ADDRESS, 8);
            for (int move = 0; move < 2; move++) { /* the ACK's start and its end */
                /* SCL fell up to a whole clock before the first of these edges. */
                const uint64_t edges = edges_to_answer(&bus);
                assert_true((edges - 1) * ns_per_second >= hold * hz);
                assert_true(edges * ns_per_second <= valid * hz);
                hold_ns(&bus, true, true, 1000);
            }
        }
    }
}

static void pulse_reset(struct bus *bus, uint64_t clocks)
{
    dimmer_pins_set_reset(&bus->pins, false);
    dimmer_pins_advance(&bus->pins, clocks);
    dimmer_pins_set_reset(&bus->pins, true);
}

enum { SCL = 1, SDA = 2, BOTH = SCL | SDA };

static void set_lines(struct bus *bus, unsigned high)
{
    dimmer_pins_set(&bus->pins, high & SCL, high & SDA);
}

/* Leaves the chip in reset, in each way that `high` can have become sample r - 1. */
enum way { STEADY, JUST_CHANGED, IN_RESET, BETWEEN_RESETS, BEFORE_TWO_RESETS, WAYS };
static void reset_after_sample(struct bus *bus, unsigned high, enum way way, unsigned flips)
{
    set_lines(bus, way == STEADY ? high : high ^ BOTH);
    dimmer_pins_advance(&bus->pins, 100);
    if (way == BETWEEN_RESETS)
        pulse_reset(bus, 100);
    dimmer_pins_set_reset(&bus->pins, way != IN_RESET);
    set_lines(bus, high);
    dimmer_pins_advance(&bus->pins, 1);
    while (flips--) { /* no edge samples these */
        high ^= BOTH;
        set_lines(bus, high);
    }
    if (way == BEFORE_TWO_RESETS)
        pulse_reset(bus, 0);
    dimmer_pins_set_reset(&bus->pins, false);
    dimmer_pins_advance(&bus->pins, 0);
}

static void check_last_sample(struct bus *bus, const struct timing *timing)
{
    for (unsigned high = 0; high <= BOTH; high++) {
        for (enum way way = 0; way < WAYS; way++) {
            for (unsigned flips = 0; flips < 4; flips++) {
                /* SDA is low from sample r on, set just before the reset ends or just after. */
                reset_after_sample(bus, high, way, flips);
                set_lines(bus, SCL);
                dimmer_pins_set_reset(&bus->pins, true);
                expect_start(bus, timing, high == BOTH);
                reset_after_sample(bus, high, way, flips);
                dimmer_pins_set_reset(&bus->pins, true);
                set_lines(bus, SCL);
                expect_start(bus, timing, high == BOTH);
            }
        }
    }
}

TEST(ModelPins, AResetEndsOnTheLastSample)
{
    at_every_timing(check_last_sample);
}

static void check_low_sda(struct bus *bus, const struct timing *timing)
{
    const uint64_t lengths[] = {0, 1, 1000, DIMMER_NEVER};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        start(bus);
        pulse_reset(bus, lengths[i]);
        expect_start(bus, timing, false);
        assert_int_equal(clock_bits(bus, WRITE_ADDRESS << 1 | 1, 9) & 1, 1);
        send_bytes(bus, BYTES(WRITE_ADDRESS));
        stop(bus);
    }
}

TEST(ModelPins, SdaThatIsLowThroughAResetIsNoStart)
{
    at_every_timing(check_low_sda);
}

/* With no edge taken in reset, SDA's fall is a START only if it comes after the reset has ended. */
static void check_first_edge(struct bus *bus, const struct timing *timing)
{
    for (unsigned low_already = 0; low_already < 2; low_already++) {
        power_bus(bus, timing->kind, timing->hz);
        dimmer_pins_set(&bus->pins, true, !low_already);
        dimmer_pins_set_reset(&bus->pins, true);
        dimmer_pins_set(&bus->pins, true, false);
        expect_start(bus, timing, !low_already);
        assert_int_equal(bus->events[DIMMER_ON_STOP], 0);
    }
}

TEST(ModelPins, AStartMayFollowInitAtOnce)
{
    at_every_timing(check_first_edge);
}

/* The contract read literally: a line's samples and filtered levels, the newest in bit 0. */
struct history {
    uint64_t samples, filtered;
};

static bool all_are(uint64_t bits, uint32_t count, bool level)
{
    return !((level ? ~bits : bits) & ((UINT64_C(1) << count) - 1));
}

static void take_sample(struct history *line, bool level, uint32_t filter)
{
    line->samples = line->samples << 1 | level;
    const bool passes = all_are(line->samples, filter, level);
    line->filtered = line->filtered << 1 | (passes ? level : line->filtered & 1);
}

static void forget_all_but_the_last_sample(struct history *line)
{
    line->samples = line->filtered = line->samples & 1 ? UINT64_MAX : 0;
}

static void check_conditions(struct bus *bus, const struct timing *timing)
{
    struct history scl = {0}, sda = {0};
    unsigned seed = timing->hz, starts = 0, stops = 0;
    bool rst_n = false;
    power_bus(bus, timing->kind, timing->hz);
    for (int step = 0; step < 100000; step++) {
        const unsigned move = (unsigned)rand_r(&seed) % (16 * timing->filter);
        bus->scl ^= move < (bus->scl ? 1U : 4U);
        bus->sda ^= move >= 4 && move < 12;
        dimmer_pins_set(&bus->pins, bus->scl, bus->sda);
        rst_n = rst_n ? move != 12 : move % 2;
        dimmer_pins_set_reset(&bus->pins, rst_n);
        if (rand_r(&seed) % 4) {
            dimmer_pins_advance(&bus->pins, 1);
            take_sample(&scl, bus->scl, timing->filter);
            take_sample(&sda, bus->sda, timing->filter);
            const uint64_t data = sda.filtered >> LATENCY;
            if (rst_n && all_are(scl.filtered >> LATENCY, timing->hold + 2, true)) {
                starts += all_are(data, timing->hold + 1, false) && data >> (timing->hold + 1) & 1;
                stops += all_are(data, timing->hold + 1, true) && ~data >> (timing->hold + 1) & 1;
            }
        }
        if (!rst_n) {
            forget_all_but_the_last_sample(&scl);
            forget_all_but_the_last_sample(&sda);
        }
        assert_int_equal(bus->events[DIMMER_ON_START], starts);
        assert_int_equal(bus->events[DIMMER_ON_STOP], stops);
    }
    assert_true(starts > 50 && stops > 50);
}

TEST(ModelPins, ConditionsFollowTheContractThroughNoiseAndResets)
{
    at_every_timing(check_conditions);
}

/* LED0 is lit and the others are dark. The open-drain chips have no level at all. */
static void check_led_levels(struct bus *bus, const struct timing *timing)
{
    const struct dimmer_view *view = &bus->pins.view;
    const struct {
        uint8_t mode2, led_oe, led_o;
    } table[] = {
        {0x00, 0x1, 0x0}, {0x10, 0xe, 0x0}, {0x04, 0xf, 0xe}, {0x00, 0x1, 0x0}, {0x14, 0xf, 0x1}};
    assert_int_equal(view->led_oe | view->led_o, 0);
    wait_clocks(bus, 10);
    assert_int_equal(view->led_oe | view->led_o, 0);
    if (timing->kind == DIMMER_PCA9632) {
        dimmer_poke(&bus->pins.chip, 0, 0x00);
        dimmer_poke(&bus->pins.chip, 8, 0x01);
        wait_clocks(bus, 2);
        for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
            dimmer_poke(&bus->pins.chip, 1, table[i].mode2);
            wait_clocks(bus, 1);
            assert_int_equal(view->led_oe, table[i].led_oe);
            assert_int_equal(view->led_o, table[i].led_o);
        }
        send_bytes(bus, BYTES(0x06, 0xa5, 0x5a));
        stop(bus);
        assert_int_equal(view->led_oe | view->led_o, 0);
        dimmer_poke(&bus->pins.chip, 1, 0x04);
        wait_clocks(bus, 1);
        assert_int_equal(view->led_o, 0xf);
    } else {
        dimmer_poke(&bus->pins.chip, timing->kind == DIMMER_PCA9531 ? 5 : 6, 0x01);
        wait_clocks(bus, 1);
        assert_int_equal(view->led_oe, 0x1);
        assert_int_equal(view->led_o, 0x0);
    }
    dimmer_pins_set_reset(&bus->pins, false);
    assert_int_equal(view->led_oe | view->led_o, 0);
}

TEST(ModelPins, OnlyPushPullOutputsHaveAHighLevel)
{
    at_every_timing(check_led_levels);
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
    const uint64_t led_released_at = 2 + 10 * 308 + 1, fall_to_act = 3 + LATENCY;
    for (uint64_t late = 0; late < 2; late++) {
        struct bus bus;
        open_bus(&bus, DIMMER_PCA9531, 12 * MHZ);
        dimmer_poke(&bus.pins.chip, 2, 10);
        dimmer_poke(&bus.pins.chip, 5, 0x02);
        send_bytes(&bus, BYTES(READ_ADDRESS));
        wait_clocks(&bus, led_released_at + late - fall_to_act - bus.edges);
        bus.scl = false;
        wait_clocks(&bus, fall_to_act);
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
}

/* Leaves SCL low with the chip acknowledging, and returns the edge at which that fall acted. */
static uint64_t stall(struct bus *bus, uint64_t delay)
{
    start(bus);
    clock_bits(bus, WRITE_ADDRESS, 8);
    wait_clocks(bus, delay);
    edges_to_answer(bus);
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
    unsigned filter, seed, changes;
};

static unsigned roll(struct twins *twins, unsigned sides)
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
    if (roll(twins, 100) == 0)
        hold_both(twins, roll(twins, 2), roll(twins, 2), 1 + roll(twins, 8));
    hold_both(twins, scl, sda, least + roll(twins, roll(twins, 200) ? 5 : 2000));
}

static void random_transfer(struct twins *twins)
{
    const bool resets = roll(twins, 20) == 0;
    const unsigned reset[] = {0x06, 0xa5, 0x5a};
    random_level(twins, true, true, 3 * twins->filter);
    random_level(twins, true, false, 3 * twins->filter);
    for (unsigned i = 0, count = resets ? 3 : roll(twins, 8); i < count; i++) {
        const unsigned usual = i ? roll(twins, 256) : WRITE_ADDRESS + (roll(twins, 4) == 0);
        const unsigned bits = (resets ? reset[i] : usual) << 1 | (roll(twins, 8) == 0);
        for (unsigned bit = 9; bit--;) {
            random_level(twins, false, bits >> bit & 1, twins->filter);
            random_level(twins, true, bits >> bit & 1, twins->filter);
        }
    }
    random_level(twins, false, false, twins->filter);
    random_level(twins, true, false, twins->filter);
    if (roll(twins, 400) == 0)
        hold_both(twins, false, true, TIME_OUT + 100);
    if (roll(twins, 100) == 0) {
        dimmer_pins_set(&twins->whole, false, false);
        dimmer_pins_set_reset(&twins->whole, false);
        dimmer_pins_set_reset(&twins->whole, true);
        twins->split = twins->whole;
    }
}

TEST(ModelPins, SplittingChangesNothingAndQuietIsHonest)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        struct twins twins = {.filter = kind == DIMMER_PCA9632 ? 2 : 3, .seed = kind};
        assert_true(dimmer_pins_init(&twins.whole, kind, ADDRESS, 12 * MHZ));
        dimmer_pins_set_reset(&twins.whole, true);
        twins.split = twins.whole;
        for (int i = 0; i < 800; i++)
            random_transfer(&twins);
        assert_true(twins.changes > 2000);
    }
}
