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

static void name_files(struct attempt *attempt)
{
    const struct test *const test = &attempt->test;
    char *const stem = attempt->failure.stem;
    const size_t size = sizeof attempt->failure.stem;
    const char *const name = strchr(test->name, '/') + 1;
    if (!test->scenario)
        snprintf(stem, size, "random-%.40s-seed-%" PRIu64, name, test->random.seed);
    else if (strlen(name) <= LONGEST_STEM)
        snprintf(stem, size, "scenario-%.*s", LONGEST_STEM, name);
    else
        snprintf(stem, size, "scenario-%08lx", crc32_z(0, (const Bytef *)name, strlen(name)));
}

/* A file that cannot be written must not hide the failure that it was to show. */
static void save_script(const struct attempt *attempt, const char *path)
{
    struct error error;
    const struct script *const scenario = attempt->test.scenario;
    if (!(scenario ? output_copy(scenario->path, path, &error)
                   : output_text(path, attempt->script, &error)))
        fprintf(stderr, "warning: no script: %s\n", error.text);
}

static void parse_own(struct script *script, const char *path, const char *text)
{
    struct error error;
    if (!script_parse(script, path, text, &error))
        exit(error_print(&error));
}

static bool explain_shrunk(struct attempt *attempt, const struct bench *bench,
                           const struct script *script, const struct outcome *outcome)
{
    char *const title = format_text("%s of seed %" PRIu64 ", shrunk from %zu commands.",
                                    attempt->test.name, attempt->test.random.seed, script->count);
    char *const text = shrink(script, bench->dut, outcome, title);
    free(title);
    if (!text)
        return false;
    struct script shrunk;
    parse_own(&shrunk, script->path, text);
    const struct outcome again = play(&shrunk, bench->dut, (struct play_streams){0});
    if (again.verdict != PASSED) {
        failure_record(&attempt->failure, bench->folder, &shrunk, bench->dut, &again);
        snprintf(attempt->script, sizeof attempt->script, "%s", text);
    }
    script_free(&shrunk);
    free(text);
    return again.verdict != PASSED;
}

static void judge(struct attempt *attempt, const struct bench *bench, const struct script *script)
{
    const struct outcome outcome = play_covered(script, bench->dut, &attempt->hits);
    attempt->clocks = outcome.compared;
    attempt->state = outcome.verdict == PASSED ? TEST_PASSED : TEST_FAILED;
    if (attempt->state == TEST_FAILED)
        failure_describe(&attempt->failure, script, bench->dut, &outcome, NULL);
    attempt->judged = true;
    if (attempt->state == TEST_PASSED)
        return;
    if (attempt->test.scenario || !bench->shrinks ||
        !explain_shrunk(attempt, bench, script, &outcome))
        failure_record(&attempt->failure, bench->folder, script, bench->dut, &outcome);
}

void attempt_run(struct attempt *attempt, const struct bench *bench)
{
    name_files(attempt);
    if (attempt->test.scenario) {
        judge(attempt, bench, attempt->test.scenario);
        return;
    }
    struct script script;
    char *const path = failure_path(&attempt->failure, bench->folder, "i2c");
    char *const text = random_script(&attempt->test.random);
    snprintf(attempt->script, sizeof attempt->script, "%s", text);
    parse_own(&script, path, text);
    judge(attempt, bench, &script);
    script_free(&script);
    free(text);
    free(path);
}

static void describe_error(struct attempt *attempt, const struct bench *bench, struct job_end end,
                           const char *path)
{
    const struct test *const test = &attempt->test;
    char cause[80] = "it was still running at the end of --timeout";
    if (!WIFSIGNALED(end.status))
        snprintf(cause, sizeof cause, "its process ended with status %d", WEXITSTATUS(end.status));
    else if (!end.timed_out)
        snprintf(cause, sizeof cause, "it crashed: %s", strsignal(WTERMSIG(end.status)));
    failure_without_verdict(&attempt->failure, test->name, cause,
                            test->scenario ? test->scenario->path : path, bench->dut);
}

void attempt_conclude(struct attempt *attempt, const struct bench *bench, struct job_end end)
{
    if (attempt->judged && attempt->state == TEST_PASSED && !end.status)
        return;
    name_files(attempt);
    char *const path = failure_path(&attempt->failure, bench->folder, "i2c");
    if (attempt->state != TEST_FAILED || !attempt->judged) {
        attempt->state = TEST_ERROR;
        describe_error(attempt, bench, end, path);
    }
    save_script(attempt, path);
    free(path);
}
