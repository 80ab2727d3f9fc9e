/* `dimsim exec`: every way to the bus is served or refused, and the summary says what was checked.
 */
#include "test_exec.h"

#define CLIENT(...)                                                                                \
    (needs_linux(), DIMSIM("exec", "--chip", "pca9532", "--record", RECORD, "--", __VA_ARGS__))

static const char forms[] = "device: 1\nopenat: 2\nwrite only: EBADF\npwrite: 2\nwritev: 4\n"
                            "stdio: 0\npread: 1\nreadv: 3\n05 05 05\n";

TEST(ExecCalls, EveryFormReachesTheChips)
{
    const struct run run = CLIENT(built("i2c-client"), "forms");
    assert_string_equal(run.out, forms);
    assert_contains(file_text(RECORD), "w2@0x60 0x06 0x01\nw2@0x60 0x06 0x02\nw2@0x60 0x06 0x03\n"
                                       "w2@0x60 0x06 0x04\nw2@0x60 0x06 0x05\n"
                                       "r1@0x60 = 0x05\nr1@0x60 = 0x05\nr2@0x60 = 0x05 0x05\n");
    assert_contains(run.err, " clocks compared\n");
    assert_lacks(run.err, "wall clock");
}

TEST(ExecCalls, AStaticProgramIsServedOnTheWallClock)
{
    const struct run run = CLIENT(built("i2c-client-static"), "forms");
    assert_string_equal(run.out, forms);
    assert_contains(run.err, "time followed the wall clock");
    assert_contains(file_text(RECORD), "0x06 0x01\nwait ");
}

TEST(ExecCalls, AnInheritedDescriptorKeepsItsAddress)
{
    needs(on_path("perl"), "perl");
    static const char lines[] = "ln -s /dev/i2c-1 \"$0\"; exec 7<>\"$0\"\n"
                                "perl -e 'ioctl(STDIN, 0x703, 0x60) or die' <&7\n"
                                "env printf '\\6\\1' >&7";
    assert_status(CLIENT("sh", "-ec", lines, scratch_path("link")), 0);
    assert_contains(file_text(RECORD), "w2@0x60 0x06 0x01\n");
}

TEST(ExecCalls, ThreadsAndSignalsLoseAndRepeatNothing)
{
    const struct run run = CLIENT(built("i2c-client"), "busy");
    assert_string_equal(run.out, "");
    assert_contains(run.err, "500 transfers");
}

TEST(ExecCalls, TheBusHasAnyNumberAndCanBeFound)
{
    static const char commands[] = "i2cget -y 907 0x60 3; test -c /dev/i2c-907; echo /dev/i2c-90?;"
                                   "cat /sys/class/i2c-dev/i2c-907/name";
    struct run run = EXEC("pca9532", "--bus", "907", "--", "sh", "-ec", commands);
    assert_string_equal(run.out, "0x80\n/dev/i2c-907\ndimsim\n");
    assert_lacks(run.err, "warning");
    run = EXEC("pca9532", "--quiet", "--", "i2cget", "-y", "907", "0x60", "3");
    assert_contains(run.err, "never opened /dev/i2c-1, but it tried /dev/i2c-907: add --bus 907\n");
}

TEST(ExecCalls, I2cdetectListsTheBus)
{
    needs(!access("/sys/class", F_OK), "sysfs, mounted on /sys");
    assert_contains(EXEC("pca9532", "--bus", "907", "--", "i2cdetect", "-l").out,
                    "i2c-907\ti2c       \tdimsim ");
}

TEST(ExecCalls, AProgramThatHidesIsRefused)
{
    /* Root sees into any process, until it gives up that capability. */
    needs_linux();
    needs(on_path("setpriv"), "util-linux");
    const struct run run =
        RUN("setpriv", geteuid() ? "--no-new-privs" : "--bounding-set=-sys_ptrace", built("dimsim"),
            "exec", "--chip", "pca9532", "--", built("i2c-client-static"), "hidden");
    assert_string_equal(run.out, "address: EPERM\n");
    assert_contains(run.err, "warning: a program hid its memory");
    assert_contains(run.err, "were refused");
}

TEST(ExecCalls, AChildThatOutlivesTheCommandLosesOnlyTheBus)
{
    const char *const go = scratch_path("go"), *const back = scratch_path("back");
    assert_status(RUN("mkfifo", go, back), 0);
    assert_status(
        CLIENT("sh", "-c", "(read x <\"$0\"; cat /dev/i2c-1 2>\"$1\") >/dev/null 2>&1 &", go, back),
        0);
    assert_contains(RUN("sh", "-c", "echo >\"$0\"; cat \"$1\"", go, back).out, "No such device");
}

TEST(ExecCalls, ASecondExecInsideIsRefused)
{
    const struct run run = CLIENT(built("dimsim"), "exec", "--chip", "pca9531", "--", "true");
    assert_status(run, 2);
    assert_contains(run.err, "another program, such as dimsim exec, is doing so");
}

TEST(ExecCalls, TheModelAloneComparesNothing)
{
    assert_contains(EXEC("pca9532", "--dut", "model", "--", "i2cget", "-y", "1", "0x60").err,
                    "dimsim: nothing compared\n");
}

TEST(ExecCalls, ADesignsPinsAreJudged)
{
    /* Its LED pins are not connected, which shows only when one is to be lit. */
    const char *const design = built("faults/dark.so");
    struct run run = EXEC("pca9532", "--chip", "pca9632", "--dut", design, "--", "sh", "-c",
                          "i2cget -y 1 0x60 3; sleep 0.001; exit 3");
    assert_status(run, 3);
    assert_contains(run.err,
                    " pin states compared\ndimsim: left out pca9632@0x62, which is not in ");

    run = EXEC("pca9532", "--dut", design, "--speed", "100kHz", "--", "sh", "-c",
               "i2cset -y 1 0x60 6 1; sleep 0.001; i2cget -y 1 0x60 3");
    assert_status(run, 1);
    assert_contains(run.err, "  pca9532@0x60: led0");
    assert_status(DIMSIM("run", "--dut", design, "--fail-dir", scratch_path("fail"),
                         scratch_path("fail/exec.i2c")),
                  1);
}
