/* Each point is hit by what it names, and not by its neighbours. */
#include "test.h"

#include "base/memory.h"
#include "flows/regress/test_suite.h"
#include "test/player.h"
#include "test/script/script_reader.h"

#include <stdlib.h>
#include <string.h>

#define BLINKING       "w10@0x60 0x80 0 0x20 0x80 0 0 0 0xff 0 3\n"
#define WRITING_LEDOUT "w2@0x60 0 0\nstart\nsend 0xc0\nsend 8\n"

/* `hit` is every point that starts with `prefix` and is hit, in order. */
struct example {
    const char *lines, *prefix, *hit;
};

static void check(enum dimmer_kind kind, const struct example *example)
{
    struct script script;
    struct error error;
    struct hits *const hits = allocate(1, sizeof *hits);
    char *text = format_text("chip %s 0x60\n%s\n", dimmer_info(kind)->name, example->lines);
    if (!script_parse(&script, "example", text, &error))
        fail_msg("%s", error.text);
    const struct dut model = dut_model(NULL);
    assert_false(
        play(&script, &model, (struct play_outputs){.coverage = hits}).evidence.differences);
    script_free(&script);
    free(text);

    size_t size;
    FILE *const out = text_stream(&text, &size);
    for (size_t point = 0; point < point_count(kind); point++)
        if (hits->of[kind][point] &&
            !strncmp(point_name(kind, point), example->prefix, strlen(example->prefix)))
            fprintf(out, "%s%s", ftell(out) ? " " : "", point_name(kind, point));
    fclose(out);
    assert_string_equal(text, example->hit);
    free(text);
    free(hits);
}

TEST(CoverPoints, OfThePca9532)
{
    static const struct example examples[] = {
        {"wait 1ms", "", ""},
        {"w3@0x60 0x19 0 0", "w", "wrap.last.write write.INPUT0 write.LS3"},
        {"w1@0x60 0x1f r1", "wrap", "wrap.past-end.read"},
        {"w1@0x60 0x03 r2", "step", "step.none.read"},
        {"w1@0x60 0x03 r1", "control", ""},
        {"w1@0x60 0x23\nr1@0x60", "control", "control.kept control.unused-bits"},
        {"r1@0x64 = nack", "address", "address.other.read"},
        {"r1@0x64 = nack\nr1@0x67 = nack", "neighbour", "neighbour.2"},
        {"start\nbits 110\nstop", "abort", "abort.stop.address.4"},
        {"start\nsend 0xc0\nsend 6\nbits 11\nstart", "abort", "abort.start.write.3"},
        {"start\nbits 11\nwait 1us\nreset 10ns", "abort", "abort.reset.2"},
        {"reset 6ns", "reset", "reset.short"},
        {"w2@0x60 6 0x04\nreset 1us\nwait 1us", "led", "led.1.on"},
        {"w2@0x60 6 0x30", "led", ""},
        {"w2@0x60 6 0x30\nwait 7ms", "led", "led.2.blink1"},
        {"w2@0x60 6 0x03\nwait 6ms\nr1@0x60", "corner.PWM", ""},
        {"w2@0x60 6 0x03\nwait 7ms\nr1@0x60", "corner", "corner.PSC1.00 corner.PWM1.80"},
        {"w2@0x60 2 0xff\nwait 7ms\nr1@0x60", "corner", ""},
        {"w2@0x60 6 0x02\nwait 1ms\nr1@0x60", "bit.PWM", "bit.PWM0.set.7"},
        {"w1@0x60 3 r1", "readback.PWM0.set", "readback.PWM0.set.7"},
#if CLK_HZ == 12000000
        {"start\nwait 1us\nscl 1\nwait 250ns\nscl 0", "filter", "filter.scl.high.exact"},
#endif
        {"start\nbits 10\nreset 1us\nstop", "release", ""},
        {"start\nbits 10\nreset 1us\nsend 0xc0 = nack\nstop\nw0@0x60", "release",
         "release.scl-low.sda-low.3"},
        {"reset 1us\nw0@0x60", "restart", "restart.0"},
        {"reset 1us\nw0@0x61 = nack", "restart", ""},
        {"start\nsend 0xc0\nwait 30ms\nsend 0x86\nstop", "still", "still.control.scl-kept"},
        {"start\nsend 0xc0\nwait 30ms\nstop", "still", ""},
        {"pull led9\nw1@0x60 1 r1", "input.9", "input.9.pulled"},
        {"w2@0x60 8 0x04\nw1@0x60 1 r1", "input.9", "input.9.driven"},
        {"speed 100kHz\nstart\nsend 0xc0", "rate", "rate.standard"},
        {"timing low 1.3us high 2us\nw1@0x60 0", "limit", "limit.fast.low"},
        {"timing fall 300ns hold 0ns\nw1@0x60 0", "hold", "hold.limit"},
        {"start\nwait 1us\nscl 1\nwait 50ns\nscl 0", "spike", "spike.scl.high.limit"},
        {"scl 0\nwait 50ns\nscl 1", "spike", ""},
        {"start\nbits 1\nwait 24ms\nstop", "stall", ""},
        {"start\nbits 1\nwait 25ms\nstop", "stall", "stall.scl"},
        {"sda 0\nwait 25ms\nstop", "stall", "stall.sda"},
    };
    for (size_t i = 0; i < COUNT(examples); i++)
        check(DIMMER_PCA9532, &examples[i]);
}

TEST(CoverPoints, OfThePca9632)
{
    static const struct example examples[] = {
        {"w1@0x70 0\nr1@0x71 = nack", "address",
         "address.all-call.write address.other.read address.sub1-off.read"},
        {"w2@0x03 0xa5 0x5a", "state.a", "state.address.accepted state.armed.stop"},
        {"w1@0x60 0x20 = nack", "control", "control.reserved"},
        {"w1@0x60 0xe7 r1", "wrap", "wrap.both.read"},
        {"start\nsend 0xc0\nwait 35ms", "state.control", "state.control.time-out"},
        {"sda 0\nwait 35ms\nstop", "stall", "stall.sda"},
        {"w2@0x60 2 1\nw2@0x60 0 0", "sleep", "sleep.leave sleep.write"},
        {"w2@0x60 0 0\nw2@0x60 8 1 w0@0x61 = nack", "change", "change.on-other-stop"},
        {"w9@0x60 0x80 0 0 0x80 0 0 0 0xf0 0\nw2@0x60 8 3\nwait 1ms", "group", "group.dimming"},
        {BLINKING "wait 40ms\nr1@0x60", "duty.fast-blink.G", ""},
        {BLINKING "wait 42ms\nr1@0x60", "duty.fast-blink.G", "duty.fast-blink.GRPPWM.ff"},
        {BLINKING "w2@0x60 2 0\nwait 42ms\nr1@0x60", "duty.fast-blink.G", ""},
        {BLINKING "w2@0x60 0 0x10\nr1@0x60", "mode.fast", ""},
        {BLINKING "w2@0x60 0 0x10\nwait 1ms\nr1@0x60", "mode.fast",
         "mode.fast-blink.on-stop.sleep"},
        {WRITING_LEDOUT "send 1\nwait 32ms\nwait 1ms\nstop", "held",
         "held.LEDOUT.alone held.LEDOUT.time-out"},
        {WRITING_LEDOUT "send 0\nwait 32ms\nwait 1ms\nstop", "held", ""},
        {WRITING_LEDOUT "send 1\nstop\nwait 1ms\nstop", "shown", "shown.LEDOUT.stop"},
        {"r1@0x74 = nack", "near", "near.all-call.read.2"},
        {"w2@0x60 0 0\nr1@0x74 = nack", "near", ""},
        {"w2@0x03 0xa5 0x58 = nack", "key", "key.key2.1"},
        {"start\nwait 20ms\nscl 1\nwait 20ms\nscl 0", "timer", "timer.scl-rise"},
        {"start\nwait 10ms\nscl 1\nwait 10ms\nscl 0", "timer", ""},
    };
    for (size_t i = 0; i < COUNT(examples); i++)
        check(DIMMER_PCA9632, &examples[i]);
}

TEST(CoverPoints, EachFamilySaysWhatItCounts)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        for (size_t point = 0; point < point_count(kind); point++)
            if (!*family_meaning(point_name(kind, point)))
                fail_msg("%s", point_name(kind, point));
}

TEST(CoverPoints, AreAllHitWithNoRandomTest)
{
    const struct run run =
        DIMSIM("regress", "--dut", "model", "--count", "0", "--out", scratch_path("out"));
    assert_status(run, 0);
    assert_int_equal(RUN("grep", "^cover.*\t0$", scratch_path("out/results.tsv")).status, 1);
    assert_contains(file_text(scratch_path("out/results.tsv")), "\ncover\tpca9632\theld.");
}

/* Or the script that a failure leaves would be cut short. */
TEST(DirectedTests, FitTheirBuffer)
{
    for (const struct directed_sequence *at = directed_sequences; at->name; at++) {
        for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
            for (size_t build = 0; at->kinds >> kind & 1 && build < (at->depends ? RTL_BUILDS : 1);
                 build++) {
                char *const text =
                    directed_script(&(struct directed_test){at, kind}, dut_built_in(build));
                if (strlen(text) >= MAX_DIRECTED_SCRIPT)
                    fail_msg("%s has %zu bytes", at->name, strlen(text));
                free(text);
            }
        }
    }
}

static size_t count_directed(const struct dut *dut)
{
    const struct selection selection = {.filter = "", .shard = 1, .shards = 1};
    struct suite suite;
    struct test test;
    struct error error;
    size_t count = 0;
    assert_true(suite_open(&suite, &selection, dut, &error));
    for (enum turn turn; (turn = suite_next(&suite, &test)) != TURN_END;)
        count += turn == TURN_TEST && test.directed.sequence;
    suite_close(&suite);
    return count;
}

TEST(DirectedTests, AreNotForADesignWithItsOwnTiming)
{
    struct device_type type = *dut_built_in(0)->types[DIMMER_PCA9632];
    const struct dut dut = {"own.so", type.parameters, .types[DIMMER_PCA9632] = &type,
                            .is_file = true, .supplied[DIMMER_PCA9632] = true};
    assert_true(count_directed(&dut));
    type.exact = false;
    assert_int_equal(count_directed(&dut), 0);
}

TEST(DirectedTests, LeaveAScriptThatRepeatsTheirFailure)
{
    const char *const dut = built("faults/late_led.so");
    const char *const saved = scratch_path("out/failures/scenario-directed-pca9532-selectors.i2c");
    assert_status(DIMSIM("regress", "--dut", dut, "--filter", "directed-pca9532-selectors", "--out",
                         scratch_path("out")),
                  1);
    assert_status(DIMSIM("run", saved), 0);
    assert_status(DIMSIM("run", "--dut", dut, "--fail-dir", scratch_path("fail"), saved), 1);
}
