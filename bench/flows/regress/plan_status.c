#include "flows/regress/plan_status.h"

#include "base/memory.h"
#include "flows/regress/test_suite.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* The first of the gravest reasons is kept. */
PRINTF_LIKE(3, 4)
static void lower(struct requirement_status *status, enum requirement_state state,
                  const char *format, ...)
{
    if (state <= status->state)
        return;
    status->state = state;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(status->note, sizeof status->note, format, arguments);
    va_end(arguments);
}

static void check_scenario(struct requirement_status *status, const struct results *results,
                           const char *scenario)
{
    char *const name = format_text(SCENARIO_PREFIX "%s", scenario);
    const struct result *const result = results_find(results, name);
    free(name);
    if (!result)
        lower(status, REQUIREMENT_OPEN, "the run has no scenario %s", scenario);
    else if (result->state != TEST_PASSED)
        lower(status, REQUIREMENT_FAILED, "the scenario %s failed", scenario);
}

static void check_points(struct requirement_status *status, const struct hits *hits,
                         enum dimmer_kind kind, const char *pattern)
{
    const struct point_tally tally = hits_tally(hits, kind, pattern);
    const char *const chip = dimmer_info(kind)->name;
    if (!tally.all)
        lower(status, REQUIREMENT_OPEN, "the %s has no cover point %s", chip, pattern);
    else if (tally.first_missed)
        lower(status, REQUIREMENT_OPEN, "%s was never hit on the %s", tally.first_missed, chip);
}

static struct requirement_status status_of(const struct requirement *requirement,
                                           const struct results *results)
{
    struct requirement_status status = {.state = REQUIREMENT_MET};
    if (!requirement->scenarios.count && !requirement->points.count)
        lower(&status, REQUIREMENT_OPEN, "nothing checks it");
    for (size_t i = 0; i < requirement->scenarios.count; i++)
        check_scenario(&status, results, requirement->scenarios.at[i]);
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        for (size_t i = 0; requirement->sections[kind] && i < requirement->points.count; i++)
            check_points(&status, &results->hits, kind, requirement->points.at[i]);
    return status;
}

struct plan_status plan_status_of(const struct results *results, const struct plan *plan)
{
    struct plan_status plan_status = {.results = results, .plan = plan};
    plan_status.statuses = allocate(plan->count, sizeof *plan_status.statuses);
    for (size_t i = 0; i < plan->count; i++) {
        plan_status.statuses[i] = status_of(&plan->requirements[i], results);
        plan_status.met += plan_status.statuses[i].state == REQUIREMENT_MET;
    }
    return plan_status;
}

const char *verdict_word(const struct plan_status *plan_status)
{
    if (plan_status->results->totals.failed || plan_status->falls_short)
        return "FAIL";
    return plan_status->results->stopped ? "STOPPED" : "PASS";
}

int verdict_status(const struct plan_status *plan_status)
{
    return strcmp(verdict_word(plan_status), "PASS") ? EXIT_DIFFERS : EXIT_AGREED;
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
