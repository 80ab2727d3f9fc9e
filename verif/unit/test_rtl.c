/* The cores' parameters, waking and timing, on Icarus, and the judge behind make size. */
#include "test.h"

#include "base/memory.h"
#include "dimmer.h"

#include <stdlib.h>
#include <string.h>

static struct run elaborate(const char *top, const char *folder, const char *setting)
{
    char *const source = format_text("%s/%s.v", folder, top);
    char *const parameter = format_text("-P%s.%s", top, setting);
    const struct run run =
        RUN("iverilog", "-g2005", "-y", "rtl", parameter, "-o", scratch_path("top.vvp"), source);
    free(parameter);
    free(source);
    return run;
}

TEST(Rtl, AClockBelow12MHzFailsAtElaboration)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const char *const chip = dimmer_info(kind)->name;
        assert_status(elaborate(chip, "rtl", "CLK_HZ=12000000"), 0);
        assert_status(elaborate(chip, "rtl", "CLK_HZ=100000000"), 0);
        const struct run slow = elaborate(chip, "rtl", "CLK_HZ=11999999");
        assert_int_not_equal(slow.status, 0);
        assert_contains(slow.err, "CLK_HZ_must_be_at_least_12_MHz");
    }
}

static const char *stall(const char *setting)
{
    assert_status(elaborate("stalled_bus", "verif/unit", setting), 0);
    return RUN("vvp", scratch_path("top.vvp")).out;
}

TEST(Rtl, WithoutTheTimeOutAStalledTransferWaits)
{
    assert_contains(stall("BUS_TIMEOUT=1"), "before 1, after 0");
    assert_contains(stall("BUS_TIMEOUT=0"), "before 1, after 1");
}

static void build_timed_bus(enum dimmer_kind kind, unsigned hz)
{
    const struct dimmer_info *const info = dimmer_info(kind);
    char *const chip = format_text("-DCHIP=%s", info->name);
    char *const clock = format_text("-DCLK_HZ=%u", hz);
    char *const leds = format_text("-DLEDS=%u", info->leds);
    print_message("%s %s\n", chip, clock);
    assert_status(RUN("iverilog", "-g2005", "-y", "rtl", chip, clock, leds,
                      kind == DIMMER_PCA9632 ? "-DPUSH_PULL" : "-DOPEN_DRAIN", "-o",
                      scratch_path("top.vvp"), "verif/unit/timed_bus.v", "verif/formal/any_chip.v"),
                  0);
    free(leds);
    free(clock);
    free(chip);
}

/* The bench fails by itself if an output is ever unknown. */
static void assert_after_any_reset(const char *traffic, const char *answer)
{
    /* No reset; then 6 ns, which holds no edge, and 1 us, at power-on and later. */
    static const char *const resets[][2] = {{"+reset=0", "+at=0"},
                                            {"+reset=6000", "+at=0"},
                                            {"+reset=1000000", "+at=0"},
                                            {"+reset=6000", "+at=2000000"},
                                            {"+reset=1000000", "+at=2000000"}};
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        build_timed_bus(kind, 12000000);
        for (size_t i = 0; i < sizeof resets / sizeof *resets; i++) {
            print_message("%s %s\n", resets[i][0], resets[i][1]);
            const struct run run =
                RUN("vvp", scratch_path("top.vvp"), resets[i][0], resets[i][1], traffic);
            assert_status(run, 0);
            assert_contains(run.out, answer);
        }
    }
}

TEST(Rtl, WakingInAnotherDevicesAckIsNoStart)
{
    assert_after_any_reset("+late", "acknowledged 0");
}

TEST(Rtl, AStartAsAResetEndsCounts)
{
    assert_after_any_reset("+in_time", "acknowledged 1");
}

TEST(Rtl, InputShowsThePinAndNotTheDrive)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        if (!dimmer_info(kind)->inputs)
            continue;
        build_timed_bus(kind, 12000000);
        assert_contains(RUN("vvp", scratch_path("top.vvp"), "+shorted").out,
                        "read 55 with led_oe 0001");
    }
}

static unsigned long number_after(const char *text, const char *word)
{
    assert_contains(text, word);
    return strtoul(strstr(text, word) + strlen(word), NULL, 10);
}

/* SDA must bridge SCL's longest fall, t_f, and be valid within t_VD. The odd clocks are the last
 * before a filter grows, where it is shortest. */
TEST(Rtl, SdaIsHeldAndThenValidAtEveryClock)
{
    static const unsigned clocks[] = {12000000, 13333333, 18749999, 48000000, 99999999, 100000000};
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const unsigned long fall_ps = kind == DIMMER_PCA9632 ? 120000 : 300000;
        const unsigned long valid_ps = kind == DIMMER_PCA9632 ? 450000 : 600000;
        for (size_t i = 0; i < sizeof clocks / sizeof *clocks; i++) {
            build_timed_bus(kind, clocks[i]);
            const struct run run = RUN("vvp", scratch_path("top.vvp"));
            assert_status(run, 0);
            const uint64_t hold = number_after(run.out, "hold "),
                           valid = number_after(run.out, "valid ");
            assert_true(fall_ps <= hold && hold <= valid && valid <= valid_ps);
        }
    }
}

/* Against bars of 260 cells and 100 MHz, set with Yosys 0.23. */
static struct run judge_log(const char *creator, const char *log)
{
    char *const netlist = format_text("{\n  \"creator\": \"%s (git sha1 0)\",\n", creator);
    scratch_file("core.json", netlist);
    free(netlist);
    return RUN("mk/size.sh", "0.23", "100", scratch_file("core.log", log), "260");
}

/* The first frequency is nextpnr's guess before routing. */
static struct run judge_size(const char *creator, const char *cells, const char *mhz)
{
    char *const log = format_text("Info: \t         ICESTORM_LC:   %s/ 1280    20%%\n"
                                  "Info: Max frequency for clock 'clk': 150.00 MHz (PASS)\n"
                                  "Info: Max frequency for clock 'clk': %s MHz (PASS)\n",
                                  cells, mhz);
    const struct run run = judge_log(creator, log);
    free(log);
    return run;
}

TEST(Size, ACoreThatMissesABarFails)
{
    assert_status(judge_size("Yosys 0.23", "260", "100.00"), 0);
    const struct run big = judge_size("Yosys 0.23", "261", "100.00");
    const struct run slow = judge_size("Yosys 0.23", "260", "99.99");
    assert_status(big, 1);
    assert_contains(big.out, "too big");
    assert_status(slow, 1);
    assert_contains(slow.out, "too slow");
    assert_lacks(slow.out, "Only a report");
}

TEST(Size, UnderAnotherYosysItOnlyReports)
{
    const struct run run = judge_size("Yosys 0.69+", "261", "99.99");
    assert_status(run, 0);
    assert_contains(run.out, "too big  too slow");
    assert_contains(run.out, "Only a report: the bars were set with Yosys 0.23, and this is 0.69+");
}

TEST(Size, ANetlistOfUnknownMakeIsAnError)
{
    const struct run run = judge_size("Another", "261", "100.00");
    assert_status(run, 2);
    assert_contains(run.err, "core.json: names no version of Yosys");
}

TEST(Size, ALogWithoutFiguresIsAnError)
{
    const struct run run = judge_log("Yosys 0.23", "");
    assert_status(run, 2);
    assert_contains(run.err, "core.log: nextpnr gave no count");
}
