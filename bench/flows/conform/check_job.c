#include "flows/conform/check_job.h"

#include "base/output.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char *file_of(struct check_job *job, const char *extension)
{
    const struct row *const row = job->row;
    snprintf(job->failure.stem, sizeof job->failure.stem, row->parts > 1 ? "%s-%u" : "%s",
             row->requirement->id, job->part + 1);
    return failure_path(&job->failure, job->conformance->folder, extension);
}

static char *script_of(const struct check_job *job)
{
    return check_script(job->row->requirement, job->part, &job->conformance->config);
}

void check_job_forget(struct check_job *job)
{
    char *const paths[] = {file_of(job, "i2c"), file_of(job, "fst")};
    for (size_t i = 0; i < COUNT(paths); i++) {
        unlink(paths[i]);
        free(paths[i]);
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
    struct script script;
    struct error error;
    char *const path = file_of(job, "i2c"), *const text = script_of(job);
    if (!script_parse(&script, path, text, &error))
        exit(error_print(&error));
    const struct outcome outcome = play(&script, job->dut, (struct play_streams){0});
    if (outcome.verdict != PASSED) {
        failure_record(&job->failure, job->conformance->folder, &script, job->dut, &outcome);
        draw_judged_led(&job->failure, script.chips.at[0], outcome.cause.text);
    }
    job->state = outcome.verdict == PASSED ? JOB_PASSED : JOB_FAILED;
    script_free(&script);
    free(text);
    free(path);
}

/* The watchdog and Verilator give their reason as the last line. */
static void describe_error(struct check_job *job, struct job_end end, const char *path)
{
    char last[512] = "the design ended the simulation";
    rewind(job->log);
    for (char line[sizeof last]; fgets(line, sizeof line, job->log);)
        snprintf(last, sizeof last, "%.*s", (int)strcspn(line, "\n"), line);
    if (WIFSIGNALED(end.status))
        snprintf(last, sizeof last, "the design crashed: %s", strsignal(WTERMSIG(end.status)));
    failure_without_verdict(&job->failure, path, last, path, job->dut);
}

static void save_script(const struct check_job *job, const char *path)
{
    struct error error;
    char *const text = script_of(job);
    if (!output_text(path, text, &error))
        fprintf(stderr, "warning: no script: %s\n", error.text);
    free(text);
}

enum grade check_job_conclude(struct check_job *job, struct job_end end)
{
    const bool finished = !end.status && job->state != JOB_UNFINISHED;
    if (finished && job->state == JOB_PASSED)
        return GRADE_PASS;
    char *const path = file_of(job, "i2c");
    save_script(job, path);
    if (!finished)
        describe_error(job, end, path);
    free(path);
    return !finished ? GRADE_ERROR : job->row->requirement->choice ? GRADE_NOTE : GRADE_FAIL;
}
