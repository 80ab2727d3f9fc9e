/* What counts as a difference, which signals go together, and what is printed and written. */
#include "test_diff.h"

#include <unistd.h>

#define TWO SCOPE("top", WIRE("!", "clk") BUS(4, "#", "n [3:0]"))

static const char *golden(void)
{
    return vcd("a.vcd", TWO,
               "#0\n0!\nb0000 #\n#10\n1!\nb0001 #\n#20\n0!\n#30\n1!\nb0010 #\n#40\n0!\n#50");
}

static const char *faulty(void)
{
    return vcd("b.vcd", TWO, "#0 0! b0000 #\n#10 1! b0001 #\n#20 0!\n#30 1! b0110 #\n#40 0!\n#50");
}

TEST(Diff, TheWayOfWritingMakesNoDifference)
{
    const char *const other = scratch_file(
        "b.vcd",
        "$timescale 100 ps $end\n" SCOPE(
            "top",
            BUS(4, "count", "n") WIRE(
                "%", "clk")) "$enddefinitions $end\n"
                             "#0\n$dumpvars\nb0 count\n0%\n$end\n#100\nb1 count\n1%\n#150\n1%\n"
                             "#200\n1%\n#200\nb0 %\n#300\nb111 count\nB10 count\n1%\n#400\n0%\n");
    assert_says(0, out, "2 signals agree from 0 s to 40 ns", golden(), other);
}

TEST(Diff, PrintsTheFirstDifferenceCountsAndADrawing)
{
    const char *const other =
        vcd("b.vcd", TWO, "#0 0! b0 #\n#10 1! b1 #\n#22 0!\n#30 1! b110 #\n#41 0!\n#50");
    assert_differ("2 of 2 signals differ from 0 s to 50 ns\n"
                  "  first difference at 20 ns: top.clk is 0 in A and 1 in B\n\n"
                  "  signal    differences   first\n"
                  "  top.clk             2   20 ns\n"
                  "  top.n               1   30 ns\n\n"
                  "  top.clk\n"
                  "       0 s       10 ns     20 ns     22 ns     30 ns     40 ns\n"
                  "    A  __________/‾‾‾‾‾‾‾‾‾\\___________________/‾‾‾‾‾‾‾‾‾\\_________\n"
                  "    B  __________/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\\_________/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\n"
                  "                           ^^^^^^^^^^                    ^^^^^^^^^^\n\n"
                  "  top.n\n"
                  "       0 s       10 ns     30 ns\n"
                  "    A  |0x0 =====|0x1 =====|0x2 =====\n"
                  "    B  |0x0 =====|0x1 =====|0x6 =====\n"
                  "                           ^^^^^^^^^^\n",
                  golden(), other);
}

TEST(Diff, DrawsTheWordOfAWideVectorThatDiffers)
{
    const char *const a = vcd("a.vcd", BUS(72, "!", "w"), "#0 b1 !\n#5 b0 !");
    const char *const b =
        vcd("b.vcd", BUS(72, "!", "w"), "#0 b1 !\n#5 b1000000000000000000000000000000000 !");
    assert_differ("w, bits 63 to 32", a, b);
    assert_differ("B  |0x00000000 |0x00000002", a, b);
}

TEST(Diff, AVectorEqualsItsBitsAndItsParts)
{
    const char *const whole = vcd("a.vcd", BUS(4, "!", "n [3:0]"), "#0 b0001 !\n#5 b1101 !");
    const char *const bits = WIRE("a", "n [0]") WIRE("b", "n[1]") BUS(2, "c", "n [2:3]");
    const char *const same = vcd("b.vcd", bits, "#0 1a 0b b0 c\n#5 b11 c");
    assert_agree(whole, same);
    assert_agree(same, whole);
    assert_differ("at 5 ns: n[2] is 1 in A and 0 in B", whole,
                  vcd("c.vcd", bits, "#0 1a 0b b0 c\n#5 b01 c"));
    assert_agree(whole, vcd("d.vcd", BUS(4, "!", "n [1:4]"), "#0 b1 !\n#5 b1101 !"));
}

TEST(Diff, BitsThatOneSideLacksAreMissing)
{
    const char *const narrow = vcd("a.vcd", BUS(4, "!", "n [3:0]"), "#0 b11 !");
    assert_differ("only in B: n[7:4]", narrow, vcd("b.vcd", BUS(8, "!", "n [7:0]"), "#0 b11 !"));
    assert_differ("only in A: n[2:1]", narrow,
                  vcd("c.vcd", WIRE("a", "n[0]") WIRE("b", "n[3]"), "#0 1a 0b"));
}

TEST(Diff, ASignalInOneFileOnlyFailsUnlessAllowed)
{
    const char *const a = vcd("a.vcd", WIRE("!", "p"), "#0 1!");
    const char *const b = vcd("b.vcd", WIRE("!", "p") WIRE("!", "q"), "#0 1!");
    assert_differ("only in B: q", a, b);
    assert_differ("only in A: q", b, a);
    assert_says(0, out, "1 in one file only", "--allow-missing", a, b);
    assert_agree("--ignore", "q", a, b);
}

TEST(Diff, AChangeAfterTheOtherHasEndedDiffers)
{
    const char *const a = vcd("a.vcd", WIRE("!", "p"), "#0 1!\n#10");
    assert_agree(a, vcd("b.vcd", WIRE("!", "p"), "#0 1!\n#20 1!\n#30"));
    assert_differ("at 20 ns: p is 1 in A (which ended at 10 ns) and 0 in B", a,
                  vcd("c.vcd", WIRE("!", "p"), "#0 1!\n#20 0!\n#21 1!"));
    assert_differ("at 0 s: p is 1 in A and x in B", a, vcd("d.vcd", WIRE("!", "p"), "#5 1!"));
}

TEST(Diff, ComparesRealsStringsAndEvents)
{
    const char *const kinds =
        "$var real 64 r v $end $var string 0 s t $end $var event 1 e f $end\n";
    const char *const a = vcd("a.vcd", kinds, "#0 r1.50 r sa_long_name s\n#5 1e\n#9 1e sb s");
    assert_agree(a, vcd("b.vcd", kinds, "#0 r15e-1 r sa_long_name s\n#5 1e\n#9 1e s\\142 s"));
    const char *const c = vcd("c.vcd", kinds, "#0 r1.5 r sa_long_name s\n#5 1e\n#9 r2 r s\\033 s");
    assert_differ("3 of 3 signals differ", a, c);
    assert_differ("t is b in A and ? in B", "--only", "t", a, c);
}

TEST(Diff, PatternsChooseSignalsScopesAndBits)
{
    const char *const names =
        SCOPE("t", WIRE("a", "led[1]") WIRE("b", "led1") SCOPE("u", WIRE("c", "q")));
    const char *const a = vcd("a.vcd", names, "#0 0a 0b 0c"), *const b = vcd("b.vcd", names,
                                                                             "#0 1a 0b 0c");
    assert_says(0, out, "2 signals agree", "--ignore", "t.led[1]", a, b);
    assert_says(0, out, "2 signals agree", "--ignore", "*.led", a, b);
    assert_says(0, out, "2 signals agree", "--only", "t.u", "--only", "t.l?d1", a, b);
    assert_differ("1 of 2 signals", "--only", "*led*", a, b);
}

TEST(Diff, ComparingNothingIsAnError)
{
    const char *const a = golden();
    assert_refused("none matches --only 'top.cl'", "--only", "top.n", "--only", "top.cl", a, a);
    assert_refused("--ignore leaves none", "--ignore", "*", a, a);
    assert_refused("has names like top.clk", "--allow-missing", a,
                   vcd("b.vcd", WIRE("!", "p"), "#0 1!"));
    assert_refused("both files have ended by 50 ns", "--from", "51ns", a, a);
    assert_refused("before the start", "--from", "20ns", "--to", "10ns", a, a);
}

TEST(Diff, MapsRenameScopesSignalsAndBits)
{
    const char *const a =
        vcd("a.vcd", SCOPE("tb", WIRE("a", "p") BUS(2, "b", "led")), "#0 1a b10 b");
    const char *const b =
        vcd("b.vcd", SCOPE("TOP", SCOPE("tb", WIRE("a", "p")) WIRE("b", "D0") WIRE("c", "D1")),
            "#0 1a 0b 1c");
    assert_says(0, out, "3 signals agree", "--map", "=TOP", "--map", "tb.led[0]=TOP.D0", "--map",
                "tb.led[1]=TOP.D1", a, b);
    assert_differ("tb.led[0] is 0 in A and 1 in B", "--map", "tb.led[0]=TOP.D1", a, b);
    assert_says(0, out, "3 signals agree", "--map", "TOP=", "--map", "TOP.D0=tb.led[0]", "--map",
                "TOP.D1=tb.led[1]", b,
                vcd("c.vcd", SCOPE("tb", WIRE("a", "p") WIRE("b", "led[0]") WIRE("c", "led[1]")),
                    "#0 1a 0b 1c"));
    assert_refused("--map tb=TO: the name after '=' is not in", "--map", "tb=TO", a, b);
    assert_refused("--map tb.lde[0]=TOP.D0: the name before '=' is not in", "--allow-missing",
                   "--map", "=TOP", "--map", "tb.lde[0]=TOP.D0", a, b);
}

TEST(Diff, AMapComparesTwoScopesOfOneFile)
{
    const char *const a = vcd("a.vcd", SCOPE("model", WIRE("a", "p")) SCOPE("rtl", WIRE("b", "p")),
                              "#0 1a 1b\n#7 0b");
    assert_differ("1 of 1 signal differs from 0 s to 7 ns\n  first difference at 7 ns: model.p",
                  "--map", "model=rtl", "--only", "model", a, a);
}

TEST(Diff, ReadsFstGzipAndPipesInAnyMix)
{
    const char *const a = golden(), *const b = faulty(), *const fst = scratch_path("a.fst");
    assert_status(RUN("vcd2fst", a, fst), 0);
    assert_status(RUN("gzip", "--keep", a), 0);
    assert_agree(scratch_path("a.vcd.gz"), fst);
    assert_differ("at 30 ns: top.n is 0x2 in A and 0x6 in B", fst, b);
    const char *const piped = "cat \"$1\" | \"$0\" diff $3 /dev/stdin \"$2\"";
    assert_contains(RUN("sh", "-c", piped, built("dimsim"), a, b).out, "A  |0x0 =====|0x1");
    assert_contains(RUN("sh", "-c", piped, built("dimsim"), a, b, "--html=/dev/null").err,
                    "cannot be a pipe");
}

TEST(Diff, TheWaveFileHasBothSidesAndMarkers)
{
    const char *const wanted = vcd("wanted.vcd",
                                   WIRE("!", "differs") BUS(4, "a", "A.top.n")
                                       BUS(4, "b", "B.top.n") WIRE("!", "diff.top.n"),
                                   "#0 0! b0 a b0 b\n#10 b1 a b1 b\n#30 1! b10 a b110 b");
    const char *const paths[] = {scratch_path("out.vcd"), scratch_path("out.fst")};
    for (size_t i = 0; i < COUNT(paths); i++) {
        assert_differ("FAIL", "--only", "top.n", "--wave", paths[i], golden(), faulty());
        assert_says(0, out, "4 signals agree from 0 s to 30 ns", wanted, paths[i]);
    }
}

TEST(Diff, ThePageMarksDifferencesAndKeepsNamesAsText)
{
    const char *const page = scratch_path("page.html"), *const names = WIRE("!", "<b>&'");
    const char *const a = vcd("a.vcd", names, "#0 0!\n#10 1!\n#40");
    assert_differ("FAIL", "--html", page, a, vcd("<b>.vcd", names, "#0 0!\n#20 1!\n#40"));
    assert_status(RUN("xmllint", "--noout", page), 0);
    assert_contains(file_text(page), "class='mark'");
    assert_contains(file_text(page), "&lt;b&gt;&amp;");
    assert_lacks(file_text(page), "<b>");
    assert_agree("--html", page, a, a);
    assert_lacks(file_text(page), "class='mark'");
}

TEST(Diff, BadInputLeavesNoResultAndLosesNothing)
{
    const char *const a = golden(), *const page = scratch_file("page.html", "old");
    const char *const wave = scratch_path("out.vcd");
    const struct run run =
        DIFF("--html", page, "--wave", wave, a, vcd("b.vcd", TWO, "#0 1! b0 #\n#10 1!\n#5"));
    assert_status(run, 2);
    assert_string_equal(run.out, "");
    assert_string_equal(file_text(page), "old");
    assert_int_equal(access(wave, F_OK), -1);
    assert_refused("would replace a file that is compared", "--wave", a, a, a);
}

TEST(Diff, RefusesBadUsage)
{
    const char *const a = golden();
    assert_refused("name two waveform files", a);
    assert_refused("--from: '10' has no unit", "--from", "10", a, a);
    assert_refused("is negative", "--tolerance", "-1ns", a, a);
    assert_refused("not both", "--tolerance", "1ns", "--clock", "clk", a, a);
    assert_refused("--edge needs --clock", "--edge", "both", a, a);
    assert_refused("NAME_IN_A=NAME_IN_B", "--map", "top", a, a);
    assert_refused("No such file", a, scratch_path("none.vcd"));
}
