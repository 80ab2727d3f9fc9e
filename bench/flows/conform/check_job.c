#include "flows/conform/check_job.h"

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

/* The judge finds fault with an LED in the course of a wait, which names none. */
static void draw_judged_led(struct failure *failure, struct chip_id chip, const char *cause)
{
    const char *const named = strstr(cause, ": led");
    const size_t used = strlen(failure->signals);
    if (named && used)
        snprintf(failure->signals + used, sizeof failure->signals - used, " %s_%02x.led_oe[%lu]",
                 dimmer_info(chip.kind)->name, chip.address,
                 strtoul(named + strlen(": led"), NULL, 10));
}

void check_job_play(struct check_job *job)
{
    dup2(fileno(job->log), STDOUT_FILENO);
    dup2(fileno(job->log), STDERR_FILENO);
    struct script_job *const run = &job->run;
    struct script script;
    char *const text = check_script(job->requirement, job->part, job->config);
    script_job_parse(run, &script, text);
    const struct outcome outcome = script_job_play(run, &script, NULL);
    if (outcome.verdict != PASSED) {
        failure_record(&run->failure, run->folder, &script, run->dut, &outcome);
        draw_judged_led(&run->failure, script.chips.at[0], outcome.cause.text);
    }
    script_free(&script);
    free(text);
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
    char *const text = check_script(job->requirement, job->part, job->config);
    script_job_save(run, text, NULL);
    free(text);
}
