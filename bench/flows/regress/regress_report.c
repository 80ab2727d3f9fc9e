#include "flows/regress/regress_report.h"

#include "base/memory.h"
#include "flows/result_folder.h"

#include <stdlib.h>
#include <string.h>

/* A report's second line gives the cause. */
static char *cause_of(const struct failure *failure)
{
    const char *line = failure->report + strcspn(failure->report, "\n");
    line += strspn(line, "\n ");
    return format_text("%.*s", (int)strcspn(line, "\n"), line);
}

static struct junit_case make_case(const struct result *result)
{
    static const enum junit_state states[TEST_STATES] = {JUNIT_PASSED, JUNIT_FAILED, JUNIT_ERROR};
    const size_t group = strcspn(result->name, "/");
    return (struct junit_case){
        .group = format_text("%.*s", (int)group, result->name),
        .name = result->name + group + (result->name[group] != '\0'),
        .state = states[result->state],
        .message = result->failure ? cause_of(result->failure) : NULL,
        .details = result->failure ? result->failure->report : NULL,
        .seconds = (double)result->ms / 1000,
    };
}

static bool write_junit(const struct results *results, enum verdict verdict, const char *folder,
                        struct error *error)
{
    struct junit_case *const cases = allocate(results->count + 1, sizeof *cases);
    for (size_t i = 0; i < results->count; i++)
        cases[i] = make_case(&results->at[i]);
    /* Or a CI server would show a run that was cut short, or empty, as a pass. */
    const bool cut_short = verdict != VERDICT_PASS && verdict != VERDICT_FAIL;
    cases[results->count] = (struct junit_case){
        "run",       "complete",
        JUNIT_ERROR, results->stopped ? "the run was stopped early" : "nothing was compared",
        NULL,        0};
    const bool written =
        publish_junit(folder,
                      &(struct junit_suite){"dimsim", results->settings[SETTING_BUILT_BY], cases,
                                            results->count + cut_short},
                      error);
    for (size_t i = 0; i < results->count; i++) {
        free((void *)cases[i].group);
        free((void *)cases[i].message);
    }
    free(cases);
    return written;
}

static void print_summary(const struct plan_status *plan_status, const char *folder)
{
    const struct point_tally points = hits_total(&plan_status->results->hits);
    char *const run = describe_run(plan_status->results);
    printf("%s %s\n", verdict_word(plan_status), run);
    printf("  cover points    %zu of %zu hit\n", points.hit, points.all);
    printf("  test plan       %zu of %zu requirements met\n", plan_status->met,
           plan_status->plan->count);
    for (size_t i = 0; i < plan_status->results->left_out.count; i++)
        printf("  left out        %s\n", plan_status->results->left_out.at[i]);
    printf("  built by        %s\n", plan_status->results->settings[SETTING_BUILT_BY]);
    printf("  report          %s/" PAGE_FILE "\n", folder);
    free(run);
}

int publish(const struct results *results, const struct plan *plan, const char *folder)
{
    struct error error;
    const struct plan_status plan_status = plan_status_of(results, plan);
    const bool written = results_save(results, folder, &error) &&
                         write_junit(results, run_verdict(&plan_status), folder, &error) &&
                         write_page(&plan_status, folder, &error);
    if (written)
        print_summary(&plan_status, folder);
    if (!written || fflush(stdout) || ferror(stdout))
        result_folder_clear(folder);
    free(plan_status.statuses);
    return written ? verdict_status(run_verdict(&plan_status)) : error_print(&error);
}
