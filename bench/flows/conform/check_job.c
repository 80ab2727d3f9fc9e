#include "flows/conform/check_job.h"

#include "base/memory.h"
#include "flows/conform/timing_margin.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void check_job_prepare(struct check_job *job)
{
    static const char *const extensions[] = {"i2c", "fst"};
    struct failure *const failure = &job->run.failure;
    snprintf(failure->stem, sizeof failure->stem,
             check_parts(job->requirement, job->config) > 1 ? "%s-%u" : "%s", job->requirement->id,
             job->part + 1);
    for (size_t i = 0; i < COUNT(extensions); i++) {
        char *const path = failure_path(failure, job->run.folder, extensions[i]);
        unlink(path);
        free(path);
    }
}

/* Any script may have a judge, but that of a choice is there to time the LEDs. */
static bool looks_at_leds(const struct script *script, bool choice)
{
    for (const struct step *step = script->steps; step < script->steps + script->count; step++)
        if (step->kind == STEP_EXPECT_LED || step->kind == STEP_MEASURE ||
            (step->kind == STEP_JUDGE && choice))
            return true;
    return false;
}

static char *script_of(const struct check_job *job)
{
    return job->lifeless ? life_script(job->requirement, !job->signs->dead, job->config)
                         : check_script(job->requirement, job->part, job->config);
}

static void read_script(const struct check_job *job, struct script *script)
{
    char *const text = script_of(job);
    script_job_parse(&job->run, script, text);
    free(text);
}

/* They go before the report's line on the last transfer. */
static void add_margins(struct check_job *job)
{
    char *const report = job->run.failure.report;
    char *const old = format_text("%s", report);
    const char *const rest = strstr(old, "  last transfer");
    if (rest) {
        char *lines;
        size_t size;
        FILE *const out = text_stream(&lines, &size);
        measure_margins(out, job->requirement, job->part, job->config, job->run.dut);
        fclose(out);
        snprintf(report, sizeof job->run.failure.report, "%.*s%s%s", (int)(rest - old), old, lines,
                 rest);
        free(lines);
    }
    free(old);
}

void check_job_play(struct check_job *job)
{
    dup2(fileno(job->log), STDOUT_FILENO);
    dup2(fileno(job->log), STDERR_FILENO);
    struct script_job *const run = &job->run;
    const struct dut *const whole = run->dut;
    struct dut dut = *whole;
    struct device_type type = *dut.types[job->config->chip.kind];
    type.forgiven = check_forgives(job->requirement);
    dut.types[job->config->chip.kind] = &type;

    struct script script;
    read_script(job, &script);
    job->lifeless =
        job->signs->dead || (job->signs->dark && looks_at_leds(&script, job->requirement->choice));
    if (job->lifeless) {
        script_free(&script);
        read_script(job, &script);
    }
    struct check_job played = *job; /* `job` outlives this process, and `dut` does not */
    played.run.dut = &dut;
    const struct outcome outcome = script_job_play(&played.run, &script, NULL);
    if (outcome.ending != PASSED) {
        failure_record(&played.run.failure, run->folder, &script, &dut, &outcome);
        if (!job->lifeless)
            add_margins(&played);
    }
    played.run.dut = whole;
    *run = played.run;
    script_free(&script);
}

/* The watchdog and Verilator give their reason as the last line. */
static void blame_design(FILE *log, struct job_end end, struct error *cause)
{
    error_set(cause, "the design ended the simulation");
    rewind(log);
    for (char line[512]; fgets(line, sizeof line, log);)
        error_set(cause, "%.*s", (int)strcspn(line, "\n"), line);
    if (WIFSIGNALED(end.status))
        error_set(cause, "the design crashed: %s", strsignal(WTERMSIG(end.status)));
}

void check_job_conclude(struct check_job *job, struct job_end end)
{
    struct script_job *const run = &job->run;
    struct error cause;
    if (script_job_broke(run, end, &cause)) {
        char *const path = failure_path(&run->failure, run->folder, "i2c");
        blame_design(job->log, end, &cause);
        failure_without_verdict(&run->failure, path, cause.text, path, run->dut);
        free(path);
    }
    if (run->state == TEST_PASSED)
        return;
    char *const text = script_of(job);
    script_job_save(run, text, NULL);
    free(text);
}
