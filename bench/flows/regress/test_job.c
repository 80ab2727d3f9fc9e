#include "flows/regress/test_job.h"

#include "base/memory.h"
#include "base/output.h"
#include "check/coverage/coverage_monitor.h"
#include "test/random/shrinker.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <zlib.h>

#define LONGEST_STEM 200 /* leaves room in a file's name for what is added to it */

static void name_files(struct test_job *job)
{
    const struct test *const test = &job->test;
    char *const stem = job->failure.stem;
    const size_t size = sizeof job->failure.stem;
    const char *const name = strchr(test->name, '/') + 1;
    if (!test->scenario)
        snprintf(stem, size, "random-%.40s-seed-%" PRIu64, name, test->random.seed);
    else if (strlen(name) <= LONGEST_STEM)
        snprintf(stem, size, "scenario-%.*s", LONGEST_STEM, name);
    else
        snprintf(stem, size, "scenario-%08lx", crc32_z(0, (const Bytef *)name, strlen(name)));
}

/* A file that cannot be written must not hide the failure that it was to show. */
static void save_script(const struct test_job *job, const char *path)
{
    struct error error;
    const struct script *const scenario = job->test.scenario;
    if (!(scenario ? output_copy(scenario->path, path, &error)
                   : output_text(path, job->script, &error)))
        fprintf(stderr, "warning: no script: %s\n", error.text);
}

static void parse_own(struct script *script, const char *path, const char *text)
{
    struct error error;
    if (!script_parse(script, path, text, &error))
        exit(error_print(&error));
}

static bool explain_shrunk(struct test_job *job, const struct bench *bench,
                           const struct script *script, const struct outcome *outcome)
{
    char *const title = format_text("%s of seed %" PRIu64 ", shrunk from %zu commands.",
                                    job->test.name, job->test.random.seed, script->count);
    char *const text = shrink(script, bench->dut, outcome, title);
    free(title);
    if (!text)
        return false;
    struct script shrunk;
    parse_own(&shrunk, script->path, text);
    const struct outcome again = play(&shrunk, bench->dut, (struct play_streams){0});
    if (again.verdict != PASSED) {
        failure_record(&job->failure, bench->folder, &shrunk, bench->dut, &again);
        snprintf(job->script, sizeof job->script, "%s", text);
    }
    script_free(&shrunk);
    free(text);
    return again.verdict != PASSED;
}

static void check_script(struct test_job *job, const struct bench *bench,
                         const struct script *script)
{
    const struct outcome outcome = play_covered(script, bench->dut, &job->hits);
    job->clocks = outcome.compared;
    job->state = outcome.verdict == PASSED ? TEST_PASSED : TEST_FAILED;
    if (job->state == TEST_FAILED)
        failure_describe(&job->failure, script, bench->dut, &outcome, NULL);
    job->judged = true;
    if (job->state == TEST_PASSED)
        return;
    if (job->test.scenario || !bench->shrinks || !explain_shrunk(job, bench, script, &outcome))
        failure_record(&job->failure, bench->folder, script, bench->dut, &outcome);
}

void test_job_run(struct test_job *job, const struct bench *bench)
{
    name_files(job);
    if (job->test.scenario) {
        check_script(job, bench, job->test.scenario);
        return;
    }
    struct script script;
    char *const path = failure_path(&job->failure, bench->folder, "i2c");
    char *const text = random_script(&job->test.random);
    snprintf(job->script, sizeof job->script, "%s", text);
    parse_own(&script, path, text);
    check_script(job, bench, &script);
    script_free(&script);
    free(text);
    free(path);
}

static void describe_error(struct test_job *job, const struct bench *bench, struct job_end end,
                           const char *path)
{
    const struct test *const test = &job->test;
    char cause[80] = "it was still running at the end of --timeout";
    if (!WIFSIGNALED(end.status))
        snprintf(cause, sizeof cause, "its process ended with status %d", WEXITSTATUS(end.status));
    else if (!end.timed_out)
        snprintf(cause, sizeof cause, "it crashed: %s", strsignal(WTERMSIG(end.status)));
    failure_without_verdict(&job->failure, test->name, cause,
                            test->scenario ? test->scenario->path : path, bench->dut);
}

void test_job_conclude(struct test_job *job, const struct bench *bench, struct job_end end)
{
    if (job->judged && job->state == TEST_PASSED && !end.status)
        return;
    name_files(job);
    char *const path = failure_path(&job->failure, bench->folder, "i2c");
    if (job->state != TEST_FAILED || !job->judged) {
        job->state = TEST_ERROR;
        describe_error(job, bench, end, path);
    }
    save_script(job, path);
    free(path);
}
