/*
 * The last step of `make coverage`. It adds code coverage to a regression's folder, and fails
 * unless every metric reaches the threshold and the whole test plan is met.
 *
 *     close THRESHOLD PLAN WAIVERS FOLDER COUNTS...
 */
#include "base/memory.h"
#include "flows/regress/regress_page.h"

#include <stdlib.h>

enum { THRESHOLD = 1, PLAN, WAIVERS, FOLDER, FIRST_COUNTS };

/* Nothing to count is no coverage. */
static bool print_metric(const char *title, struct code_tally tally, uint64_t threshold)
{
    const uint64_t share = tally.due ? tally.hit * PPM_WHOLE / tally.due : 0;
    printf("  %-15s %8s   %zu of %zu, %zu waived\n", title, format_share(share).text, tally.hit,
           tally.due, tally.waived);
    return share >= threshold;
}

static bool print_metrics(const struct plan_status *plan_status, uint64_t threshold)
{
    bool reached = true;
    for (enum metric metric = 0; metric < METRICS; metric++)
        reached &= print_metric(metric_titles[metric], code_tally(plan_status->code, metric, NULL),
                                threshold);
    const struct point_tally points = hits_total(&plan_status->results->hits);
    reached &=
        print_metric("Cover points", (struct code_tally){points.hit, points.all, 0}, threshold);
    printf("  %-15s %zu of %zu requirements met\n", "Test plan", plan_status->met,
           plan_status->plan->count);
    return reached;
}

static void print_code_holes(const struct source_file *source)
{
    for (size_t i = 0; i < source->count; i++) {
        const struct code_point *const point = &source->points[i];
        if (!point->hits && !point->waived)
            printf("%s:%lu: never hit: %s\n", source->path, point->line,
                   *point->name ? point->name : "the line");
    }
}

static void print_holes(const struct plan_status *plan_status, const char *plan_path)
{
    for (size_t i = 0; i < plan_status->code->count; i++)
        print_code_holes(&plan_status->code->sources[i]);
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        for (size_t point = 0; point < point_count(kind); point++)
            if (!plan_status->results->hits.of[kind][point])
                printf("%s: never hit: %s\n", dimmer_info(kind)->name, point_name(kind, point));
    for (size_t i = 0; i < plan_status->plan->count; i++)
        if (plan_status->statuses[i].state != REQUIREMENT_MET)
            printf("%s:%lu: %s: %s\n", plan_path, plan_status->plan->requirements[i].line,
                   plan_status->plan->requirements[i].id, plan_status->statuses[i].note);
}

static bool write_files(const struct plan_status *plan_status, const char *folder,
                        struct error *error)
{
    char *const lines = format_text("%s/coverage.info", folder);
    char *const toggles = format_text("%s/toggles.info", folder);
    const bool written = code_write_lcov(plan_status->code, lines, false, error) &&
                         code_write_lcov(plan_status->code, toggles, true, error) &&
                         write_page(plan_status, folder, error);
    free(lines);
    free(toggles);
    return written;
}

static int conclude(struct plan_status *plan_status, uint64_t threshold, char **argv)
{
    struct error error;
    print_holes(plan_status, argv[PLAN]);
    plan_status->falls_short =
        !print_metrics(plan_status, threshold) || plan_status->met < plan_status->plan->count;
    if (!write_files(plan_status, argv[FOLDER], &error))
        return error_print(&error);
    printf("%s coverage, at a threshold of %s: %s/" PAGE_FILE "\n", verdict_word(plan_status),
           format_share(threshold).text, argv[FOLDER]);
    return verdict_status(plan_status);
}

int main(int argc, char **argv)
{
    struct error error;
    struct results results = {0};
    struct plan plan = {0};
    struct code code = {0};
    uint64_t threshold = 0;
    bool good =
        argc > FIRST_COUNTS || FAIL(&error, "Usage: close THRESHOLD PLAN WAIVERS FOLDER COUNTS...");
    good = good && parse_share(argv[THRESHOLD], &threshold, &error) &&
           plan_load(&plan, argv[PLAN], &error) && results_load(&results, argv[FOLDER], &error);
    for (int i = FIRST_COUNTS; good && i < argc; i++)
        good = code_read_counts(&code, argv[i], &error);
    good = good && code_waive(&code, argv[WAIVERS], &error);

    struct plan_status plan_status = plan_status_of(&results, &plan);
    plan_status.code = &code;
    const int status = good ? conclude(&plan_status, threshold, argv) : error_print(&error);
    free(plan_status.statuses);
    code_free(&code);
    plan_free(&plan);
    results_free(&results);
    return status;
}
