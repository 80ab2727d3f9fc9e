/* `dimsim regress`, as a user meets it. */
#include "test_regress.h"

#include "base/memory.h"
#include "base/process.h"
#include "flows/regress/regression.h"
#include "test/script/script_reader.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MOST_COMMANDS 10

static void load(struct results *results, const char *out)
{
    struct error error;
    if (!results_load(results, scratch_path(out), &error))
        fail_msg("%s", error.text);
}

TEST(Regress, PrintsTestsClocksAndSeedAndFillsTheFolder)
{
    /* The 1 us reset and 1 ms, on two chips. */
    const char *const script = scratch_file("idle.i2c", "chip pca9532\nchip pca9632\nwait 1ms\n");
    const struct run run = REGRESS("out", "--seed", "9", "--count", "0", script);
    assert_status(run, 0);
    assert_contains(run.out, "PASS 1 test (0 random), 0 failed, ");
    assert_contains(run.out, format_count((uint64_t)CLK_HZ * 1001 / 1000000 * 2).text);
    assert_contains(run.out, " clocks compared, seed 9\n");
    assert_string_equal(run.err, "");
    assert_string_equal(xpath("out/junit.xml", "string(//testcase/@name)"), "idle\n");
    assert_string_equal(xpath("out/index.html", "string(//h1/span)"), "PASS\n");
    assert_string_equal(xpath("out/index.html", "count(//@src|//script|//link)"), "0\n");
}

static const char *fact(const char *page, const char *name)
{
    char query[96];
    snprintf(query, sizeof query, "string(//table[@class='head']/tr[th='%s']/td)", name);
    return xpath(page, query);
}

TEST(Regress, ThePageSaysWhatWasTested)
{
    assert_status(REGRESS("out", "--seed", "9", "--count", "13", "--filter", "random/pca9632"), 0);
    const char *const page = "out/index.html";
    assert_string_equal(fact(page, "Device"), "rtl\n");
    assert_string_equal(fact(page, "Seed"), "9\n");
    assert_contains(fact(page, "pca9632"), " 26.2 MHz, 31.25 MHz, 48 MHz, ");
    assert_contains(fact(page, "pca9632"), " MHz with BUS_TIMEOUT=0");
    assert_string_equal(xpath(page, "count(//table[@class='head']/tr[th='pca9532'])"), "0\n");
    assert_contains(fact(page, "Tools"), "Verilator 5.");
    assert_contains(fact(page, "Sources"), ", checksum ");
}

TEST(Regress, ThePagesCommandRepeatsTheRun)
{
    const char *const script = scratch_file("it's <idle>.i2c", "chip pca9532\nwait 1ms\n");
    assert_status(REGRESS("out", "--seed", "9", "--count", "4", "--filter", "[ie]d", "--dut",
                          "rtl@48MHz", "--shard", "1/2", script),
                  0);
    char *const again =
        format_text("\"$0\" %s", fact("out/index.html", "Command") + strlen("dimsim "));
    strrchr(again, '\n')[0] = '\0';
    assert_status(RUN("sh", "-c", "eval \"$1\" '--out \"$2\"'", built("dimsim"), again,
                      scratch_path("again")),
                  0);
    free(again);
    const char *const first = RUN("cut", "-f", "1-5", scratch_path("out/results.tsv")).out;
    assert_contains(first, "test\trandom/mixed-");
    assert_string_equal(RUN("cut", "-f", "1-5", scratch_path("again/results.tsv")).out, first);
}

static void assert_shrunk(const struct failure *failure, const char *dut)
{
    struct script script;
    struct error error;
    char *const path = failure_path(failure, scratch_path("out"), "i2c");
    assert_true(script_load(&script, path, &error));
    assert_true(script.count && script.count + script.chips.count <= MOST_COMMANDS);
    script_free(&script);
    assert_status(DIMSIM("run", path), 0);
    const struct run again = DIMSIM("run", "--dut", dut, "--fail-dir", scratch_path("fail"), path);
    assert_status(again, 1);
    assert_memory_equal(again.out, failure->report,
                        (size_t)(strstr(again.out, "  waves") - again.out));
    free(path);
}

TEST(Regress, FindsPlantedFaultsAndShrinksThem)
{
    static const char *const faults[][2] = {{"faults/late_led.so", ".led_oe[6]"},
                                            {"faults/wrong_bit.so", ".PSC1"},
                                            {"faults/no_ack.so", ".sda_oe"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        const char *const dut = built(faults[i][0]);
        assert_status(REGRESS("out", "--dut", dut, "--filter", "random/", "--fail-fast", "-j1"), 1);
        struct results results;
        load(&results, "out");
        assert_int_equal(results.totals.failed, 1);
        assert_true(results.stopped);
        for (size_t at = 0; at < results.count; at++)
            if (results.at[at].failure)
                assert_shrunk(results.at[at].failure, dut);
        results_free(&results);
        assert_contains(xpath("out/index.html", "string(//*[local-name()='svg'])"), faults[i][1]);
        assert_contains(xpath("out/index.html", "string(//pre[2])"), "chip pca9532");
        assert_contains(xpath("out/junit.xml", "string(//failure/@message)"), "differs at clock");
    }
}

TEST(Regress, NamesStayText)
{
    static const char name[] = "a<b>&\"c'\t]]>";
    const char *const script =
        scratch_file("a<b>&\"c'\t]]>.i2c", "chip pca9532 # <script>\nexpect led3 low\n");
    assert_status(REGRESS("shard", "--count", "0", script), 1);
    assert_status(DIMSIM("merge", "--out", scratch_path("out"), scratch_path("shard")), 1);
    assert_contains(xpath("out/junit.xml", "string(//testcase/@name)"), "a<b>&\"c'");
    assert_contains(xpath("out/junit.xml", "string(//failure)"), name);
    assert_contains(xpath("out/index.html", "string(//summary)"), name);
    assert_contains(xpath("out/index.html", "string(//pre[2])"), "# <script>");
    assert_contains(xpath("out/index.html", "string(//*[local-name()='svg'])"), "led_oe[3]");
    assert_contains(file_text(scratch_path("out/index.html")), "scenario-a%3Cb%3E%26%22c%27%09");
}

TEST(Regress, AHangFailsAlone)
{
    const char *const endless = scratch_file("endless.i2c", "chip pca9532\nwait 20h\n");
    const struct run run = REGRESS("out", "--count", "0", "--timeout", "2s", endless, QUICK_SCRIPT);
    assert_status(run, 1);
    assert_contains(run.out, "FAIL scenario/endless\n  it was still running");
    assert_contains(run.out, "2 tests (0 random), 1 failed");
    assert_string_equal(xpath("out/junit.xml", "string(//testcase[error]/@name)"), "endless\n");
}

static void *die(uint8_t address_pins)
{
    (void)address_pins;
    raise(SIGKILL);
    return NULL;
}

TEST(Regress, ACrashFailsAloneAndLeavesItsScript)
{
    struct error error;
    struct dut dut;
    assert_true(dut_open(&dut, "rtl", &error));
    struct device_type crashing = *dut.types[DIMMER_PCA9531];
    crashing.create = die;
    dut.types[DIMMER_PCA9531] = &crashing;
    const struct regression regression = {
        .selection = {.seed = 1, .count = 1, .filter = "random/pca953", .shard = 1, .shards = 1},
        .dut = &dut,
        .folder = scratch_path("out"),
        .release = "",
        .workers = 1,
        .timeout_ms = 60000,
    };
    struct results results = {0};
    int interrupt;
    assert_true(regress(&regression, &results, &interrupt, &error));
    assert_int_equal(results_find(&results, "random/pca9531-0")->state, TEST_ERROR);
    assert_contains(results_find(&results, "random/pca9531-0")->failure->report, "it crashed");
    assert_int_equal(results_find(&results, "random/pca9532-0")->state, TEST_PASSED);
    assert_status(DIMSIM("run", scratch_path("out/failures/random-pca9531-0-seed-1.i2c")), 0);
    results_free(&results);
}

TEST(Regress, CtrlCLeavesTheResultsSoFar)
{
    const char *const log = scratch_file("log", "");
    const char *const failing = scratch_file("long.i2c", "chip pca9532\nexpect sda low\nwait 21h");
    const char *const endless = scratch_file("endless.i2c", "chip pca9532\nwait 20h\n");
    const char *const argv[] = {built("dimsim"),     "regress", "-j1",   "--out",
                                scratch_path("out"), failing,   endless, NULL};
    const int out = open(log, O_WRONLY);
    struct error error;
    pid_t pid;
    signal(SIGINT, SIG_DFL);
    assert_true(process_start(argv, out, INHERIT, NULL, &pid, &error));
    while (!*file_text(log))
        usleep(10000);
    kill(pid, SIGINT);
    assert_int_equal(process_wait(pid), 128 + SIGINT);
    close(out);
    assert_contains(file_text(log), "FAIL 1 test (0 random), 1 failed");
    assert_contains(file_text(scratch_path("out/results.tsv")), "end\tstopped\n");
    assert_string_equal(xpath("out/junit.xml", "string(//testcase/@name)"), "long\n");
}

TEST(Regress, ASoakEndsWhenItsTimeIsUp)
{
    const struct run run = REGRESS("out", "--dut", "model", "--time", "300ms", QUICK_SCRIPT);
    assert_status(run, 0);
    assert_contains(file_text(scratch_path("out/results.tsv")), "count\tendless\n");
    assert_contains(file_text(scratch_path("out/results.tsv")), "end\tcomplete\n");
}

TEST(Regress, ASoakWithNoRandomTestEndsWithItsScenarios)
{
    const struct run run =
        RUN("timeout", "-sKILL", "1m", built("dimsim"), "regress", "--out", scratch_path("out"),
            "--time", "8h", "--filter", "gpio", QUICK_SCRIPT);
    assert_status(run, 0);
    assert_contains(run.out, "PASS 1 test (0 random)");
}

/* This shard's first test with such a name is half a million turns away. */
TEST(Regress, ASoakThatHadTimeForNoTestIsNoPass)
{
    const struct run run = REGRESS("out", "--time", "1ms", "--filter", "mixed-999", "--shard",
                                   "1/100000", QUICK_SCRIPT);
    assert_status(run, 1);
    assert_contains(run.out, "STOPPED 0 tests");
}

TEST(Regress, LateTestsAreCountedAndNotListed)
{
    const struct run run = REGRESS("out", "--count", "1010", "--filter", "mixed-100", QUICK_SCRIPT);
    assert_contains(run.out, "PASS 11 tests");
    struct results results;
    load(&results, "out");
    assert_int_equal(results.count, 2);
    assert_int_equal(results_find(&results, "random/mixed-unlisted")->tests, 10);
    results_free(&results);
}

TEST(Regress, EveryTestHasOneTurnInOneShardInEitherOrder)
{
    enum { SHARDS = 5, ROUNDS = 40 };
    struct error error;
    struct dut dut;
    assert_true(dut_open(&dut, "rtl", &error));
    for (unsigned quickest_first = 0; quickest_first < 2; quickest_first++) {
        struct results seen = {0};
        size_t scenarios = 0;
        for (uint64_t shard = 1; shard <= SHARDS; shard++) {
            const struct selection selection = {NULL, 0,     1,      ROUNDS,
                                                "",   shard, SHARDS, quickest_first};
            struct suite suite;
            struct test test;
            size_t mixed = 0;
            assert_true(suite_open(&suite, &selection, &dut, &error));
            for (enum turn turn; (turn = suite_next(&suite, &test)) != TURN_END;) {
                if (turn == TURN_SKIPPED)
                    continue;
                assert_null(results_find(&seen, test.name));
                results_add(&seen, &(struct result){.name = test.name});
                mixed += !test.scenario && test.random.bus == MIXED_BUS;
            }
            assert_int_equal(mixed, ROUNDS / SHARDS);
            scenarios = suite.count;
            suite_close(&suite);
        }
        assert_int_equal(seen.count, scenarios + ROUNDS * RANDOM_BUSES);
        results_free(&seen);
    }
}

TEST(Regress, RefusesBadInputBeforeItRuns)
{
    const char *const cases[][3] = {
        {"--shard", "0/2", "K from 1 to N"},
        {"--shard", "3/2", "K from 1 to N"},
        {"--shard", "2", "K from 1 to N"},
        {"-j", "0", "--jobs"},
        {"--seed", "-1", "--seed"},
        {"--count", "many", "--count"},
        {"--time", "5", "--time"},
        {"--filter", "pca9999", "no test"},
        {"--dut", "absent.so", "absent.so"},
        {"--plan", "absent.txt", "absent.txt"},
        {"--out", scratch_file("file", ""), "/file"},
        {"--", scratch_file("bad.i2c", "chip pca9532\nwiat 1ms\n"), "bad.i2c:2:"},
        {"--", "rtl", "holds no .i2c file"},
        {QUICK_SCRIPT, QUICK_SCRIPT, "the same name"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct run run = REGRESS("out", cases[i][0], cases[i][1]);
        assert_status(run, 2);
        assert_contains(run.err, cases[i][2]);
        assert_int_not_equal(access(scratch_path("out"), F_OK), 0);
    }
}
