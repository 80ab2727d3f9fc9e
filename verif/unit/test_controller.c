/* The times expected here are those of docs/scripts.md. */
#include "test.h"

#include "sim/controller.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct sim sim;
static struct controller controller;

/* The controller's changes, as "C0@1200 D1@1850 ": line, level, nanoseconds. */
static struct {
    char text[4096];
    bool scl, sda;
    bool of_wire; /* D is SDA itself, and not the controller's side of it */
} trace = {.scl = true, .sda = true};

static void note(char line, bool *last, bool level)
{
    const size_t used = strlen(trace.text);
    if (level != *last)
        snprintf(trace.text + used, sizeof trace.text - used, "%c%d@%" PRIu64 " ", line, level,
                 (sim.now - POWER_ON_RESET) / NS);
    *last = level;
}

static void note_changes(void *context, const struct sim *watched)
{
    (void)context;
    note('C', &trace.scl, watched->scl);
    note('D', &trace.sda, trace.of_wire ? watched->sda : watched->controller_sda);
}

static void power_on(void)
{
    const struct chip_list chips = {{{DIMMER_PCA9532, 0x60}, {DIMMER_PCA9632, 0x62}}, 2};
    struct error error;
    struct dut dut;
    assert_true(dut_open(&dut, "model", &error));
    sim_open(&sim, &chips, &dut);
    sim_watch(&sim, (struct observer){note_changes, NULL});
    sim_power_on(&sim);
    controller = controller_on(&sim);
}

TEST(Controller, StartBitRepeatedStartAndStop)
{
    power_on();
    controller_start(&controller);
    controller_bit(&controller, true);
    controller_start(&controller);
    controller_stop(&controller);
    assert_string_equal(trace.text, "D0@0 C0@1200 D1@1850 C1@2500 C0@3700 "
                                    "C1@5000 D0@6200 C0@7400 "
                                    "C1@8700 D1@9900 ");
    assert_int_equal(sim.now - POWER_ON_RESET, 11200 * NS);
}

TEST(Controller, SdaMovesBeforeASlowSclReadsLow)
{
    power_on();
    controller.timing = (struct bus_timing){.low = 1600 * NS, .high = 600 * NS, .fall = 300 * NS};
    controller_start(&controller);
    controller_bit(&controller, true);
    controller_wait(&controller, 100 * NS);
    controller_wait(&controller, US);
    assert_string_equal(trace.text, "D0@0 D1@600 C0@900 C1@2500 C0@3400 ");
}

#define SLOW_RISE                                                                                  \
    (struct bus_timing)                                                                            \
    {                                                                                              \
        .low = 1300 * NS, .high = 600 * NS, .hold = 100 * NS, .rise = 300 * NS                     \
    }

TEST(Controller, AReleasedLineReadsHighAfterItsRise)
{
    power_on();
    trace.of_wire = true;
    controller_set_timing(&controller, SLOW_RISE);
    controller_start(&controller);
    assert_true(controller_bit(&controller, true));
    controller_stop(&controller);
    assert_string_equal(trace.text, "D0@0 C0@600 D1@1000 C1@2200 C0@2800 D0@2900 C1@4400 D1@5300 ");
    assert_int_equal(sim.now - POWER_ON_RESET, 6600 * NS);

    /* A release that is shorter than the rise never shows. */
    *trace.text = '\0';
    controller_scl(&controller, false);
    controller_scl(&controller, true);
    controller_wait(&controller, 299 * NS);
    controller_scl(&controller, false);
    controller_wait(&controller, US);
    assert_string_equal(trace.text, "C0@6600 ");
}

/* The chip lets go from 300 to 600 ns after SCL falls, in the middle of one long wait. */
TEST(Controller, SoDoesSdaWhenAChipReleasesIt)
{
    power_on();
    trace.of_wire = true;
    controller_set_timing(&controller, SLOW_RISE);
    controller_start(&controller);
    assert_true(controller_send(&controller, 0xc0));
    const uint64_t fell_at = (sim.now - POWER_ON_RESET) / NS;
    *trace.text = '\0';
    controller_wait(&controller, 5 * US);
    assert_memory_equal(trace.text, "D1@", strlen("D1@"));
    const uint64_t after = strtoull(trace.text + strlen("D1@"), NULL, 10) - fell_at;
    assert_true(after >= 600 && after <= 900);
    assert_int_equal(sim.clock, clocks_in(&sim, sim.now));
}

TEST(Controller, StartGetsItsSetUpAfterLinesMovedByHand)
{
    power_on();
    controller_scl(&controller, false);
    controller_wait(&controller, 50 * NS);
    controller_scl(&controller, true);
    controller_start(&controller);
    assert_string_equal(trace.text, "C0@0 C1@50 D0@1250 C0@2450 ");
}

TEST(Controller, ReadsAckAllButTheLastByte)
{
    power_on();
    uint8_t pointer = 0x13, data[3];
    struct message messages[] = {{&pointer, 1, 0x60, false}, {data, 3, 0x60, true}};
    struct refusal refusal;
    assert_true(controller_transfer(&controller, &(struct transfer){messages, 2}, &refusal));
    assert_memory_equal(data, "\x80\x00\x80", 3);
    assert_int_equal(dimmer_pointer(&sim.chips[0].model.chip), 6);
    assert_true(sim.scl && sim.sda);
}

TEST(Controller, StopsAtARefusedByte)
{
    power_on();
    uint8_t bytes[] = {0x0d, 0x55};
    struct message messages[] = {{bytes, 0, 0x60, false}, {bytes, 2, 0x62, false}};
    struct refusal refusal;
    assert_false(controller_transfer(&controller, &(struct transfer){messages, 2}, &refusal));
    assert_int_equal(refusal.message, 1);
    assert_int_equal(refusal.byte, 1);
    /* START, three bytes, a repeated START, and a STOP with its free time. */
    assert_int_equal(sim.now - POWER_ON_RESET, (1200 + 27 * 2500 + 3700 + 3800) * NS);
}

TEST(Controller, TimeFinerThanTheClockDoesNotDrift)
{
    power_on();
    for (int i = 0; i < 100000; i++)
        controller_wait(&controller, 9990);
    assert_int_equal(sim.clock, CLK_HZ / 1000);
    sim_unwatch_last(&sim);
    controller_wait(&controller, 3600 * SECOND - MS);
    assert_int_equal(sim.clock, UINT64_C(3600) * CLK_HZ);
}
