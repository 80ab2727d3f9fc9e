#include "analyser.h"
#include "test.h"

#include "base/memory.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#define WRITE_AND_READ "chip pca9532\nspeed 100kHz\nw2@0x60 6 0x55 r1\n"
#define ITS_LINES                                                                                  \
    "start\nsend 0xc0\nsend 0x06\nsend 0x55\nstart\nsend 0xc1\nrecv nack = 0x55\nstop\n"

/* What follows the comment that dates the first transfer. */
static const char *traffic(struct run run)
{
    assert_status(run, 0);
    assert_contains(run.out, "start\n");
    return strstr(run.out, "start\n");
}

static struct run run_text(const char *script, const char *dut)
{
    return DIMSIM("run", "--dut", dut, "--fail-dir", scratch_path("fail"),
                  scratch_file("decoded.i2c", script));
}

TEST(Decode, ReadsTwoSamplesABit)
{
    const char *const script = "chip pca9532\ntiming low 5us high 5us hold 1us\nwait 6us\n"
                               "w2@0x60 6 0x55 r1\n";
    assert_string_equal(traffic(DIMSIM("decode", as_saleae_csv(sampled(played(script), 200000)))),
                        ITS_LINES);
}

TEST(Decode, TakesSdaMovingWithTheRiseAsData)
{
    const char *const script = "chip pca9532\ntiming low 5us high 5us hold 4.9us\nwait 6.5us\n"
                               "w2@0x60 6 0x55 r1\n";
    assert_string_equal(traffic(DIMSIM("decode", as_saleae_csv(sampled(played(script), 1000000)))),
                        ITS_LINES);
}

TEST(Decode, ReadsWhatSigrokExports)
{
    NEEDS_SIGROK();
    const char *const session = scratch_path("a.sr"), *const export = scratch_path("a.csv");
    assert_status(RUN("sigrok-cli", "-I", "csv:samplerate=1000000", "-o", session, "-i",
                      as_samples(sampled(played(WRITE_AND_READ), 1000000), "")),
                  0);
    const struct run direct = DIMSIM("decode", session);
    assert_string_equal(traffic(direct), ITS_LINES);

    static const char *const formats[] = {"csv", "csv:label=channel", "csv:time=true", "vcd"};
    for (size_t i = 0; i < COUNT(formats); i++) {
        assert_status(RUN("sigrok-cli", "-i", session, "-O", formats[i], "-o", export), 0);
        const struct run run = DIMSIM("decode", export);
        assert_string_equal(run.out, direct.out);
        assert_string_equal(run.err, "");
    }
}

TEST(Decode, FindsChannelsByNameOrListsThem)
{
    const char *const path =
        scratch_file("a.csv", "Time[s], Channel 0, Sda\n0.0, 1, 1\n0.1, 1, 0\n0.2, 1, 1\n");
    const struct run run = DIMSIM("decode", path);
    assert_status(run, 2);
    assert_contains(run.err, "no channel is named SCL: choose one with --scl");
    assert_contains(run.err, "Its channels are: Channel 0, Sda");
    assert_string_equal(traffic(DIMSIM("decode", "--scl", "channel 0", path)),
                        "start\nwait 100ms\nstop\n");
}

TEST(Decode, SuspectsSwappedChannels)
{
    const char *const path = as_saleae_csv(played(WRITE_AND_READ));
    assert_contains(DIMSIM("decode", "--scl=SDA", "--sda=SCL", path).err, "swapped");
    const struct run run = DIMSIM("replay", "--chip=pca9532", "--scl=SDA", "--sda=SCL", path);
    assert_status(run, 1);
    assert_contains(run.out, "swapped");
}

TEST(Decode, AsksWhichOfTwoBuses)
{
    const char *const path =
        scratch_file("a.csv", "Time [s],a.scl,b.scl,a.sda\n0,1,1,1\n1,1,1,0\n");
    const struct run run = DIMSIM("decode", path);
    assert_status(run, 2);
    assert_contains(run.err, "both a.scl and b.scl fit");
    assert_status(DIMSIM("decode", "--scl", "a.scl", path), 0);
}

TEST(Decode, SkipsTheEndOfATransferAndMarksAnUnfinishedOne)
{
    const struct trace trace = cut(played(WRITE_AND_READ), 45 * US, 420 * US);
    assert_string_equal(traffic(DIMSIM("decode", as_saleae_csv(trace))),
                        "start\nsend 0xc1\n# The capture ends inside this transfer.\n");
}

TEST(Decode, KeepsWaitsStretchesResetsAndPartialBytes)
{
    const struct trace trace =
        played("chip pca9532\nspeed 100kHz\nstart\nsend 0xc0\nwait 65ms\n"
               "send 6\nbits 101\nstop\nwait 2ms\nreset 1us\nr1@0x61 = nack\n");
    assert_string_equal(traffic(DIMSIM("decode", as_saleae_csv(trace))),
                        "start\nsend 0xc0\nwait 65.0052ms\nsend 0x06\nbits 101\nstop\n"
                        "wait 2.0052ms\nreset 1us\n# at 0.067232000 s\n"
                        "start\nsend 0xc3 = nack\nstop\n");
}

TEST(Decode, PlaysOtherDevicesAsBits)
{
    const struct trace trace =
        played("chip pca9532\nchip pca9632\nw1@0x62 0 r1\nw2@0x60 6 0x55 r1\n");
    const struct run run = DIMSIM("decode", "--chip", "pca9532", as_saleae_csv(trace));
    assert_contains(run.out, "bits 000100011  # recv nack = 0x11\n");
    assert_contains(run.out, ITS_LINES);
    assert_status(run_text(run.out, "rtl"), 0);
}

TEST(Decode, TurnsAFaultIntoAFailingScript)
{
    const struct trace trace = played(WRITE_AND_READ "start\nsend 0xc1\nbits 111111101\nstop\n");
    const struct run run =
        run_text(DIMSIM("decode", "--chip", "pca9532", as_saleae_csv(trace)).out, "rtl");
    assert_status(run, 1);
    assert_contains(run.out, "recv nack = 0x54");
}

TEST(Decode, GivesBackEveryScenarioOfOneChipAsAScriptThatPasses)
{
    glob_t found;
    assert_int_equal(glob("verif/scenarios/[pc][ca][at]9*.i2c", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *const path = found.gl_pathv[i];
        puts(path);
        const struct trace trace = played(file_text(path));
        const struct figure chip = chip_name(trace.chip);
        const struct run run = DIMSIM("decode", "--chip", chip.text, as_saleae_csv(trace));
        assert_status(run, 0);
        assert_status(run_text(run.out, "model"), 0);
    }
    globfree(&found);
}

TEST(Decode, WarnsOfAMissingOrImpossibleRate)
{
    static const char *const heads[][2] = {{"", "it states no sample rate"},
                                           {"; Samplerate: 1 Hz\n", "1 Hz is too low to be true"}};
    for (size_t i = 0; i < COUNT(heads); i++) {
        const char *const path = as_samples(sampled(played(WRITE_AND_READ), 500000), heads[i][0]);
        const struct run run = DIMSIM("decode", path);
        assert_string_equal(traffic(run), ITS_LINES);
        assert_contains(run.err, heads[i][1]);
        assert_string_equal(DIMSIM("decode", "--rate", "500kHz", path).err, "");
    }
}

TEST(Decode, WarnsOfAGapButNotOfALateBeginning)
{
    const struct run run = DIMSIM(
        "decode", scratch_file("a.csv", "Time [s],SCL,SDA\n0,X,X\n1,1,1\n2,1,0\n3,X,X\n4,1,1\n"));
    assert_status(run, 0);
    assert_contains(run.err, "at 3.000000000 s: SCL or SDA is X");
}

TEST(Decode, PrintsNothingFromABadFile)
{
    static const char *const tails[][2] = {{"0.0,1,1,1\n", "time runs backwards"},
                                           {"9.0,1\n", "the row has 2 columns"}};
    for (size_t i = 0; i < COUNT(tails); i++) {
        char *const text = format_text("Time [s],SCL,SDA,D2\n0.1,1,1,1\n0.2,1,0,1\n0.3,1,1,1\n"
                                       "0.4,1,1,0\n%s",
                                       tails[i][0]);
        const char *const path = scratch_file("a.csv", text);
        free(text);
        const struct run runs[] = {DIMSIM("decode", path),
                                   DIMSIM("replay", "--chip=pca9532", path)};
        for (const struct run *run = runs; run < runs + COUNT(runs); run++) {
            assert_status(*run, 2);
            assert_string_equal(run->out, "");
            assert_contains(run->err, "a.csv:6: ");
            assert_contains(run->err, tails[i][1]);
        }
    }
}
