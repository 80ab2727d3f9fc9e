/* No PASS without evidence, from diff, replay and decode. */
#include "analyser.h"
#include "test_diff.h"

#define CASE(name)  ("verif/unit/captures/" name)
#define GOLD        CASE("gold.vcd")
#define CUT         CASE("new-cut.vcd")
#define REPLAY(...) DIMSIM("replay", "--chip", __VA_ARGS__)
#define TWO         WIRE("!", "p") WIRE("?", "q")

TEST(DiffEvidence, AWindowThatAFileDoesNotReachIsNoPass)
{
    assert_differ("the second file ends at 10 ns, before the window begins at 900 ns", "--from",
                  "900ns", GOLD, CUT);
    assert_differ("nothing was compared", "--from", "900ns", CUT, GOLD);
    assert_differ("not all that was asked", "--only", "*error", "--to", "500ns", GOLD, CUT);
    assert_agree("--to", "10ns", GOLD, CUT);
    assert_differ("nothing was compared", "--only", "*error", "--offset", "2us", GOLD, GOLD);
    assert_differ("nothing was compared", "--only", "*error", "--offset", "-2us", GOLD, GOLD);
    assert_says(0, out, "both files have ended by 1 us", "--to", "1s", GOLD, GOLD);
}

TEST(DiffEvidence, AFileThatEndsEarlyOrBeginsLateIsNamed)
{
    const char *const page = scratch_path("diff.html");
    const struct run run = DIFF("--only", "*error", "--html", page, GOLD, CUT);
    assert_contains(run.out, "agrees from 0 s to 10 ns");
    assert_contains(run.out, "the second file ends at 10 ns");
    assert_contains(file_text(page), "the second file ends at 10 ns");

    const char *const a = vcd("a.vcd", TWO, "#0 0! 0?\n#50");
    const char *const b = vcd("b.vcd", TWO, "#40 0! 0?\n#50");
    assert_says(0, out, "the second file begins at 40 ns", "--ignore-x", a, b);
    assert_differ("not all that was asked", "--ignore-x", "--from", "10ns", a, b);
    assert_differ("nothing was compared", "--ignore-x", a, vcd("c.vcd", TWO, "#60 0! 0?\n#70"));
}

TEST(DiffEvidence, AnUnknownValueIsNoEvidence)
{
    assert_differ("nothing was compared", "--ignore-x", GOLD, CASE("all-x.vcd"));
    assert_differ("tb.error never has a known value", CASE("all-x.vcd"), CASE("all-x.vcd"));
    const char *const a = vcd("a.vcd", TWO, "#0 0! 0?\n#50");
    const char *const b = vcd("b.vcd", TWO, "#0 0! x?\n#50");
    assert_says(0, out, "1 signal agrees", "--ignore-x", a, b);
    assert_says(0, out, "left out: q never", "--ignore-x", a, b);
    assert_differ("all that --only 'q' chose", "--ignore-x", "--only", "p", "--only", "q", a, b);
}

TEST(DiffEvidence, AMissingSignalIsNamed)
{
    const char *const a = vcd("a.vcd", TWO, "#0 0! 0?\n#50");
    const char *const b = vcd("b.vcd", WIRE("!", "p"), "#0 0!\n#50");
    assert_says(0, out, "q is in the first file only", "--allow-missing", a, b);
    assert_differ("--only 'q'", "--allow-missing", "--only", "p", "--only", "q", a, b);
}

TEST(DiffEvidence, AToleranceAsLongAsTheFilesChecksNoTime)
{
    const char *const a = vcd("a.vcd", WIRE("!", "p"), "#0 0!\n#10 1!\n#100");
    const char *const b = vcd("b.vcd", WIRE("!", "p"), "#0 0!\n#90 1!\n#100");
    assert_agree("--tolerance", "80ns", a, b);
    assert_differ("no longer than --tolerance", "--tolerance", "1s", a, b);
}

TEST(DiffEvidence, AClockThatStopsIsNamed)
{
    const char *const a = vcd("a.vcd", TWO, "#0 0! 0?\n#10 1!\n#20 0!\n#30 1!\n#900");
    assert_says(0, out, "all after the clock's last edge, at 30 ns", "--clock", "p", a, a);
    assert_lacks(DIFF("--clock", "p", "--to", "40ns", a, a).out, "left out");
}

TEST(ReplayEvidence, AnAnswerInResetIsADifference)
{
    const struct run run = REPLAY("pca9532", CASE("reset-low.csv"));
    assert_status(run, 1);
    assert_contains(run.out, "byte 0xc1 was acknowledged while RESET was low");
    assert_contains(run.out, "wrong channel");

    const struct trace trace = played("chip pca9532\nw2@0x60 6 1\n");
    for (size_t i = 0; i < trace.count; i++)
        trace.at[i].in_reset = true;
    const char *const throughout = as_saleae_csv(trace);
    assert_status(REPLAY("pca9532", throughout), 1);
    assert_status(REPLAY("pca9532", "--reset", "none", throughout), 0);
    assert_contains(DIMSIM("decode", throughout).err, "RESET was low during traffic");
}

TEST(ReplayEvidence, AGroupOrResetAddressDoesNotShowWhichChipAnswered)
{
    const struct run run = REPLAY("pca9632@0x61", CASE("swrst.csv"));
    assert_status(run, 1);
    assert_contains(run.out, "nothing went to 0x61");
    assert_contains(run.out, "0x03 0x62");

    const char *const all_call =
        as_saleae_csv(played("chip pca9632\nw2@0x70 0 1\nwait 1ms\nw2@0x70 8 1\nwait 1ms\n"));
    assert_status(REPLAY("pca9632", all_call), 0);
    assert_status(REPLAY("pca9632", "--no-leds", all_call), 1);
}

TEST(ReplayEvidence, ANamedLedMustBeChecked)
{
    const char *const path = as_saleae_csv(played("chip pca9532\nw2@0x60 6 1\nwait 1ms\n"));
    assert_status(REPLAY("pca9532", "--reset=none", "--unknown-state", "--led", "0=LED0", path), 0);
    struct run run = REPLAY("pca9532", "--reset=none", "--unknown-state", "--led", "4=LED4", path);
    assert_status(run, 1);
    assert_contains(run.out, "led4 (named by --led");
    assert_status(REPLAY("pca9532", "--latency", "1s", "--led", "0=LED0", path), 1);
    assert_status(REPLAY("pca9532", "--input", "4", "--led", "4=LED4", path), 1);
    assert_status(REPLAY("pca9532", "--no-leds", "--led", "0=LED0", path), 2);
    run = REPLAY("pca9532", "--input", "4", "--led", "5=none", path);
    assert_status(run, 0);
    assert_contains(run.out, "led4 (an input is judged only");
    assert_contains(run.out, "led5 (no channel)");
}

TEST(ReplayEvidence, ANamedLedThatShouldBlinkMustShowAPeriod)
{
    const char *const path =
        as_saleae_csv(played("chip pca9532\nwait 1ms\nw6@0x60 0x12 151 0x80 0 0 2\nwait 10ms\n"));
    assert_status(REPLAY("pca9532", path), 0);
    assert_status(REPLAY("pca9532", "--led", "0=LED0", path), 1);
}

TEST(DecodeEvidence, NamesTheAddressesThatAnswered)
{
    assert_contains(DIMSIM("decode", "--chip", "pca9532@0x61", CASE("wrong-read.csv")).err,
                    "pca9532@0x61 never answered at its address; what answered is 0x60\n");
    assert_string_equal(DIMSIM("decode", "--chip", "pca9532", CASE("wrong-read.csv")).err, "");
}
