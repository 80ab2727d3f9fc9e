#include "flows/regress/results.h"

#include "base/memory.h"
#include "base/text_list.h"
#include "flows/regress/test_suite.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

const char *const setting_names[SETTINGS] = {
    "release", "sources", "clock-hz", "dut",    "scripts",  "seed",   "count",
    "time",    "filter",  "built-by", "commit", "compiler", "command"};
const char *const test_state_names[TEST_STATES] = {"passed", "failed", "error"};

static bool is_scenario(const struct result *result)
{
    return !strncmp(result->name, SCENARIO_PREFIX, strlen(SCENARIO_PREFIX));
}

struct result *results_find(const struct results *results, const char *name)
{
    for (size_t i = results->count; i--;)
        if (!strcmp(results->at[i].name, name))
            return &results->at[i];
    return NULL;
}

void results_add(struct results *results, const struct result *result)
{
    struct totals *const totals = &results->totals;
    totals->tests += result->tests;
    totals->scenarios += is_scenario(result);
    totals->failed += result->state != TEST_PASSED;
    totals->clocks += result->clocks;
    totals->ms += result->ms;

    const bool unlisted = !fnmatch(RANDOM_PREFIX "*" UNLISTED_SUFFIX, result->name, 0);
    struct result *kept = unlisted ? results_find(results, result->name) : NULL;
    if (kept) {
        kept->tests += result->tests;
        kept->clocks += result->clocks;
        kept->ms += result->ms;
        return;
    }
    results->at = reserve(results->at, &results->capacity, results->count + 1, sizeof *result);
    kept = &results->at[results->count++];
    *kept = *result;
    kept->name = format_text("%s", result->name);
    if (result->failure) {
        kept->failure = allocate(1, sizeof *kept->failure);
        *kept->failure = *result->failure;
    }
}

void results_leave_out(struct results *results, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *const text = vformat_text(format, values);
    va_end(values);
    text_list_add_once(&results->left_out, text);
    free(text);
}

static int by_name(const void *first, const void *second)
{
    const struct result *const a = first, *const b = second;
    return is_scenario(a) != is_scenario(b) ? is_scenario(b) - is_scenario(a)
                                            : natural_order(a->name, b->name);
}

static int by_text(const void *first, const void *second)
{
    return natural_order(*(char *const *)first, *(char *const *)second);
}

void results_sort(struct results *results)
{
    if (results->tested.count)
        qsort(results->tested.at, results->tested.count, sizeof *results->tested.at, by_text);
    if (results->count)
        qsort(results->at, results->count, sizeof *results->at, by_name);
}

void results_free(struct results *results)
{
    for (size_t i = 0; i < results->count; i++) {
        free(results->at[i].name);
        free(results->at[i].failure);
    }
    for (size_t i = 0; i < SETTINGS; i++)
        free(results->settings[i]);
    free(results->at);
    text_list_free(&results->left_out);
    text_list_free(&results->tested);
    *results = (struct results){0};
}
