/* `dimsim exec`, with real clients. They open only the /dev/i2c-1 that it simulates. */
#include "test_exec.h"

#include "base/error.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static struct run shell(const char *chip, const char *lines)
{
    return EXEC(chip, "--", "sh", "-ec", lines);
}

/* Debian's own Python is the one that has it. */
static void needs_smbus2(void)
{
    needs(!RUN("sh", "-c", "/usr/bin/python3 -c 'import smbus2'").status, "python3-smbus2");
}

static struct run python(const char *chip, const char *lines)
{
    static const char prelude[] = "import errno, select, sys, smbus2\n"
                                  "bus = smbus2.SMBus(1)\n"
                                  "exec(sys.argv[1])";
    needs_smbus2();
    return EXEC(chip, "--", "/usr/bin/python3", "-c", prelude, lines);
}

static void assert_record_passes(void)
{
    assert_status(DIMSIM("run", "--fail-dir", scratch_path("fail"), RECORD), 0);
}

/* Compares the addresses in i2cdetect's table, where only they follow a space and end in one. */
static void assert_scan(const char *chip, const char *mode, const char *wanted)
{
    const struct run run = EXEC(chip, "--", "i2cdetect", "-y", "-a", mode, "1");
    char found[128] = "";
    assert_status(run, 0);
    for (const char *at = run.out; (at = strchr(at, ' ')); at++)
        if (isxdigit(at[1]) && isxdigit(at[2]) && strlen(found) + 3 < sizeof found)
            strncat(found, at, 3);
    assert_string_equal(found, wanted);
    assert_record_passes();
}

TEST(Exec, ScansFindEachChip)
{
    assert_scan("pca9531@0x67", "-q", " 67");
    assert_scan("pca9532", "-r", " 60");
    assert_scan("cat9532@0x63", "-q", " 63");
    assert_scan("pca9632", "-q", " 03 62 70"); /* software reset, its own, and All Call */
    assert_scan("pca9632", "-r", " 62 70");
}

TEST(Exec, ToolsAndSmbus2ShareEachChip)
{
    needs_smbus2();
    /* A register that resets to 80h or FFh, and the control byte that increments from it. */
    static const char *const cases[][4] = {
        {"pca9531@0x61", "2", "0x12", "0x80\n0x5a 0x00\n[90, 51]\n0x44\n"},
        {"pca9532@0x61", "3", "0x13", "0x80\n0x5a 0x00\n[90, 51]\n0x44\n"},
        {"cat9532@0x61", "3", "0x13", "0x80\n0x5a 0x00\n[90, 51]\n0x44\n"},
        {"pca9632@0x61", "6", "0x86", "0xff\n0x5a 0x00\n[90, 51]\n0x44\n"},
    };
    static const char line[] =
        "i2cget -y 1 0x61 $1; i2cset -y 1 0x61 $1 0x5a; i2ctransfer -y 1 w1@0x61 $2 r2\n"
        "/usr/bin/python3 -c \"from smbus2 import *; bus = SMBus(1)\n"
        "bus.i2c_rdwr(i2c_msg.write(0x61, [$1 + 1, 51]))\n"
        "print(bus.read_i2c_block_data(0x61, $2, 2)); bus.write_byte_data(0x61, $1, 0x44)\"\n"
        "i2cget -y 1 0x61 $1";
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct run run =
            EXEC(cases[i][0], "--", "sh", "-ec", line, "sh", cases[i][1], cases[i][2]);
        assert_status(run, 0);
        assert_string_equal(run.out, cases[i][3]);
        assert_contains(run.err, "7 transfers");
        assert_contains(run.err, "in lockstep");
        assert_record_passes();
    }
}

TEST(Exec, SmbusCallsHaveTheirWireFormats)
{
    /* 5Fh is the CRC-8 of C0h 06h 55h. */
    const struct run run = python("pca9532", "bus.write_quick(0x60)\n"
                                             "bus.write_byte(0x60, 3)\n"
                                             "print(bus.read_byte(0x60))\n"
                                             "bus.write_word_data(0x60, 0x16, 0x1234)\n"
                                             "print(hex(bus.read_word_data(0x60, 0x16)))\n"
                                             "print(hex(bus.process_call(0x60, 0x12, 0x0102)))\n"
                                             "bus.write_block_data(0x60, 0x16, [7, 8])\n"
                                             "print(bus.read_block_data(0x60, 0x16))\n"
                                             "bus.pec = 1\n"
                                             "bus.write_byte_data(0x60, 6, 0x55)\n");
    assert_status(run, 0);
    assert_string_equal(run.out, "128\n0x1234\n0x8000\n[7, 8]\n");
    assert_contains(file_text(RECORD), "w0@0x60\n"
                                       "w1@0x60 0x03\n"
                                       "r1@0x60 = 0x80\n"
                                       "w3@0x60 0x16 0x34 0x12\n"
                                       "w1@0x60 0x16 r2 = 0x34 0x12\n"
                                       "w3@0x60 0x12 0x02 0x01 r2 = 0x00 0x80\n"
                                       "w4@0x60 0x16 0x02 0x07 0x08\n"
                                       "w1@0x60 0x16 r3 = 0x02 0x07 0x08\n"
                                       "w3@0x60 0x06 0x55 0x5f\n");
    assert_record_passes();
}

TEST(Exec, FaultsHaveTheKernelsCodes)
{
    const struct run run =
        python("pca9632", "def fault(call, *arguments):\n"
                          "    try: call(*arguments)\n"
                          "    except OSError as e: print(errno.errorcode[e.errno])\n"
                          "fault(bus.read_byte, 0x61)\n"
                          "fault(bus.write_byte, 0x62, 0x0d)\n"
                          "fault(bus.read_block_data, 0x62, 6)\n"
                          "bus.pec = 1\n"
                          "fault(bus.read_byte_data, 0x62, 6)\n");
    assert_status(run, 0);
    assert_string_equal(run.out, "ENXIO\nEIO\nEPROTO\nEBADMSG\n");
    assert_record_passes();
}

TEST(Exec, BadCallsGetWhatLinuxGives)
{
    const struct run run = EXEC("pca9532", "--", built("i2c-client"), "calls");
    assert_status(run, 0);
    assert_string_equal(run.out, "read with no address: ENXIO\n"
                                 "address: 0\n"
                                 "address of 8 bits: EINVAL\n"
                                 "write: 1\n"
                                 "read: 3\n"
                                 "80 00 80\n"
                                 "long read: 8192\n"
                                 "unknown: ENOTTY\n"
                                 "no list: EFAULT\n"
                                 "no messages: EINVAL\n"
                                 "most messages: 42\n"
                                 "too many messages: EINVAL\n"
                                 "long message: EINVAL\n"
                                 "no buffer: EFAULT\n"
                                 "ten bits: EAFNOSUPPORT\n"
                                 "no START: EOPNOTSUPP\n"
                                 "long block: EINVAL\n"
                                 "unknown protocol: EINVAL\n"
                                 "no data: EINVAL\n"
                                 "wild pointer: EFAULT\n");
    assert_record_passes();
}

TEST(Exec, SleepsPassAsSimulatedTime)
{
    /* LED0 blinks at 1 Hz and is on for the first half, which INPUT0 shows. */
    static const char lines[] = "i2ctransfer -y 1 w6@0x60 0x12 151 0x80 0 0 2; sleep 0.4\n"
                                "i2cget -y 1 0x60 0; sleep 0.2; i2cget -y 1 0x60 0";
    const struct run run = EXEC("cat9532", "--dut", "model", "--", "sh", "-ec", lines);
    assert_status(run, 0);
    assert_string_equal(run.out, "0xfe\n0xff\n");
    assert_contains(run.err, "on the model alone");
    assert_contains(file_text(RECORD), "\nwait 400"); /* some `sleep`s round it up by 1 ns */

    assert_status(python("pca9532", "select.select([], [], [], 0.03)"), 0);
    assert_contains(file_text(RECORD), "\nwait 30ms\n");
    assert_record_passes();
}

TEST(Exec, WallClockCountsTimeThatIsNoSleep)
{
    static const char line[] = "i2cget -y 1 0x60 2; i2cget -y 1 0x60 2";
    assert_status(shell("pca9532", line), 0);
    assert_lacks(file_text(RECORD), "wait");
    assert_status(EXEC("pca9532", "--dut", "model", "--wall-clock", "--", "sh", "-ec", line), 0);
    assert_contains(file_text(RECORD), "= 0x00\nwait ");
}

TEST(Exec, ShowsEachLed)
{
    static const char lines[] = "i2ctransfer -y 1 w6@0x60 0x12 0x97 0x80 0 0x40 0xe1\n"
                                "i2cset -y 1 0x62 0 0; sleep 0.001\n"
                                "i2ctransfer -y 1 w9@0x62 0x81 0x21 0xc0 0x80 0 0 0x40 23 0x0e";
    const struct run run = EXEC("pca9532", "--chip", "pca9632", "--", "sh", "-ec", lines);
    assert_status(run, 0);
    assert_contains(run.err, "pca9532@0x60\n"
                             "  led0   on\n"
                             "  led1   off\n"
                             "  led2   blinks at 1 Hz, on 50 % of the time\n"
                             "  led3   brightness 25 %\n");
    assert_contains(run.err, "pca9632@0x62\n"
                             "  led0   brightness 75 %\n"
                             "  led1   blinks at 1.02 Hz, on 25 % of the time, brightness 50 %\n");
    assert_lacks(run.err, "warning");
}

TEST(Exec, WarnsOfBrokenHostRules)
{
    struct run run = shell("pca9632", "i2cset -y 1 0x62 0 0; i2cset -y 1 0x62 2 1");
    assert_status(run, 0);
    assert_contains(run.err, "warning: pca9632@0x62: ");
    assert_contains(run.err, "(first in transfer 2, ");
    run = EXEC("pca9632", "--quiet", "--", "i2cset", "-y", "1", "0x62", "8", "1");
    assert_contains(run.err, "asleep");
    assert_lacks(run.err, "led0");
}

TEST(Exec, WavesHoldTheTraffic)
{
    NEEDS_SIGROK();
    const char *const wave = scratch_path("w.vcd");
    assert_status(EXEC("pca9531", "--wave", wave, "--speed", "100kHz", "--", "i2cset", "-y", "1",
                       "0x60", "5", "0x55"),
                  0);
    const struct run run =
        RUN("sigrok-cli", "-i", wave, "-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=data-write");
    assert_string_equal(run.out, "i2c-1: Data write: 05\ni2c-1: Data write: 55\n");
    assert_contains(file_text(RECORD), "speed 100000Hz\n");
}

TEST(Exec, APlantedFaultFailsTheRun)
{
    const char *const dut = built("faults/late_led.so");
    const struct run run = EXEC("pca9532", "--dut", dut, "--", "sh", "-c",
                                "i2cset -y 1 0x60 7 0x10; i2cset -y 1 0x60 7 0; true");
    assert_status(run, 1);
    assert_contains(run.err, "pca9532@0x60 differs at clock");
    assert_status(DIMSIM("run", "--dut", dut, "--fail-dir", scratch_path("fail"),
                         scratch_path("fail/exec.i2c")),
                  1);
}

TEST(Exec, TheSiliconCheckCatchesAWrongDump)
{
    needs_exec();
    scratch_file("pca9632-power-on.txt", "00: 11 05\n");
    scratch_file("pca9632-after-init.txt", "00: 00 20\n");
    const struct run run = RUN("verif/outside/silicon.sh", built("dimsim"), scratch_path(""));
    assert_status(run, 1);
    assert_contains(run.out, "> 00: 11 01 00 00 00 00 ff 00 00 e2 e4 e8 e0 XX XX XX\n");
    assert_contains(run.out, "FAIL pca9632-power-on.txt");
}

TEST(Exec, EveryEndingLeavesNothingBehind)
{
    const char *const folder = scratch_path("t");
    assert_int_equal(mkdir(folder, 0700), 0);
    setenv("TMPDIR", folder, true);

    assert_status(shell("pca9532", "exit 7"), 7);
    assert_record_passes();
    assert_status(EXEC("pca9532", "--", built("i2c-client"), "killed"), 128 + 9);
    assert_status(shell("pca9532", "kill -TERM $PPID; exec sleep 100"), 128 + 15);
    struct run run =
        EXEC("pca9532", "--", "sh", "-c", "\"$0\" killed; i2cget -y 1 0x60 3", built("i2c-client"));
    assert_string_equal(run.out, "0x80\n");
    assert_record_passes();

    assert_int_equal(unlink(RECORD), 0);
    run = EXEC("pca9532", "--", "./no-such-program");
    assert_status(run, 127);
    assert_contains(run.err, "no-such-program: No such file or directory");
    assert_status(EXEC("pca9532", "--", scratch_file("text", "")), 126);
    assert_int_not_equal(access(RECORD, F_OK), 0);
    assert_int_equal(rmdir(folder), 0);
}

TEST(Exec, BadUsage)
{
    assert_status(DIMSIM("exec", "--", "true"), 2);
    assert_status(EXEC("pca9532", "--"), 2);
    assert_status(EXEC("pca9532", "--bus", "1048576", "--", "true"), 2);
    assert_status(EXEC("pca9532", "--bus", "1", "--vhost-user", scratch_path("s"), "--", "true"),
                  2);
    assert_status(EXEC("pca9533", "--", "true"), 2);
    assert_status(EXEC("pca9532@0x20", "--", "true"), 2);
    assert_status(EXEC("pca9532", "--chip", "pca9531", "--", "true"), 2);
    assert_status(EXEC("pca9532", "--speed", "1MHz", "--", "true"), 2);
    assert_status(EXEC("pca9531", "--dut", built("faults/no_ack.so"), "--", "true"), 2);
    assert_string_equal(EXEC("pca9532", "--record", "", "--", "echo", "ran").out, "");
    const struct run run = EXEC("pca9532", "--wave", scratch_path("w.png"), "--", "echo", "ran");
    assert_status(run, 2);
    assert_string_equal(run.out, "");
}
