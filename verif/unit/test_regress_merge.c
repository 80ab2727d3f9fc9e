/* `dimsim merge`, and the stored results that it reads. */
#include "test_regress.h"

#include "flows/regress/results.h"

#include <stdlib.h>
#include <unistd.h>

#define SAMPLE     "verif/unit/results-1"
#define MERGE(...) DIMSIM("merge", "--out", scratch_path("merged"), __VA_ARGS__)

/* All but the processor time and the paths. */
static const char *findings(const char *results)
{
    return RUN("cut", "-f", "1-5,7-11", scratch_path(results)).out;
}

TEST(Merge, ShardsFromGnuParallelEqualOneRun)
{
    const char *const dut = built("faults/no_ack.so");
    assert_status(REGRESS("whole", "-j3", "--dut", dut, "--count", "3", QUICK_SCRIPT), 1);
    setenv("PARALLEL_HOME", scratch_path(""), 1);
    RUN("parallel", "--quote", built("dimsim"), "regress", "-j1", "--dut", dut, "--count", "3",
        "--shard", "{}/2", "--out", scratch_path("shard-{}"), QUICK_SCRIPT, ":::", "1", "2");
    assert_status(MERGE(scratch_path("shard-2"), scratch_path("shard-1")), 1);

    assert_contains(findings("whole/results.tsv"), "\tfailed\t");
    assert_contains(findings("whole/results.tsv"), "\tpassed\t");
    assert_string_equal(findings("merged/results.tsv"), findings("whole/results.tsv"));
    assert_status(RUN("diff", "--recursive", "--exclude=*.fst", scratch_path("whole/failures"),
                      scratch_path("merged/failures")),
                  0);
    assert_string_not_equal(xpath("merged/index.html", "count(//*[local-name()='svg'])"), "0\n");
}

static const char *shard(const char *out, const char *share, const char *option, const char *value)
{
    assert_status(REGRESS(out, "--count", "0", "--shard", share, QUICK_SCRIPT, option, value), 0);
    return scratch_path(out);
}

TEST(Merge, RefusesAMissingRepeatedOrMismatchedShard)
{
    const char *const first = shard("first", "1/2", NULL, NULL);
    const char *const cases[][2] = {
        {NULL, "shard 2/2 is missing"},
        {first, "shard 1/2 is repeated"},
        {shard("seed", "2/2", "--seed", "2"), "it has seed 2, not 1"},
        {shard("of3", "2/3", NULL, NULL), "one of 3 shards, not 2"},
        {shard("filter", "2/2", "--filter", "gpio"), "it has filter"},
        {shard("dut", "2/2", "--dut", "model"), "it has dut model, not rtl"},
        {shard("more", "2/2", "verif/scenarios/pca9532-reset.i2c", NULL), "it has scripts"},
        {scratch_path("absent"), "absent/results.tsv"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct run run = MERGE(first, cases[i][0]);
        assert_status(run, 2);
        assert_contains(run.err, cases[i][1]);
        assert_int_not_equal(access(scratch_path("merged"), F_OK), 0);
    }
    const char *const second = shard("second", "2/2", NULL, NULL);
    assert_status(DIMSIM("merge", "--out", first, first, second), 2);
    assert_status(MERGE(first, second), 0);
}

TEST(Merge, OpensResultsOfVersion1)
{
    struct results results;
    struct error error;
    assert_true(results_load(&results, SAMPLE, &error));
    assert_string_equal(results.settings[SETTING_SEED], "7");
    assert_int_equal(*hits_find(&results.hits, DIMMER_PCA9532, "write.LS1"), 12);
    assert_contains(results_find(&results, "random/pca9532-0")->failure->report, "low\n  clock");
    results_free(&results);

    const struct run run = MERGE(SAMPLE);
    assert_status(run, 1);
    assert_contains(run.out, "FAIL 42 tests (41 random), 1 failed, 7,000 clocks compared, seed 7");
}

static struct run merge_edited(const char *edit)
{
    scratch_file("results.tsv", RUN("sed", edit, SAMPLE "/results.tsv").out);
    return MERGE(scratch_path(""));
}

TEST(Merge, RefusesDamagedResults)
{
    static const char *const cases[][2] = {
        {"1s/1/2/", "results.tsv:1: version '2' needs a later dimsim"},
        {"1d", "results.tsv:1: these are not results"},
        {"$d", "part of the file is missing"},
        {"/^shard/d", "part of the file is missing"},
        {"$p", "more after the end"},
        {"s/passed/fine/", "results.tsv:12: unknown verdict"},
        {"s/\\t1000\\t/\\tmany\\t/", "results.tsv:12:"},
        {"s/random-pca9532/..\\/x/", "results.tsv:13: the failure is not described"},
        {"", "failures/random-pca9532-0-seed-7.i2c"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct run run = merge_edited(cases[i][0]);
        assert_status(run, 2);
        assert_contains(run.err, cases[i][1]);
    }
}

TEST(Merge, AStoppedShardIsNoPass)
{
    const struct run run = merge_edited("/failed/d; s/complete/stopped/");
    assert_status(run, 1);
    assert_contains(run.out, "STOPPED 41 tests");
    assert_string_equal(xpath("merged/junit.xml", "string(//testsuite/@errors)"), "1\n");
}
