#include "flows/conform/check_job.h"

#include "base/output.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char *file_of(struct hearing *hearing, const char *extension)
{
    const struct row *const row = hearing->row;
    snprintf(hearing->failure.stem, sizeof hearing->failure.stem, row->parts > 1 ? "%s-%u" : "%s",
             row->requirement->id, hearing->part + 1);
    return failure_path(&hearing->failure, hearing->audit->folder, extension);
}

static char *script_of(const struct hearing *hearing)
{
    return check_script(hearing->row->requirement, hearing->part, &hearing->audit->terms);
}

void hearing_forget(struct hearing *hearing)
{
    char *const paths[] = {file_of(hearing, "i2c"), file_of(hearing, "fst")};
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

void hearing_play(struct hearing *hearing)
{
    dup2(fileno(hearing->log), STDOUT_FILENO);
    dup2(fileno(hearing->log), STDERR_FILENO);
    struct script script;
    struct error error;
    char *const path = file_of(hearing, "i2c"), *const text = script_of(hearing);
    if (!script_parse(&script, path, text, &error))
        exit(error_print(&error));
    const struct outcome outcome = play(&script, hearing->dut, (struct play_streams){0});
    if (outcome.verdict != PASSED) {
        failure_record(&hearing->failure, hearing->audit->folder, &script, hearing->dut, &outcome);
        draw_judged_led(&hearing->failure, script.chips.at[0], outcome.cause.text);
    }
    hearing->state = outcome.verdict == PASSED ? HEARING_PASSED : HEARING_FAILED;
    script_free(&script);
    free(text);
    free(path);
}

/* The watchdog and Verilator give their reason as the last line. */
static void describe_error(struct hearing *hearing, struct job_end end, const char *path)
{
    char last[512] = "the design ended the simulation";
    rewind(hearing->log);
    for (char line[sizeof last]; fgets(line, sizeof line, hearing->log);)
        snprintf(last, sizeof last, "%.*s", (int)strcspn(line, "\n"), line);
    if (WIFSIGNALED(end.status))
        snprintf(last, sizeof last, "the design crashed: %s", strsignal(WTERMSIG(end.status)));
    failure_without_verdict(&hearing->failure, path, last, path, hearing->dut);
}

static void save_script(const struct hearing *hearing, const char *path)
{
    struct error error;
    char *const text = script_of(hearing);
    if (!output_text(path, text, &error))
        fprintf(stderr, "warning: no script: %s\n", error.text);
    free(text);
}

enum grade hearing_conclude(struct hearing *hearing, struct job_end end)
{
    const bool finished = !end.status && hearing->state != HEARING_UNFINISHED;
    if (finished && hearing->state == HEARING_PASSED)
        return GRADE_PASS;
    char *const path = file_of(hearing, "i2c");
    save_script(hearing, path);
    if (!finished)
        describe_error(hearing, end, path);
    free(path);
    return !finished ? GRADE_ERROR : hearing->row->requirement->choice ? GRADE_NOTE : GRADE_FAIL;
}
