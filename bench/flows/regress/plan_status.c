#include "flows/regress/plan_status.h"

#include "base/memory.h"
#include "flows/regress/test_suite.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* The first of the gravest reasons is kept. */
PRINTF_LIKE(3, 4)
static void lower(struct standing *standing, enum standing_state state, const char *format, ...)
{
    if (state <= standing->state)
        return;
    standing->state = state;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(standing->note, sizeof standing->note, format, arguments);
    va_end(arguments);
}

static void check_scenario(struct standing *standing, const struct results *results,
                           const char *scenario)
{
    char *const name = format_text(SCENARIO_PREFIX "%s", scenario);
    const struct result *const result = results_find(results, name);
    free(name);
    if (!result)
        lower(standing, STANDING_OPEN, "the run has no scenario %s", scenario);
    else if (result->state != TEST_PASSED)
        lower(standing, STANDING_FAILED, "the scenario %s failed", scenario);
}

static void check_points(struct standing *standing, const struct hits *hits, enum dimmer_kind kind,
                         const char *pattern)
{
    const struct point_tally tally = hits_tally(hits, kind, pattern);
    const char *const chip = dimmer_info(kind)->name;
    if (!tally.all)
        lower(standing, STANDING_OPEN, "the %s has no cover point %s", chip, pattern);
    else if (tally.first_missed)
        lower(standing, STANDING_OPEN, "%s was never hit on the %s", tally.first_missed, chip);
}

static struct standing stand(const struct requirement *requirement, const struct results *results)
{
    struct standing standing = {.state = STANDING_MET};
    if (!requirement->scenarios.count && !requirement->points.count)
        lower(&standing, STANDING_OPEN, "nothing checks it");
    for (size_t i = 0; i < requirement->scenarios.count; i++)
        check_scenario(&standing, results, requirement->scenarios.at[i]);
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        for (size_t i = 0; requirement->sections[kind] && i < requirement->points.count; i++)
            check_points(&standing, &results->hits, kind, requirement->points.at[i]);
    return standing;
}

struct review review_results(const struct results *results, const struct plan *plan)
{
    struct review review = {.results = results, .plan = plan};
    review.standings = allocate(plan->count, sizeof *review.standings);
    for (size_t i = 0; i < plan->count; i++) {
        review.standings[i] = stand(&plan->requirements[i], results);
        review.met += review.standings[i].state == STANDING_MET;
    }
    return review;
}

const char *verdict_word(const struct review *review)
{
    if (review->results->totals.failed || review->falls_short)
        return "FAIL";
    return review->results->stopped ? "STOPPED" : "PASS";
}

int verdict_status(const struct review *review)
{
    return strcmp(verdict_word(review), "PASS") ? EXIT_DIFFERS : EXIT_AGREED;
}

char *describe_run(const struct results *results)
{
    const struct totals *const totals = &results->totals;
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fprintf(out, "%s test%s (%s random), %s failed, %s clocks compared, seed %s",
            format_count(totals->tests).text, totals->tests == 1 ? "" : "s",
            format_count(totals->tests - totals->scenarios).text, format_count(totals->failed).text,
            format_count(totals->clocks).text, results->settings[SETTING_SEED]);
    if (results->shards > 1)
        fprintf(out, ", shard %" PRIu64 "/%" PRIu64, results->shard, results->shards);
    if (results->stopped)
        fputs(", stopped early", out);
    fclose(out);
    return text;
}
