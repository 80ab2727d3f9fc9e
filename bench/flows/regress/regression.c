#include "flows/regress/regression.h"

#include "base/escape.h"
#include "base/input.h"
#include "base/memory.h"
#include "base/process.h"
#include "flows/regress/test_job.h"
#include "flows/result_folder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "gcc " __VERSION__
#endif

struct run {
    const struct regression *regression;
    struct results *results;
    struct suite suite;
    uint64_t began_ms, planned;
};

static bool is_late(const struct run *run)
{
    const uint64_t budget = run->regression->budget_ms;
    return budget && monotonic_ms() - run->began_ms >= budget;
}

static bool next_test(void *context, void *slot)
{
    struct run *const run = context;
    struct test_job *const job = slot;
    enum turn turn = TURN_SKIPPED;
    while (turn == TURN_SKIPPED && !is_late(run))
        turn = suite_next(&run->suite, &job->test);
    if (turn == TURN_TEST)
        test_job_prepare(job, run->regression->folder);
    return turn == TURN_TEST;
}

static void run_test(void *context, void *slot)
{
    const struct run *const run = context;
    test_job_run(slot, !run->regression->no_shrink);
}

static void show_progress(void *context)
{
    const struct run *const run = context;
    const struct totals *const totals = &run->results->totals;
    progress_show("%s%s%s tests, %s failed, %s clocks, %" PRIu64 " s",
                  format_count(totals->tests).text, run->planned ? " of " : "",
                  run->planned ? format_count(run->planned).text : "",
                  format_count(totals->failed).text, format_count(totals->clocks).text,
                  (monotonic_ms() - run->began_ms) / 1000);
}

static void note_tested(struct results *results, const struct test_job *job)
{
    const struct dut *const dut = job->test.dut;
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        if (!job->has_kind[kind] || !dut->supplied[kind])
            continue;
        const bool lacks_time_out = kind == DIMMER_PCA9632 && !dut->parameters.bus_timeout;
        char text[64];
        snprintf(text, sizeof text, "%s %.9g MHz%s", dimmer_info(kind)->name,
                 dut->parameters.clock_hz / 1e6, lacks_time_out ? " with BUS_TIMEOUT=0" : "");
        text_list_add_once(&results->tested, text);
    }
}

static bool take_result(void *context, void *slot, struct job_end end)
{
    struct run *const run = context;
    struct test_job *const job = slot;
    struct test *const test = &job->test;
    test_job_conclude(job, end);
    const bool passed = job->run.state == TEST_PASSED;
    if (passed && !test->scenario && test->random.index >= LISTED_TESTS)
        snprintf(test->name, sizeof test->name, RANDOM_PREFIX "%s" UNLISTED_SUFFIX,
                 random_bus_name(test->random.bus));
    results_add(run->results, &(struct result){test->name, job->run.state, 1,
                                               job->run.evidence.compared[COMPARED_CLOCKS], end.ms,
                                               passed ? NULL : &job->run.failure});
    /* A random test expects the model's own answers, so on the model alone it shows nothing. */
    if (test->scenario || dut_built_by(test->dut))
        evidence_add(&run->results->evidence, &job->run.evidence);
    note_tested(run->results, job);
    if (job->run.played)
        hits_add(&run->results->hits, &job->hits);
    if (passed)
        return true;
    progress_clear();
    fputs(job->run.failure.report, stdout);
    fflush(stdout);
    run->results->stopped =
        run->regression->fail_fast || run->results->totals.failed == MAX_FAILURES;
    return !run->results->stopped;
}

/* 0 if there are too many to count at once. */
static uint64_t count_tests(struct suite suite)
{
    struct test test;
    uint64_t count = 0;
    if (suite.selection.count > 100 * LISTED_TESTS)
        return 0;
    for (enum turn turn; (turn = suite_next(&suite, &test)) != TURN_END;)
        count += turn == TURN_TEST;
    return count;
}

static void put_option(FILE *out, const char *name, const char *value)
{
    fprintf(out, " %s ", name);
    put_shell_word(out, value);
}

/* With every option that decides the result, so that it is the same in each shard. */
static char *repeating_command(const struct regression *regression, char *const *settings)
{
    const struct selection *const selection = &regression->selection;
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fputs("dimsim regress", out);
    put_option(out, "--dut", settings[SETTING_DUT]);
    put_option(out, "--seed", settings[SETTING_SEED]);
    if (selection->count != ENDLESS)
        put_option(out, "--count", settings[SETTING_COUNT]);
    if (regression->budget_ms)
        put_option(out, "--time", settings[SETTING_TIME]);
    if (*selection->filter)
        put_option(out, "--filter", selection->filter);
    if (regression->plan)
        put_option(out, "--plan", regression->plan);
    if (regression->fail_fast)
        fputs(" --fail-fast", out);
    for (size_t i = 0; i < selection->path_count; i++) {
        fputs(*selection->paths[i] == '-' ? " ./" : " ", out);
        put_shell_word(out, selection->paths[i]);
    }
    fclose(out);
    return text;
}

static void note_settings(const struct run *run)
{
    const struct regression *const regression = run->regression;
    const struct selection *const selection = &regression->selection;
    char **const settings = run->results->settings;
    settings[SETTING_RELEASE] = format_text("%s", regression->release);
    settings[SETTING_SOURCES] =
        format_text("%08" PRIx32, regression->dut->is_file
                                      ? file_checksum(SOURCES_CHECKSUM, regression->dut->name)
                                      : SOURCES_CHECKSUM);
    settings[SETTING_CLOCK] = format_text("%u", regression->dut->parameters.clock_hz);
    settings[SETTING_DUT] = format_text("%s", regression->dut->name);
    settings[SETTING_SCRIPTS] = format_text("%08" PRIx32, run->suite.checksum);
    settings[SETTING_SEED] = format_text("%" PRIu64, selection->seed);
    settings[SETTING_COUNT] = selection->count == ENDLESS
                                  ? format_text("endless")
                                  : format_text("%" PRIu64, selection->count);
    settings[SETTING_TIME] = regression->budget_ms
                                 ? format_text("%" PRIu64 "ms", regression->budget_ms)
                                 : format_text("endless");
    settings[SETTING_FILTER] = format_text("*%s*", selection->filter);
    const char *const tool = dut_built_by(regression->dut);
    settings[SETTING_BUILT_BY] = format_text("%s", tool ? tool : "no Verilator");
    settings[SETTING_COMMIT] = format_text("%s", *SOURCES_COMMIT ? SOURCES_COMMIT : NOT_RECORDED);
    settings[SETTING_COMPILER] = format_text("%s", COMPILER);
    settings[SETTING_COMMAND] = repeating_command(regression, settings);
    run->results->shard = selection->shard;
    run->results->shards = selection->shards;
}

static void note_left_out(const struct run *run, bool ran_its_time)
{
    const struct suite *const suite = &run->suite;
    const struct dut *const dut = suite->dut;
    const uint64_t unstarted = ran_its_time ? suite_scenarios_left(*suite) : 0;
    char chips[64] = "";
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        if (!dut->supplied[kind])
            sprintf(chips + strlen(chips), "%s%s", *chips ? ", " : "", dimmer_info(kind)->name);
    if (*chips)
        results_leave_out(run->results, "%s, which %s does not have", chips, dut->name);
    for (size_t i = 0; suite->selection.path_count && i < suite->count; i++)
        if (!dut_supplies_any(dut, &suite->scenarios[i].script.chips))
            results_leave_out(run->results, "%s, which has none of its chips",
                              suite->scenarios[i].script.path);
    for (size_t i = 0; i < suite->left_out.count; i++)
        results_leave_out(run->results, "%s", suite->left_out.at[i]);
    if (*suite->selection.filter)
        results_leave_out(run->results, "tests whose names do not match '%s'", suite->pattern);
    /* A soak may end before the project's scenarios do, but not before scripts that were named. */
    run->results->stopped |= unstarted && suite->selection.path_count;
    if (unstarted)
        results_leave_out(run->results, "%s scenarios, as --time ran out",
                          format_count(unstarted).text);
    if (ran_its_time && suite->selection.count && suite->selection.count != ENDLESS &&
        !suite->ended)
        results_leave_out(run->results, "some of the --count random tests, as --time ran out");
    if (!dut_built_by(dut))
        results_leave_out(
            run->results,
            "the RTL; and random tests, which hold the model only to itself, count for nothing");
}

bool regress(const struct regression *regression, struct results *results, int *interrupt,
             struct error *error)
{
    struct run run = {.regression = regression, .results = results};
    if (!suite_open(&run.suite, &regression->selection, regression->dut, error))
        return false;
    note_settings(&run);
    run.planned = isatty(STDERR_FILENO) ? count_tests(run.suite) : 0;
    run.began_ms = monotonic_ms();
    hits_total(&results->hits); /* lists the points once, for every test to inherit */
    const struct pool pool = {
        .workers = regression->workers,
        .slot_size = sizeof(struct test_job),
        .timeout_ms = regression->timeout_ms,
        .context = &run,
        .next = next_test,
        .work = run_test,
        .done = take_result,
        .tick = show_progress,
    };
    const bool good =
        result_folder_claim(regression->folder, true, error) && pool_run(&pool, interrupt, error);
    progress_clear();
    if (good)
        result_folder_tidy(regression->folder);
    note_left_out(&run, good && !*interrupt && !results->stopped);
    results->stopped |= !good || *interrupt || (!results->count && is_late(&run));
    results_sort(results);
    suite_close(&run.suite);
    return good;
}
