#include "flows/script_job.h"

#include "base/output.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

void script_job_parse(const struct script_job *job, struct script *script, const char *text)
{
    struct error error;
    char *const path = failure_path(&job->failure, job->folder, "i2c");
    if (!script_parse(script, path, text, &error))
        exit(error_print(&error));
    free(path);
}

struct outcome script_job_play(struct script_job *job, const struct script *script,
                               struct hits *coverage)
{
    const struct outcome outcome =
        play(script, job->dut, (struct play_outputs){.coverage = coverage});
    job->clocks = outcome.compared;
    job->state = outcome.verdict == PASSED ? TEST_PASSED : TEST_FAILED;
    if (job->state == TEST_FAILED)
        failure_describe(&job->failure, script, job->dut, &outcome, NULL);
    job->played = true;
    return outcome;
}

bool script_job_broke(struct script_job *job, struct job_end end, struct error *cause)
{
    if (job->played && (job->state == TEST_FAILED || !end.status))
        return false;
    job->state = TEST_ERROR;
    if (!WIFSIGNALED(end.status))
        error_set(cause, "its process ended with status %d", WEXITSTATUS(end.status));
    else if (end.timed_out)
        error_set(cause, "it was still running at the end of --timeout");
    else
        error_set(cause, "it crashed: %s", strsignal(WTERMSIG(end.status)));
    return true;
}

/* A file that cannot be written must not hide the failure that it was to show. */
void script_job_save(const struct script_job *job, const char *text, const char *file)
{
    struct error error;
    char *const path = failure_path(&job->failure, job->folder, "i2c");
    if (!(file ? output_copy(file, path, &error) : output_text(path, text, &error)))
        fprintf(stderr, "warning: no script: %s\n", error.text);
    free(path);
}
