/* No PASS without evidence, from run, regress and merge. */
#include "test_regress.h"

#include "base/evidence.h"
#include "base/output.h"
#include "base/process.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#define DARK             built("faults/dark.so")
#define GOOD             built("faults/none.so")
#define READS_A_REGISTER "chip pca9532\nw1@0x60 0x03 r1 = 0x80\n"
#define OTHER_CHIP       "chip pca9632\nw1@0x62 0x00 r1 = 0xff\n"

TEST(Evidence, OnlyAgreementOnSomethingIsAPass)
{
    assert_int_equal(verdict_of(&(struct evidence){0}), VERDICT_NOTHING_COMPARED);
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++) {
        struct evidence evidence = {0};
        evidence.compared[kind] = 1;
        assert_int_equal(verdict_status(verdict_of(&evidence)), 0);
        evidence.incomplete = true;
        assert_int_equal(verdict_of(&evidence), VERDICT_INCOMPLETE);
        evidence.differences = 1;
        assert_int_equal(verdict_of(&evidence), VERDICT_FAIL);
    }
}

static struct run run_on(const char *dut, const char *lines)
{
    return DIMSIM("run", "--dut", dut, "--fail-dir", scratch_path("fail"),
                  scratch_file("s.i2c", lines));
}

TEST(Evidence, AScriptThatExpectsNothingOfTheDeviceIsNoPass)
{
    static const char idle[] = "chip pca9532\nwait 1ms\nmeasure led0 1ms\n";
    assert_status(run_on("rtl", idle), 0);
    assert_status(run_on("model", idle), 1);
    assert_contains(run_on(DARK, idle).out, "nothing was compared");
    const struct run run =
        run_on(DARK, "chip pca9632\nchip pca9532\nw1@0x62 0 r1 = 0x11\nexpect led0 z\n");
    assert_status(run, 1);
    assert_contains(run.out, "nothing was compared");
}

TEST(Evidence, APassSaysWhatWasComparedAndWhatWasNot)
{
    const struct run run =
        run_on(DARK, "chip pca9532\nchip pca9632\nw1@0x60 3 r2 = 0x80=\nw1@0x62 0\n");
    assert_status(run, 0);
    assert_contains(run.out, ", 3 ACKs, 2 bytes compared\n");
    assert_contains(run.out, "left out        pca9632@0x62, which is not in ");
    assert_contains(run.out, "nothing watches the pins");
}

TEST(Evidence, EveryRandomTestOfADesignJudgesItsLeds)
{
    const char *const script = scratch_file("reads.i2c", READS_A_REGISTER);
    struct run run = REGRESS("out", "--dut", DARK, "--count", "3", script);
    assert_status(run, 1);
    assert_contains(run.out, "4 tests (3 random), 3 failed");
    assert_status(
        DIMSIM("run", "--dut", GOOD, scratch_path("out/failures/random-pca9532-0-seed-1.i2c")), 0);
    run = REGRESS("out", "--dut", GOOD, "--count", "8", script);
    assert_status(run, 0);
    assert_contains(run.out, " pin states compared");
    assert_contains(run.out, "left out        pca9531, cat9532, pca9632, which ");
}

TEST(Evidence, AJudgeFollowsTheLastWriteToTheLeds)
{
    static const char lights[] = "chip pca9532\njudge\nw2@0x60 6 1\n";
    assert_status(run_on(GOOD, lights), 0);
    assert_contains(run_on(DARK, lights).out, "led0 is not low, expected low");
    assert_contains(run_on(DARK, "chip pca9532\njudge\nw2@0x60 6 8\n").out,
                    "left out        the last wave of led1@0x60 (");
    assert_lacks(run_on(GOOD, "chip pca9532\njudge\nw2@0x60 6 8\nwait 20ms\n").out, "left out");
}

TEST(Evidence, AJudgeSeesADesignSendOutOfTurn)
{
    static const char read[] =
        "chip pca9532\njudge\nwait 5us\nw1@0x60 2\nstart\nsend 0xc1\nreset 1us\nrecv nack\nstop\n";
    assert_status(run_on(GOOD, read), 0);
    assert_contains(run_on(built("faults/no_reset.so"), read).out,
                    "SDA was pulled in a bit that is not the chip's to send");
}

TEST(Evidence, NoNamedScriptIsPassedOver)
{
    struct error error;
    assert_true(output_text(scratch_path("tests/a.i2c"), "chip pca9532\nwait 100ms\n", &error));
    const char *const failing =
        scratch_file("tests/b.i2c", "chip pca9532\nwait 200ms\nexpect sda low\n");
    const struct run run = REGRESS("out", "-j1", "--count=0", "--time=1ms", scratch_path("tests"));
    assert_status(run, 1);
    assert_lacks(run.out, "--count random tests");
    assert_status(RUN("gzip", failing), 0);
    assert_contains(REGRESS("out", "--count=0", scratch_path("tests")).out,
                    "2 tests (0 random), 1 failed");
}

TEST(Evidence, ASubfolderIsNamed)
{
    assert_status(RUN("mkdir", "-p", scratch_path("tests/more")), 0);
    scratch_file("tests/a.i2c", "chip pca9532\nw1@0x60 3 r1 = 0x80\n");
    const struct run run = REGRESS("out", "--count", "0", scratch_path("tests"));
    assert_status(run, 0);
    assert_contains(run.out, "tests/more, as subfolders are not searched");
}

TEST(Evidence, AScriptForAnotherChipIsRefusedOrNamed)
{
    struct error error;
    assert_true(output_text(scratch_path("tests/reads.i2c"), READS_A_REGISTER, &error));
    const char *const other = scratch_file("tests/other.i2c", OTHER_CHIP);
    struct run run =
        REGRESS("out", "--dut", DARK, "--count", "0", scratch_path("tests/reads.i2c"), other);
    assert_status(run, 2);
    assert_contains(run.err, "other.i2c: none of its chips is in ");
    run = REGRESS("out", "--dut", DARK, "--count", "0", scratch_path("tests"));
    assert_status(run, 0);
    assert_contains(run.out, "other.i2c, which has none of its chips");
    assert_contains(DIMSIM("merge", "--out", scratch_path("merged"), scratch_path("out")).out,
                    "other.i2c, which");
}

TEST(Evidence, ANamedScriptThatTheFilterDropsIsNamed)
{
    const struct run run =
        REGRESS("out", "--count", "1", "--filter", "random/pca9531", QUICK_SCRIPT);
    assert_contains(run.out, ".i2c, by --filter");
}

TEST(Evidence, TheModelAgainstItselfAndAnEmptyShardAreNoPass)
{
    assert_status(REGRESS("out", "--dut", "model", "--count", "1", "--filter", "random/"), 1);
    assert_contains(xpath("out/junit.xml", "string(//error/@message)"), "nothing was compared");
    assert_status(REGRESS("out", "--count", "0", "--shard", "2/2", QUICK_SCRIPT), 1);
    assert_string_equal(xpath("out/index.html", "string(//h1/span)"), "FAIL\n");
}

static void assert_no_results(const char *folder)
{
    assert_string_equal(RUN("find", scratch_path(folder), "-type", "f").out, "");
}

static void pass_into(const char *folder)
{
    assert_status(REGRESS(folder, "--count", "0", QUICK_SCRIPT), 0);
}

TEST(Evidence, ARefusedRunLeavesNoEarlierResults)
{
    const char *const cases[][2] = {
        {"--", scratch_file("bad.i2c", "chip pca9532\nwiat 1ms\n")},
        {"--seed", "x"},
        {"--fast", "1"},
        {"--dut", "absent.so"},
        {"--plan", "absent.txt"},
        {"--filter", "pca9999"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        pass_into("out");
        assert_status(DIMSIM("merge", "--out", scratch_path("merged"), scratch_path("out")), 0);
        assert_status(REGRESS("out", cases[i][0], cases[i][1]), 2);
        assert_no_results("out");
        assert_status(DIMSIM("merge", "--out", scratch_path("merged"), scratch_path("out")), 2);
        assert_no_results("merged");
    }
    pass_into("out");
    assert_status(DIMSIM("regress", "--seed", "x", "--out", scratch_path("out")), 2);
    assert_no_results("out");
}

TEST(Evidence, MergeMissesATestThatIsGone)
{
    pass_into("out");
    scratch_file("out/results.tsv",
                 RUN("grep", "-v", "^test", scratch_path("out/results.tsv")).out);
    assert_contains(DIMSIM("merge", "--out", scratch_path("merged"), scratch_path("out")).err,
                    "part of the file is missing");
}

TEST(Evidence, ASecondRunIsRefusedAndAKilledOneLeavesNothing)
{
    pass_into("out");
    const char *const endless = scratch_file("endless.i2c", "chip pca9532\nwait 20h\n");
    const char *const argv[] = {built("dimsim"),     "regress", "-j1", "--out",
                                scratch_path("out"), endless,   NULL};
    struct error error;
    pid_t pid;
    assert_true(process_start(argv, INHERIT, INHERIT, NULL, &pid, &error));
    while (!access(scratch_path("out/results.tsv"), F_OK))
        usleep(10000);
    const struct run second = REGRESS("out", "--count", "0", QUICK_SCRIPT);
    kill(pid, SIGKILL);
    process_wait(pid);
    assert_status(second, 2);
    assert_contains(second.err, "another run is writing there");
    assert_no_results("out");
}

/* A limit on the size of files fails a write as a full disk does. */
TEST(Evidence, AFullDiskGivesStatus2AndLeavesNoFile)
{
    const char *const failing =
        scratch_file("s.i2c", "chip pca9532\nw999@0x60 0x10 0p\nexpect sda low\n");
    pass_into("out");
    assert_status(RUN("sh", "-c", "exec \"$0\" regress --count=0 --out \"$1\" \"$2\" 1</dev/null",
                      built("dimsim"), scratch_path("out"), QUICK_SCRIPT),
                  2);
    assert_no_results("out");
    pass_into("out");
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){2000, 2000}), 0);
    assert_status(REGRESS("out", "--count", "0", QUICK_SCRIPT), 2);
    assert_no_results("out");
    assert_status(DIMSIM("run", "--wave", scratch_path("out/w.fst"), failing), 2);
    const struct run run = DIMSIM("run", "--fail-dir", scratch_path("out"), failing);
    assert_status(run, 2);
    assert_contains(run.out, "sda is z, expected low");
    assert_no_results("out");
}

TEST(Evidence, TheRegressionRunsEveryBuildAndSaysHowToRepeatIt)
{
    static const char *const builds[] = {"@48MHz",    "@100MHz",       "@26.2MHz",
                                         "@31.25MHz", "@93.333334MHz", "@no-time-out"};
    assert_status(REGRESS("out", "--count", "0", "--filter", "scenario/pca9632-registers"), 0);
    for (size_t i = 0; i < COUNT(builds); i++)
        assert_contains(file_text(scratch_path("out/results.tsv")), builds[i]);
    assert_contains(run_on("rtl@48MHz", "chip pca9532\nwait 999us").out, " 48,000 clocks compared");
    assert_contains(run_on("rtl@100MHz", "chip pca9532\nexpect sda low").out,
                    "run --dut rtl@100MHz ");

    static const char stall[] = "chip pca9632\nstart\nsend 0xc4\nwait 36ms\nsend 0x02\n";
    assert_status(run_on("rtl", stall), 1);
    assert_status(run_on("rtl@no-time-out", stall), 0);
    assert_contains(run_on("rtl@50MHz", stall).err, "there are rtl@48MHz");
}
