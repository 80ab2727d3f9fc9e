/* dimsim explain, and the warnings that it shares with run, exec and replay. */
#include "analyser.h"
#include "test_exec.h"

#include "base/memory.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#define CASE(name)     ("verif/unit/captures/" name)
#define SCRIPT(text)   scratch_file("s.i2c", text)
#define EXPLAIN(...)   DIMSIM("explain", __VA_ARGS__)
#define FIRMWARE(name) EXEC("pca9632", "--", "sh", CASE(name))
#define AWAKE          "chip pca9632\nw2@0x62 0 1\nwait 1ms\n"

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

TEST(Explain, GivesEachTransferInTheDatasheetsWords)
{
    const struct run run =
        EXPLAIN(SCRIPT("chip pca9532\nw6@0x60 0x12 0x97 0x80 0 0x40 0xe1\nw1@0x60 0 r1\n"));
    assert_status(run, 0);
    assert_contains(run.out, "PSC0 = 0x97: BLINK0 period 1 s (1 Hz)\n");
    assert_contains(run.out, "PWM1 = 0x40: BLINK1 duty 25 %\n");
    assert_contains(run.out, "LS0 = 0xe1: led0 on, led1 off, led2 BLINK0, led3 BLINK1\n");
    assert_contains(run.out, "-> led2 blinks at 1 Hz, on 50 % of the time\n");
    assert_contains(run.out, ": low at led0");
    assert_contains(run.out, "led3   brightness 25 %: LS0 selects BLINK1");
    assert_string_equal(run.err, "");
}

TEST(Explain, GivesTheWholeChainForADarkLed)
{
    const char *const out = EXPLAIN(SCRIPT("chip pca9632\nw3@0x62 0x81 0x30 0\nw2@0x62 3 9\n"
                                           "start\nsend 0xc4\nsend 8\nsend 0x13\n"))
                                .out;
    assert_contains(out,
                    "LEDOUT selects PWM0 with group blinking, but PWM0 is 0; the chip is asleep");
    assert_contains(out, "LEDOUT selects off, so PWM1 is not used");
    assert_contains(out, "LEDOUT selects on; that is waiting for a STOP");
    assert_contains(out, "the pin is inverted");
    assert_contains(
        EXPLAIN(SCRIPT(AWAKE "w2@0x62 2 3\nw2@0x62 8 3\n")).out,
        "off: LEDOUT selects PWM0 with group dimming, but PWM0 is 0x03, which counts as 0");
}

TEST(Explain, TakesBareTransfersAndGoesOnPastARefusal)
{
    const char *const path =
        scratch_file("bytes.txt", "# mine\ni2ctransfer -y 1 w2@0x60 6 1\nw2@0x61 6 4\n");
    const struct run run = EXPLAIN("--chip", "pca9532@0x61", path);
    assert_status(run, 0);
    assert_contains(run.err, "bytes.txt:2: warning: address 0x60 was not acknowledged");
    assert_contains(run.out, "led1   on");
    assert_status(EXPLAIN(path), 2);
    assert_contains(EXPLAIN("--chip=pca9532", SCRIPT("w1@0x60 0\nnonsense\n")).err, "s.i2c:2: ");
    assert_status(EXPLAIN("--chip=pca9531", SCRIPT(AWAKE)), 2);
}

TEST(Explain, BelievesTheWireThatAChipDidNotAnswer)
{
    const struct run run =
        EXPLAIN("--chip=pca9532@0x61", as_saleae_csv(played("chip pca9532\nw2@0x61 6 1 = nack\n"
                                                            "w2@0x60 6 1\n")));
    assert_contains(run.err, "is it powered");
    assert_contains(run.out, "another device answers");
    assert_contains(run.out, "led0   off");
}

TEST(Explain, WarnsOfAChipAtTheWrongAddress)
{
    const char *const capture = as_saleae_csv(played("chip pca9532\nw2@0x60 6 1\n"));
    assert_contains(EXPLAIN("--chip=pca9532@0x61", capture).err, "what answered is 0x60\n");
    assert_string_equal(EXPLAIN("--chip=pca9532", capture).err, "");
}

TEST(Explain, FoldsTenThousandTransfers)
{
    for (unsigned fades = 0; fades < 2; fades++) {
        char *text;
        size_t size;
        FILE *const out = text_stream(&text, &size);
        fputs("chip pca9532\nw2@0x60 6 2\n", out);
        for (unsigned i = 0; i < 5000; i++)
            fprintf(out, "w2@0x60 3 %u\nw2@0x60 7 %u\n", fades ? i % 251 : 64, i % 2);
        fputs("w2@0x60 9 0x40\n", out);
        fclose(out);
        const struct run run = EXPLAIN(SCRIPT(text));
        free(text);
        assert_true(count_of(run.out, "\n") < 130);
        assert_contains(run.out, fades ? "9,973 more like those, with other values\n"
                                       : "9,987 more like those\n");
        assert_contains(run.out, "-> led15 on");
        assert_contains(run.out, "After 10,002 transfers");
    }
}

TEST(Explain, AFoldHidesNoWrongReadAndNoChangeOfMode)
{
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fputs("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n", out);
    for (unsigned i = 0; i < 200; i++)
        fprintf(out,
                "%u,%u,0x62,0,Write,ACK\n%u.001,%u,0x62,%u,Write,ACK\n%u.2,%u,0x62,%u,Read,NAK\n",
                i, 2 * i, i, 2 * i, i == 100 ? 0x11 : 1, i, 2 * i + 1,
                i == 100   ? 0x11
                : i == 150 ? 3
                           : 1);
    fclose(out);
    const struct run run = EXPLAIN("--chip=pca9632", scratch_file("a.csv", text));
    free(text);
    assert_contains(run.out, "more like those");
    assert_contains(run.out, "MODE1 = 0x11");
    assert_contains(run.out, "MODE1 reads 0x03, where the model has 0x01");
}

TEST(Explain, AnLedThatIsOnCannotReadHigh)
{
    const char *const path = scratch_file(
        "a.csv", "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n1,0,0x60,8,Write,ACK\n"
                 "1,0,0x60,0x04,Write,ACK\n2,1,0x60,1,Write,ACK\n3,2,0x60,0x7f,Read,NAK\n");
    assert_contains(EXPLAIN("--chip=pca9532", path).out,
                    "INPUT1 reads 0x7f, where the model has 0x7d");
}

TEST(Explain, SaysThatDimmingUsesNoBlinkPeriod)
{
    assert_contains(EXPLAIN(SCRIPT(AWAKE "w2@0x62 2 0x80\nw4@0x62 0x86 0x80 23 3\n")).out,
                    "GRPPWM is 0x80; GRPFREQ is not used, as MODE2's DMBLNK is 0\n");
}

TEST(Explain, DrawsOnePageWithALaneForEachLed)
{
    const char *const page = scratch_path("page.html");
    const char *const path = scratch_file(
        "<b>.i2c", "chip pca9531\nw2@0x60 1 0x97\nwait 1s\nw2@0x60 5 0x09\nwait 3s\nw1@0x61 0\n");
    assert_status(EXPLAIN("--html", page, path), 0);
    const char *const html = file_text(page);
    assert_int_equal(count_of(html, "class='lane'"), 8);
    assert_contains(html, "title='on' style='left:25.0");
    assert_contains(html, "#20252b 0 33.33"); /* three blinks in its three seconds */
    assert_contains(html, "0x61 was not acknowledged");
    assert_lacks(html, "<b>");
    assert_lacks(html, "http");
    assert_status(EXPLAIN("--html", path, path), 2);
}

TEST(Warnings, RunReplayAndExplainGiveTheSame)
{
    static const char *const cases[][2] = {
        {(AWAKE "w5@0x62 2 1 2 3 4\n"), "4 bytes went to PWM0, as auto-increment is off"},
        {(AWAKE "start\nsend 0xc4\nsend 3\nsend 1\nsend 2\nsend 3\nstop\n"),
         "3 bytes went to PWM1"},
        {"chip pca9532\nw2@0x60 1 0\n", "read-only"},
        {(AWAKE "w1@0x60 0 = nack\n"),
         "0x60 was not acknowledged; the pca9632 is at 0x62, and also answers 0x70"},
        {(AWAKE "start\nsend 0x0c = nack\nstop\n"), "the software reset is at 0x03"},
        {(AWAKE "start\nsend 0x88 = nack\nstop\n"), "shifted for the R/W bit twice"},
        {(AWAKE "w2@0x03 0xa5 0x5b = nack\n"), "byte 0x5b to address 0x03 was not acknowledged"},
        {(AWAKE "start\nsend 0xc4\nbits 010\nstop\n"), "a START or STOP inside a byte"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct trace trace = played(cases[i][0]);
        const struct figure chip = chip_name(trace.chip);
        const char *const capture = as_saleae_csv(trace), *const script = SCRIPT(cases[i][0]);
        assert_contains(DIMSIM("run", "--dut=model", script).err, cases[i][1]);
        assert_contains(EXPLAIN(script).err, cases[i][1]);
        assert_contains(EXPLAIN("--chip", chip.text, capture).err, cases[i][1]);
        assert_contains(DIMSIM("replay", "--chip", chip.text, capture).err, cases[i][1]);
    }
}

TEST(Warnings, AStartInsideAByteHasItsLine)
{
    const char *const wanted = "early-ack.i2c:12: warning: pca9532@0x60: a START or STOP inside";
    assert_contains(DIMSIM("run", CASE("early-ack.i2c")).err, wanted);
    assert_contains(EXPLAIN(CASE("early-ack.i2c")).err, wanted);
}

TEST(Warnings, TheDatasheetsExamplesDrawNone)
{
    glob_t found;
    assert_int_equal(glob("verif/scenarios/*-example.i2c", 0, NULL, &found), 0);
    assert_int_equal(glob("verif/scenarios/pca9632-linux-driver.i2c", GLOB_APPEND, NULL, &found),
                     0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        assert_string_equal(DIMSIM("run", "--dut=model", found.gl_pathv[i]).err, "");
        assert_string_equal(EXPLAIN(found.gl_pathv[i]).err, "");
    }
    globfree(&found);
}

TEST(Warnings, AScanOfTheBusIsNoMistake)
{
    char text[2048];
    FILE *const out = buffer_stream(text, sizeof text);
    fputs("chip pca9532\n", out);
    for (unsigned address = 0x30; address < 0x60; address++)
        fprintf(out, "w1@%u 0\n", address);
    fputs("w2@0x31 6 1\n", out);
    fclose(out);
    const char *const err = EXPLAIN(SCRIPT(text)).err;
    assert_int_equal(count_of(err, "warning"), 1);
    assert_contains(err, "address 0x31");
}

TEST(ExecExplain, TheSummarySaysWhatWentWrong)
{
    assert_contains(FIRMWARE("dark-blink.sh").err,
                    "led0   off: LEDOUT selects PWM0 with group blinking, but PWM0 is 0\n"
                    "  led1   off\n");
    assert_contains(FIRMWARE("no-increment.sh").err,
                    "4 bytes went to PWM0, as auto-increment is off");
    assert_contains(FIRMWARE("wrong-address.sh").err,
                    "0x60 was not acknowledged; the pca9632 is at 0x62");
    const struct run run = FIRMWARE("sleep-on-purpose.sh");
    assert_contains(run.err, "led0   on\n");
    assert_lacks(run.err, "warning");
}

TEST(ExecExplain, ShowsEachFlashWithItsTime)
{
    const struct run run = EXEC("pca9632", "--explain", "--", "sh", CASE("flash.sh"));
    assert_status(run, 0);
    assert_int_equal(count_of(run.err, "-> led0 on\n"), 3);
    assert_int_equal(count_of(run.err, "-> led0 off\n"), 3);
    assert_contains(run.err, " 0.201");
    assert_contains(run.err, " 0.401");
}

TEST(ReplayRates, EachWaveIsMeasuredWhetherItPassesOrFails)
{
    for (int fails = 0; fails < 2; fails++) {
        const struct run run = DIMSIM("replay", "--chip=pca9632", "--tolerance",
                                      fails ? "5%" : "30%", CASE("fast-blink.csv.gz"));
        assert_status(run, fails);
        assert_contains(run.out, "oscillator      100.0 %");
        assert_contains(run.out, "group wave      2.441 Hz, 130.0 % of nominal");
    }
    const struct run slow =
        DIMSIM("replay", "--chip=pca9532",
               as_saleae_csv(
                   at_speed(played("chip pca9532\nw6@0x60 0x12 0 64 1 64 0x0e\nwait 80ms\n"), 50)));
    assert_status(slow, 1);
    assert_contains(slow.out, "oscillator      50.");
    assert_contains(slow.out, "BLINK0          76.");
    assert_contains(slow.out, "BLINK1          38.");
}
