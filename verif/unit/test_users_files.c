/* The files in which people have their bytes: columns of samples, and tables of bytes. */
#include "test_wave.h"

#include <string.h>

#define CASE(name)  ("verif/unit/captures/" name)
#define DECODE(...) DIMSIM("decode", __VA_ARGS__)
#define WRITE_05_55 "start\nsend 0xc0\nsend 0x05\nsend 0x55\nstop\n"
#define LOGIC1      "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"

/* Of the script, the traffic alone, joined by commas. */
static void assert_traffic(struct run run, const char *wanted)
{
    char text[1024];
    FILE *const out = buffer_stream(text, sizeof text);
    assert_status(run, 0);
    for (const char *line = run.out, *end; (end = strchr(line, '\n')); line = end + 1)
        if (*line != '#' && *line != 'w')
            fprintf(out, "%s%.*s", ftell(out) ? "," : "", (int)(end - line), line);
    fclose(out);
    assert_string_equal(text, wanted);
}

static void assert_asks(struct run run, const char *part)
{
    assert_status(run, 2);
    assert_contains(run.err, part);
    assert_string_equal(run.out, "");
}

TEST(UsersFiles, DecodeReplayAndExplainReadEach)
{
    static const char *const cases[][2] = {
        {CASE("ila.csv"), "--rate=200kHz"},       {CASE("ila-radix.csv"), "--rate=200kHz"},
        {CASE("spaces.txt"), "--rate=200kHz"},    {CASE("extra-column.csv"), "--"},
        {CASE("volts.csv"), "--threshold=1.65V"}, {CASE("logic1-table.csv"), "--"},
        {CASE("logic2-table.csv"), "--"},         {CASE("ftrace.txt"), "--"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct run run = DECODE(cases[i][1], cases[i][0]);
        assert_contains(run.out, WRITE_05_55);
        assert_string_equal(run.err, "");
        assert_status(DIMSIM("replay", "--chip=pca9532", cases[i][1], cases[i][0]), 0);
        assert_contains(DIMSIM("explain", "--chip=pca9532", cases[i][1], cases[i][0]).out,
                        "PWM1 = 0x55: BLINK1 duty 33.2 %");
    }
    assert_contains(DECODE("--rate=200kHz", CASE("ila.csv")).out, "# at 0.000010000 s");
}

TEST(UsersFiles, AnAnalogChannelLeavesTheOthersAlone)
{
    NEEDS_SIGROK();
    assert_says(0, out, "3 signals agree from 0 s to 325 us\n", CASE("logic-only.sr"),
                CASE("with-analog.sr"));
}

TEST(UsersFiles, ATimeNeedsAUnit)
{
    assert_asks(DECODE(CASE("time-no-unit.csv")), ":3: the time column names no unit");
    assert_contains(DECODE("--time-unit", "ns", CASE("time-no-unit.csv")).out,
                    "# at 0.000003000 s\nstart\nsend 0xc0\nsend 0x02\nsend 0x97\n");
    assert_unreadable(scratch_file("a.csv", "Time,A\n0.0,1\n2.5,0\n"), "--time-unit");
    assert_contains(DECODE(scratch_file("a.csv", "TIME,SCL,SDA\n0,1,1\n5e-6,1,0\n")).err,
                    "seconds are assumed");
    assert_asks(DECODE("--time-unit", "days", CASE("time-no-unit.csv")), "is not s, ms");
}

TEST(UsersFiles, ColumnsComeInManyLayouts)
{
    static const char *const texts[] = {
        "A;B;Time [\xc2\xb5s]\n1;0;0\n0;0;2,5\n",
        "A\tt (ns)\tB\n1.0\t0\t0.0\n0.0\t2500\t0.0\n",
        "  Time [us]   A  B\n  0  1  0\n  2.5  0  0\n",
        "Model,Scope 1000\nOffset,0,0\n\nTime,A,B\n(ms),(V),(V)\n0,1,0\n0.0025,0,0\n",
        "# time_s A B\n0.0e+00 1.0e+00 0.0e+00\n2.5e-06 0.0e+00 0.0e+00\n",
        "Time [us];A;B\n0,0;1;0\n2,5;0;0\n",
        "Index,Time,A,B\n1,0us,1,0\n2,2.5us,0,0\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_reads(scratch_file("a.csv", texts[i]), "A B; 0 s 1 0; 2.5 us 0 0");
    assert_unreadable(scratch_file("a.csv", "Time [s],A,B\nNaN,1,1\n1,1,0\n"),
                      ":2: 'NaN' is not a time");
    assert_reads("verif/fuzz/csv/vivado.csv", "TRIGGER top/scl top/led top/n; 0 s 0 1 1010 11110; "
                                              "1 us 1 0 0011 00111; 2 us 1 0 0011 00111");
    assert_contains(DECODE(scratch_file("a.csv", "Note,Time [us],SCL,SDA,More\nidle,0,1,1\n"
                                                 "go,5,1,0,yes\n,9,0,0\n"))
                        .out,
                    "# at 0.000005000 s\nstart\n");
}

TEST(UsersFiles, VoltsNeedAThresholdAndHaveHysteresis)
{
    assert_asks(DECODE(CASE("volts.csv")), "--threshold");
    const char *const noisy =
        scratch_file("a.csv", "Time [us],A,B\n0,0.1,1\n1,1.7,1\n2,1.9,1\n3,1.6,0\n4,1,0\n5,0,0\n");
    const char *const clean = scratch_file("b.csv", "Time [us],A,B\n0,0,1\n2,1,1\n3,1,0\n4,0,0\n");
    assert_agree("--threshold", "1650mV", noisy, clean);
    assert_differ("at 1 us", "--threshold", "1V", noisy, clean);
}

TEST(UsersFiles, PyMtlsValuesHaveAPrefix)
{
    assert_reads(CASE("prefixed.vcd"), "top.mode; 0 s 00; 1 ns 10; 2 ns 10");
}

TEST(ByteTables, HaveNoTimingToCheckOrCompare)
{
    assert_contains(DIMSIM("replay", "--chip=pca9532", CASE("ftrace.txt")).out,
                    "no timing was checked");
    assert_refused("no levels to compare", CASE("ftrace.txt"), CASE("ftrace.txt"));
    const struct run run = DIMSIM("replay", "--chip=pca9532",
                                  scratch_file("a.csv", LOGIC1 "0.1,0,0x60,0x03,Write,ACK\n"
                                                               "0.2,1,0x60,0x81,Read,NAK\n"));
    assert_status(run, 1);
    assert_contains(run.out, "PWM0 read 0x81, expected 0x80");
}

TEST(ByteTables, Logic1ShowsAddressesInThreeWays)
{
    assert_traffic(DECODE(scratch_file("a.csv", LOGIC1 "0.1,,0xC2,,Write,NAK\n"
                                                       "0.2,1,0xC0,3,Write,ACK\n"
                                                       "0.3,2,0xC1,@ (0x40),Read,NAK\n")),
                   "start,send 0xc2 = nack,stop,start,send 0xc0,send 0x03,stop,"
                   "start,send 0xc1,recv nack = 0x40,stop");
    const char *const late =
        scratch_file("b.csv", LOGIC1 "0.1,0,0x06,0xA5,Write,ACK\n0.2,1,0xC4,0x00,Write,ACK\n");
    assert_asks(DECODE(late), "b.csv:3: address 0xc4 includes the R/W bit");
    assert_contains(DECODE("--address-bits", "8", late).out, "send 0x06\n");
    assert_asks(DECODE(scratch_file("c.csv", LOGIC1 "0.1,0,`,'5',Write,ACK\n")), "hexadecimal");
}

TEST(ByteTables, APausePartsPacketsThatHaveOneNumber)
{
    const struct run run = DECODE(scratch_file(
        "a.csv", LOGIC1 "0.0010,0,0x60,0x06,Write,ACK\n0.0011,0,0x60,0x01,Write,ACK\n"
                        "0.0020,0,0x60,0x07,Write,ACK\n0.0021,0,0x60,0x04,Write,ACK\n"));
    assert_traffic(run, "start,send 0xc0,send 0x06,send 0x01,stop,"
                        "start,send 0xc0,send 0x07,send 0x04,stop");
    assert_contains(run.err, "line 4: Packet ID does not count");
}

TEST(ByteTables, Logic2HoldsOtherAnalysersToo)
{
#define FRAMES "name,type,start_time,duration,ack,address,read,data\nI2C,start,0.1\n"
    assert_traffic(DECODE(scratch_file("a.csv", FRAMES "UART,data,0.15,0,,,,0x41\n"
                                                       "I2C,address,0.2,0,false,0x61,true\n")),
                   "start,send 0xc3 = nack");
    assert_asks(DECODE(scratch_file("b.csv", FRAMES "I2C,date,0.2,0,true,,,0x01\n")),
                "b.csv:3: 'date'");
}

TEST(ByteTables, SigroksAnnotationsEqualItsCapture)
{
    const struct run run = DECODE("--rate=1MHz", "verif/fuzz/table/sigrok.txt");
    assert_traffic(run, "start,send 0xc0,send 0x05,start,send 0xc1,recv nack = 0x80,stop");
    assert_contains(run.out, "# at 0.000010000 s");
    assert_asks(DECODE(scratch_file("a.txt", "i2c-1: Data write: 02\n")), "-A i2c=addr-data");
    NEEDS_SIGROK();
    const struct run sigrok = RUN("sigrok-cli", "-i", CASE("logic-only.sr"), "-P", "i2c");
    assert_traffic(DECODE(scratch_file("b.txt", sigrok.out)),
                   "start,send 0xc0,send 0x02,send 0x97,stop");
}

TEST(ByteTables, AnSmbusCallCountsOnceIfItsMessagesAreTracedToo)
{
    assert_traffic(DECODE("verif/fuzz/table/smbus.txt"),
                   "start,send 0xc0,send 0x12,send 0x97,send 0x40,stop,"
                   "start,send 0xc0,send 0x03,start,send 0xc1,recv nack = 0x40,stop,"
                   "start,send 0xc1,recv nack = 0x40,stop,start,send 0xc2 = nack,stop");
}

TEST(ByteTables, ATraceOfTwoBusesNeedsAChoice)
{
    const char *const path =
        scratch_file("a.txt", "a-1 [0] 1.1: i2c_write: i2c-1 #0 a=060 f=0000 l=1 [01]\n"
                              "b-2 [1] 1.2: i2c:i2c_write: i2c-2 #0 a=061 f=0000 l=1 [02]\n"
                              "a-1 [0] 1.3: i2c_result: i2c-1 n=1 ret=1\n"
                              "b-2 [1] 1.4: i2c:i2c_result:   i2c-2 n=1 ret=-121\n");
    assert_asks(DECODE(path), "a.txt:2: it holds more than one bus");
    assert_asks(DECODE("--bus", "3", path), "nothing of --bus 3, but has 'i2c-1', 'i2c-2'");
    assert_traffic(DECODE("--bus", "i2c-1", path), "start,send 0xc0,send 0x01,stop");
    const struct run run = DECODE("--bus", "2", path);
    assert_traffic(run, "start,send 0xc2 = nack,stop");
    assert_contains(run.err, "does not say which byte was refused");
}

TEST(ByteTables, MissingTrafficIsRefusedOrNamed)
{
    static const char *const refused[][2] = {
        {"a-1 [0] 1.1: i2c_read: i2c-1 #0 a=060 f=0001 l=1\n"
         "a-1 [0] 1.2: i2c_result: i2c-1 n=1 ret=1\n",
         ":2: a read has no i2c_reply"},
        {"a-1 [0] 1.1: smbus_read: i2c-1 a=060 f=0000 c=3 BYTE_DATA\n"
         "a-1 [0] 1.2: smbus_result: i2c-1 a=060 f=0000 c=3 BYTE_DATA rd res=0\n",
         ":2: a read has no smbus_reply"},
        {"i2c-1: Start\ni2c-1: Address write: 60\ni2c-1: ACK\ni2c-1: NACK\n",
         ":4: an ACK or NACK has no byte"},
    };
    for (size_t i = 0; i < COUNT(refused); i++)
        assert_asks(DECODE(scratch_file("a.txt", refused[i][0])), refused[i][1]);
    const char *const path =
        scratch_file("a.txt", "a-1 [0] 1.1: i2c_write: i2c-1 #0 a=060 f=0000 l=1 [01]\n"
                              "a-1 [0] 1.2: i2c_result: i2c-1 n=1 ret=1\n"
                              "a-1 [0] 1.3: i2c_write: i2c-1 #0 a=060 f=0000 l=1 [01]\n"
                              "a-1 [0] 1.4: i2c_result: i2c-1 n=1 ret=-110\n");
    assert_contains(DIMSIM("replay", "--chip", "pca9532", path).out, "in 1 place from line 4\n");
}

TEST(UsersFiles, RigolGivesItsSamplePeriodAmongTheUnits)
{
    const char *const path =
        scratch_file("a.csv", "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-6.0e-04,2.0e-06\n"
                              "0,3.3e+00,3.3e+00,\n1,3.3e+00,1.0e-01,\n2,1.0e-01,1.0e-01,\n");
    assert_contains(DECODE("--scl=CH1", "--sda=CH2", "--threshold=1.65V", path).out,
                    "# at 0.000002000 s\nstart\n");
}

TEST(UsersFiles, VoltsThatSwingAndNeverCrossAreRefused)
{
    const char *const a = scratch_file("a.csv", "Time [us],A\n0,0.02\n1,1.78\n2,0.02\n3,0.02\n");
    const char *const b = scratch_file("b.csv", "Time [us],A\n0,0.02\n1,0.02\n2,1.78\n3,0.02\n");
    const char *const still = scratch_file("c.csv", "Time [us],A\n0,3.2\n1,3.4\n2,3.1\n");
    assert_refused("never changes level: give --threshold 0.9V", "--threshold=1.65V", a, b);
    assert_differ("at 1 us", "--threshold=0.9V", a, b);
    assert_agree("--threshold=1.65V", still, still);
}

TEST(UsersFiles, SiglentsAndKeysightsColumnsAndRepeatedLabels)
{
    static const char *const cases[][3] = {
        {"Record Length,Analog:3\nSource,CH1,CH2\nSecond,Value,Value\n"
         "0,3.3,3.3\n2e-6,3.3,0.1\n4e-6,0.1,0.1\n",
         "CH1", "CH2"},
        {"x-axis,1,2\nsecond,Volt,Volt\n-2E-06,,\n"
         "+0.0E+00,3.3,3.3\n+2E-06,3.3,0.1\n+4E-06,0.1,0.1\n+6E-06,,\n",
         "1", "2"},
        {"Time [us],SCL,SDA,SCL,SDA\n0,1,1,3.3,3.3\n2,1,1,3.3,0.1\n4,1,1,0.1,0.1\n", "SCL#4",
         "SDA#5"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_contains(DECODE("--scl", cases[i][1], "--sda", cases[i][2], "--threshold=1.65V",
                               scratch_file("a.csv", cases[i][0]))
                            .out,
                        "# at 0.000002000 s\nstart\n");
}

TEST(UsersFiles, IcarusWritesAnUnknownRealAsNaN)
{
#define REAL "$timescale 1ns $end $var real 1 ! r $end $enddefinitions $end #0 r1.5 ! #10 "
    const char *const known = scratch_file("a.vcd", REAL "r2 ! #20\n");
    const char *const off = scratch_file("b.vcd", REAL "$dumpoff rNaN ! $end #20\n");
    assert_differ("2 in A and x in B", known, off);
    assert_agree("--ignore-x", known, off);
    assert_differ("nothing was compared", "--from=15ns", off, off);
}

TEST(ByteTables, APauseAfterTheFirstByteOfAllIsSeenToo)
{
    assert_traffic(DECODE(scratch_file("a.csv", LOGIC1 "0.001,0,0x60,0x06,Write,ACK\n"
                                                       "0.501,0,0x60,0x07,Write,ACK\n")),
                   "start,send 0xc0,send 0x06,stop,start,send 0xc0,send 0x07,stop");
    assert_contains(DECODE(scratch_file("b.csv", LOGIC1 "0.0010,0,0x60,0x06,Write,ACK\n"
                                                        "0.0020,0,0x60,0x07,Write,ACK\n"
                                                        "0.0021,0,0x60,0x55,Write,ACK\n"))
                        .err,
                    "line 4: Packet ID does not count, so an earlier pause");
}

TEST(ByteTables, Logic1sDecodedProtocolsHoldOtherAnalysersToo)
{
    assert_traffic(DECODE("verif/fuzz/table/logic1-decoded.csv"),
                   "start,send 0xc0,send 0x2c,stop,start,send 0xc1,recv nack = 0x2b,stop,"
                   "start,send 0xc2 = nack,stop");
    assert_asks(DECODE(scratch_file("a.csv", "Time [s], Analyzer Name, Decoded Protocol Result\n"
                                             "0.1,I2C,Setup Write to [0xC0] + ACK\n0.2,I2C,0x0\n")),
                "a.csv:3: '0x0' has no ACK or NAK");
}

TEST(ByteTables, NumbersMayBePaddedAndAnnotationsQuoted)
{
    assert_traffic(
        DECODE(scratch_file("a.csv", FRAMES "I2C,address,0.2,0,true,0x0000000000000060,false\n")),
        "start,send 0xc0");
    assert_traffic(DECODE(scratch_file("a.txt", "i2c-1: \"Start\"\ni2c-1: \"Address write: 60\"\n"
                                                "i2c-1: \"ACK\"\ni2c-1: \"Stop\"\n")),
                   "start,send 0xc0,stop");
}

TEST(ByteTables, ATracesFlagsJoinMessagesOrPartThem)
{
    static const char *const cases[][3] = {
        {"0000", "4000", "start,send 0xc0,send 0x06,send 0x55,stop"},
        {"8000", "0000", "start,send 0xc0,send 0x06,stop,start,send 0xc0,send 0x55,stop"},
        {"1000", "0000", NULL},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[256];
        snprintf(text, sizeof text,
                 "a-1 [0] 1.1: i2c_write: i2c-1 #0 a=060 f=%s l=1 [06]\n"
                 "a-1 [0] 1.1: i2c_write: i2c-1 #1 a=060 f=%s l=1 [55]\n"
                 "a-1 [0] 1.2: i2c_result: i2c-1 n=2 ret=2\n",
                 cases[i][0], cases[i][1]);
        const struct run run = DECODE(scratch_file("a.txt", text));
        if (cases[i][2])
            assert_traffic(run, cases[i][2]);
        else
            assert_asks(run, "line 3: a transfer with a 10-bit address, a PEC byte or a bent");
    }
}
