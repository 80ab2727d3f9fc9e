#include "flows/regress/test_job.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define LONGEST_STEM 200 /* leaves room in a file's name for what is added to it */

void test_job_prepare(struct test_job *job, const char *folder)
{
    job->run.dut = job->test.dut;
    job->run.folder = folder;
    const struct test *const test = &job->test;
    char *const stem = job->run.failure.stem;
    const size_t size = sizeof job->run.failure.stem;
    const char *const name = strchr(test->name, '/') + 1;
    if (!test->scenario && !test->directed.sequence)
        snprintf(stem, size, "random-%.40s-seed-%" PRIu64, name, test->random.seed);
    else if (strlen(name) <= LONGEST_STEM)
        snprintf(stem, size, "scenario-%.*s", LONGEST_STEM, name);
    else
        snprintf(stem, size, "scenario-%08lx", crc32_z(0, (const Bytef *)name, strlen(name)));
}

static bool record_shrunk(struct test_job *job, const struct script *script,
                          const struct outcome *outcome)
{
    struct script_job *const run = &job->run;
    const struct test *const test = &job->test;
    char *const title =
        test->directed.sequence
            ? format_text("%s, shrunk from %zu commands.", test->name, script->count)
            : format_text("%s of seed %" PRIu64 ", shrunk from %zu commands.", test->name,
                          test->random.seed, script->count);
    char *const text = shrink(script, run->dut, outcome, title);
    free(title);
    if (!text)
        return false;
    struct script shrunk;
    script_job_parse(run, &shrunk, text);
    const struct outcome again = play(&shrunk, run->dut, (struct play_outputs){0});
    if (again.ending != PASSED) {
        failure_record(&run->failure, run->folder, &shrunk, run->dut, &again);
        snprintf(job->script, sizeof job->script, "%s", text);
    }
    script_free(&shrunk);
    free(text);
    return again.ending != PASSED;
}

static void run_script(struct test_job *job, const struct script *script, bool shrinks)
{
    struct script_job *const run = &job->run;
    for (size_t i = 0; i < script->chips.count; i++)
        job->has_kind[script->chips.at[i].kind] = true;
    const struct outcome outcome = script_job_play(run, script, &job->hits);
    if (outcome.ending != PASSED && !(shrinks && record_shrunk(job, script, &outcome)))
        failure_record(&run->failure, run->folder, script, run->dut, &outcome);
}

void test_job_run(struct test_job *job, bool shrinks)
{
    if (job->test.scenario) {
        run_script(job, job->test.scenario, false);
        return;
    }
    struct script script;
    char *const text = test_generate(&job->test);
    snprintf(job->script, sizeof job->script, "%s", text);
    script_job_parse(&job->run, &script, text);
    run_script(job, &script, shrinks);
    script_free(&script);
    free(text);
}

void test_job_conclude(struct test_job *job, struct job_end end)
{
    struct script_job *const run = &job->run;
    const char *const file = job->test.scenario ? job->test.scenario->path : NULL;
    struct error cause;
    if (script_job_broke(run, end, &cause)) {
        char *const saved = failure_path(&run->failure, run->folder, "i2c");
        failure_without_verdict(&run->failure, job->test.name, cause.text, file ? file : saved,
                                run->dut);
        free(saved);
    }
    if (run->state != TEST_PASSED)
        script_job_save(run, job->script, file);
}
