/* Each clock expected here is worked out from docs/scripts.md and docs/timing.md. */
#include "test.h"

#include "test/player.h"
#include "test/script/script_reader.h"

#include <stdio.h>

#define FILTER  (CLK_HZ / 20000000 + 2)
#define LATENCY 3
#define DIVIDER ((CLK_HZ + 19456) / 38912)

static uint64_t first_edge_after(uint64_t ns)
{
    return ns * CLK_HZ / 1000000000 + 1;
}

/* Where the eighth bit of that byte, from 0, of a script's first transfer takes effect. */
static uint64_t ack_clock(unsigned byte)
{
    const uint64_t power_on = 1000, start_hold = 1200, bit = 2500;
    return first_edge_after(power_on + start_hold + (9 * byte + 8) * bit) + FILTER - 1 + LATENCY;
}

/* The last edge of the power-on reset. */
static uint64_t reset_end(void)
{
    return first_edge_after(1000) + 1;
}

static struct outcome play_text(const char *device, const char *text)
{
    struct error error;
    struct script script;
    struct dut dut;
    assert_true(dut_open(&dut, device, &error));
    assert_true(script_parse(&script, "test", text, &error));
    const struct outcome outcome = play(&script, &dut, (struct play_outputs){0});
    script_free(&script);
    return outcome;
}

static const char blink_led6[] = "chip pca9532\n"
                                 "w2@0x60 0x05 0x40\n"
                                 "w2@0x60 0x07 0x30\n"
                                 "wait 5ms\n";

TEST(Scoreboard, PassesGoodRtlAndCountsEveryClock)
{
    const struct outcome outcome = play_text("rtl", "chip pca9532\nchip pca9632\nwait 999us");
    assert_int_equal(outcome.verdict, PASSED);
    assert_int_equal(outcome.compared, 2 * (CLK_HZ / 1000));
    assert_int_equal(play_text("rtl", blink_led6).verdict, PASSED);
}

TEST(Scoreboard, CatchesAnLedEdgeOneClockLate)
{
    const struct outcome outcome = play_text(built("faults/late_led.so"), blink_led6);
    assert_int_equal(outcome.verdict, MISMATCHED);
    assert_int_equal(outcome.clock, reset_end() + 0x40 * DIVIDER + 1);
    assert_int_equal(outcome.mismatch.model.led_oe, 0);
    assert_int_equal(outcome.mismatch.device.led_oe, 1 << 6);
}

TEST(Scoreboard, CatchesARegisterBitThatNoPinShows)
{
    const struct outcome outcome =
        play_text(built("faults/wrong_bit.so"), "chip pca9532\nw2@0x60 0x04 0x81");
    assert_int_equal(outcome.verdict, MISMATCHED);
    assert_int_equal(outcome.clock, ack_clock(2));
    assert_int_equal(outcome.mismatch.model.stored[2], 0x81);
    assert_int_equal(outcome.mismatch.device.stored[2], 0x01);
    assert_int_equal(outcome.mismatch.model.led_oe, outcome.mismatch.device.led_oe);
}

TEST(Scoreboard, CatchesAMissingAck)
{
    const struct outcome outcome =
        play_text(built("faults/no_ack.so"), "chip pca9532\nw2@0x60 0x07 0x00");
    assert_int_equal(outcome.verdict, MISMATCHED);
    assert_int_equal(outcome.clock, ack_clock(1));
    assert_true(outcome.mismatch.model.sda_oe);
    assert_false(outcome.mismatch.device.sda_oe);
}

TEST(Scoreboard, BlamesTheRightChipOnAMixedBus)
{
    const struct outcome outcome = play_text(
        built("faults/wrong_bit.so"),
        "chip pca9632\nchip pca9532\nchip pca9532 0x64\nchip pca9531 0x61\nw2@0x64 0x04 0x80");
    assert_int_equal(outcome.verdict, MISMATCHED);
    assert_int_equal(outcome.mismatch.chip, 2);
    assert_int_equal(outcome.clock, ack_clock(2));
}

/* A device that follows the RTL, but for a glitch on one clock when the model expects nothing. */
static const struct device_type *real;
static uint64_t edges;
#define GLITCH_CLOCK 5000

static uint64_t run_to_glitch(void *device, const struct device_inputs *inputs,
                              const struct dimmer_view *expected, uint64_t clocks)
{
    const bool reaches = edges < GLITCH_CLOCK && edges + clocks >= GLITCH_CLOCK;
    const uint64_t taken =
        real->run(device, inputs, expected, reaches ? GLITCH_CLOCK - edges : clocks);
    edges += taken;
    return taken - reaches;
}

static void read_glitch(void *device, struct dimmer_view *view)
{
    real->read(device, view);
    view->control ^= edges == GLITCH_CLOCK;
}

TEST(Scoreboard, CatchesAGlitchInIdleTime)
{
    struct error error;
    struct script script;
    struct dut dut;
    assert_true(dut_open(&dut, "rtl", &error));
    real = dut.types[DIMMER_PCA9531];
    struct device_type glitching = *real;
    glitching.run = run_to_glitch;
    glitching.read = read_glitch;
    dut.types[DIMMER_PCA9531] = &glitching;
    assert_true(script_parse(&script, "test", "chip pca9632\nchip pca9531\nwait 1ms", &error));
    const struct outcome outcome = play(&script, &dut, (struct play_outputs){0});
    assert_int_equal(outcome.verdict, MISMATCHED);
    assert_int_equal(outcome.clock, GLITCH_CLOCK);
    assert_int_equal(outcome.mismatch.chip, 1);
    script_free(&script);
}

/* Lockstep's fast loop must look at every field, of every chip. */
TEST(Scoreboard, DevicesCompareEveryBitOfTheView)
{
    struct error error;
    struct dut dut;
    assert_true(dut_open(&dut, "rtl", &error));
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const struct dimmer_info *const info = dimmer_info(kind);
        const struct device_type *const type = dut.types[kind];
        const struct device_inputs in_reset = {.scl = true, .sda = true};
        struct dimmer_pins model;
        assert_true(dimmer_pins_init(&model, kind, info->base_address, CLK_HZ));
        void *const device = type->create(0);
        assert_int_equal(type->run(device, &in_reset, &model.view, 3), 3);

        struct dimmer_view wrong[2 * DIMMER_MAX_LEDS + 8 * DIMMER_MAX_REGISTERS + 9];
        for (size_t i = 0; i < COUNT(wrong); i++)
            wrong[i] = model.view;
        size_t count = 0;
        wrong[count++].sda_oe = true;
        for (unsigned led = 0; led < info->leds; led++) {
            wrong[count++].led_oe ^= (uint16_t)(1u << led);
            if (kind == DIMMER_PCA9632)
                wrong[count++].led_o ^= (uint16_t)(1u << led);
        }
        for (unsigned bit = 0; bit < 8; bit++) {
            wrong[count++].control ^= (uint8_t)(1u << bit);
            for (int i = 0; i < info->registers - info->inputs; i++)
                wrong[count++].stored[i] ^= (uint8_t)(1u << bit);
        }
        for (size_t i = 0; i < count; i++)
            assert_int_equal(type->run(device, &in_reset, &wrong[i], 3), 0);
        type->destroy(device);
    }
}

TEST(Scoreboard, ReportNamesClockSignalLineTransferAndWaves)
{
    const char *const script = scratch_file("blink.i2c", blink_led6);
    const struct run run = DIMSIM("run", "--dut", built("faults/late_led.so"), "--fail-dir",
                                  scratch_path("fail"), script);
    char clock[80];
    snprintf(clock, sizeof clock, "\n  pca9532@0x60 differs at clock %s (",
             format_count(reset_end() + 0x40 * DIVIDER + 1).text);
    assert_status(run, 1);
    assert_contains(run.out, "blink.i2c:4   wait 5ms\n");
    assert_contains(run.out, clock);
    assert_contains(run.out, "\n    led6   model z   rtl low\n");
    assert_contains(run.out, "\n  last transfer   w2@0x60 0x07 0x30\n");
    assert_contains(run.out, "PWM1=40 LS0=00 LS1=30 LS2=00 LS3=00 (equal on both sides)\n");
    assert_contains(run.out, scratch_path("fail/blink.fst"));

    const struct run waves = RUN("fst2vcd", scratch_path("fail/blink.fst"));
    assert_status(waves, 0);
    assert_contains(waves.out, " mismatch ");
    assert_contains(waves.out, "b0000000001000000 ");
}

TEST(Scoreboard, ReportShowsBothValuesOfARegisterAndASpelledOutTransfer)
{
    const char *const script = scratch_file(
        "it's.i2c", "chip pca9532\nr1@0x60\nstart\nsend 0xc0\nsend 4\nsend 0x80\nstop");
    const struct run run = DIMSIM("run", "--dut", built("faults/wrong_bit.so"), "--wave",
                                  scratch_path("all.vcd"), script);
    assert_status(run, 1);
    assert_contains(run.out, "\n    PSC1   model 80   rtl 00\n");
    assert_contains(run.out, "last transfer   start; send 0xc0; send 4; send 0x80\n");
    assert_contains(run.out, "it'\\''s.i2c'\n");
    assert_contains(file_text(scratch_path("all.vcd")), " mismatch ");
}
