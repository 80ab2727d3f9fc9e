/* `dimsim run`, as a user meets it. */
#include "test.h"

#include "base/error.h"

#include <glob.h>
#include <stdio.h>
#include <unistd.h>

static struct run run_lines(const char *dut, const char *lines)
{
    return DIMSIM("run", "--dut", dut, "--fail-dir", scratch_path("fail"),
                  scratch_file("s.i2c", lines));
}

static void run_scenarios(const char *dut)
{
    glob_t found;
    assert_int_equal(glob("verif/scenarios/*.i2c", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        assert_status(
            DIMSIM("run", "--dut", dut, "--fail-dir", scratch_path("fail"), found.gl_pathv[i]), 0);
    globfree(&found);
}

TEST(Scenarios, OnTheModel)
{
    run_scenarios("model");
}

TEST(Scenarios, InLockstep)
{
    run_scenarios("rtl");
}

TEST(Run, EveryKindOfCheckCanFail)
{
    static const char *const cases[][2] = {
        {"w1@0x60 3 r2 = 0x80 0x81", "byte 2 read is 0x80, expected 0x81"},
        {"w1@0x61 0", "address 0x61 was not acknowledged"},
        {"w1@0x62 0x0d", "byte 1 of message 1, 0x0d, was not acknowledged"},
        {"w1@0x60 0 = nack", "expected a NACK"},
        {"start\nsend 0xc2", "0xc2 was not acknowledged"},
        {"start\nsend 0xc0 = nack", "0xc0 was acknowledged"},
        {"start\nsend 0xc1\nrecv nack = 0", "the byte read is 0xff, expected 0x00"},
        {"expect led0 low", "led0 is z, expected low"},
        {"expect sda low", "sda is z, expected low"},
        {"measure led0 1ms period 1ms", "led0 has no period"},
        {"measure led0 1ms mean 0.2%", "led0 has mean 0 %, expected 0.2 %"},
        {"measure led0 1ms gap 0.9ms", "led0 has gap 1 ms, expected 900 us"},
        {"w2@0x60 6 2\nmeasure led0 14ms duty 49.8%", "led0 has duty 50 %"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[128];
        snprintf(text, sizeof text, "chip pca9532\nchip pca9632\n%s\n", cases[i][0]);
        const struct run run = run_lines(i % 2 ? "rtl" : "model", text);
        assert_status(run, 1);
        assert_contains(run.out, cases[i][1]);
        assert_int_equal(unlink(scratch_path("fail/s.fst")), 0);
    }
}

TEST(Run, PrintsWhatIsNotChecked)
{
    const struct run run = run_lines("rtl", "chip pca9632\nw1@0x62 0x80 r2 r1\n"
                                            "w2@0x62 0 0\nwait 1ms\nw2@0x62 2 0x40\nw2@0x62 8 2\n"
                                            "measure led0 6.4ms");
    assert_status(run, 0);
    assert_contains(run.out, "0x91 0x01\n0x00\n");
    assert_contains(run.out, "led0  period 640 us  duty 25 %  mean 25 %  gap 480 us\n");
    assert_string_equal(run.err, "");
}

TEST(Run, HostRulesWarnOnceAndFailNothing)
{
    const struct run run = run_lines("rtl", "chip pca9532\nw1@0x60 0x22\nw1@0x60 0x42");
    assert_status(run, 0);
    assert_contains(run.err, "s.i2c:2: warning: pca9532@0x60: unused bits");
    assert_lacks(run.err, "s.i2c:3");
}

TEST(Run, TheModelSkipsHoursOfBlinking)
{
    const struct run run =
        run_lines("model", "chip pca9632\nw9@0x62 0x80 1 1 0x80=\nw2@0x62 8 0xaa\n"
                           "wait 23h\nmeasure led0 5ms period 640us duty 50%");
    assert_status(run, 0);
}

TEST(Run, ABadScriptStopsAllBeforeAnyRuns)
{
    const struct run run = DIMSIM("run", scratch_file("good.i2c", "chip pca9532\nr1@0x60"),
                                  scratch_file("bad.i2c", "chip pca9532\nr1@0x60\nwait 5"));
    assert_status(run, 2);
    assert_string_equal(run.out, "");
    assert_contains(run.err, "bad.i2c:3: '5' has no unit");
}

TEST(Run, ScriptsOfOneNameKeepTheirOwnWaves)
{
    const struct run run = DIMSIM("run", "--dut", "model", "--fail-dir", scratch_path("fail"),
                                  scratch_file("s.i2c", "chip pca9532\nr1@0x61"),
                                  scratch_file("s.txt", "chip pca9531\nr1@0x61"));
    assert_status(run, 1);
    assert_contains(run.out, "fail/s.2.fst\n");
    assert_status(DIMSIM("diff", scratch_path("fail/s.fst"), scratch_path("fail/s.2.fst")), 1);
}

TEST(Run, BadUsage)
{
    const char *const script = scratch_file("s.i2c", "chip pca9531\nr1@0x60");
    assert_status(DIMSIM("run"), 2);
    assert_status(DIMSIM("walk"), 2);
    assert_status(DIMSIM("run", "--fast", script), 2);
    assert_status(DIMSIM("run", "--dut", "fpga", script), 2);
    assert_status(DIMSIM("run", "--dut", built("faults/no_ack.so"), script), 2);
    assert_status(DIMSIM("run", "--inner", script), 2);
    assert_status(DIMSIM("run", "--wave", scratch_path("w.vcd"), script, script), 2);
    assert_status(DIMSIM("run", "--wave", scratch_path("w.png"), script), 2);
    assert_int_not_equal(access(scratch_path("w.png"), F_OK), 0);
}

TEST(Run, SigrokDecodesTheWavesToTheBytesSent)
{
    NEEDS_SIGROK();
    const char *const wave = scratch_path("w.vcd");
    const char *const script =
        scratch_file("s.i2c", "chip pca9532\nw3@0x60 0x16 0x55 0xfa\nw1@0x60 0x16 r2");
    assert_status(DIMSIM("run", "--wave", wave, script), 0);
    const struct run run = RUN("sigrok-cli", "-i", wave, "-P", "i2c:scl=SCL:sda=SDA", "-A",
                               "i2c=address-read:address-write:data-read:data-write:nack:stop");
    assert_status(run, 0);
    assert_string_equal(run.out, "i2c-1: Write\ni2c-1: Address write: 60\ni2c-1: Data write: 16\n"
                                 "i2c-1: Data write: 55\ni2c-1: Data write: FA\ni2c-1: Stop\n"
                                 "i2c-1: Write\ni2c-1: Address write: 60\ni2c-1: Data write: 16\n"
                                 "i2c-1: Read\ni2c-1: Address read: 60\ni2c-1: Data read: 55\n"
                                 "i2c-1: Data read: FA\ni2c-1: NACK\ni2c-1: Stop\n");
}

TEST(Run, InnerSignalsOnlyOnRequest)
{
    const char *const wave = scratch_path("w.vcd");
    const char *const script = scratch_file("s.i2c", "chip pca9532\nchip pca9632\nr1@0x60");
    assert_status(DIMSIM("run", "--wave", wave, script), 0);
    assert_contains(file_text(wave), " GRPFREQ ");
    assert_lacks(file_text(wave), " scl_i ");
    assert_status(DIMSIM("run", "--inner", "--wave", wave, script), 0);
    assert_contains(file_text(wave), " scl_i ");
    assert_contains(file_text(wave), "$scope module pca9632 ");
    assert_contains(file_text(wave), "$scope module pca9532 ");
}

TEST(Run, InnerSignalsFollowTheDesign)
{
    const char *const wave = scratch_path("w.vcd");
    const char *const script = scratch_file("s.i2c", "chip pca9532\nchip pca9632\nr1@0x62");
    assert_status(DIMSIM("run", "--inner", "--wave", wave, script), 0);
    /* An input shows at the next clock edge. */
    assert_status(DIMSIM("diff", "--map", "bus.SCL=pca9632_62.inner.pca9632.scl_i", "--only",
                         "bus.SCL", "--tolerance", "100ns", wave, wave),
                  0);
}
