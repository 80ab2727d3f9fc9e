/* A run, held against the test plan. */
#ifndef FLOWS_PLAN_STATUS_H
#define FLOWS_PLAN_STATUS_H

#include "check/coverage/code_coverage.h"
#include "flows/regress/results.h"
#include "report/plan_table.h"

struct plan_status {
    const struct results *results;
    const struct plan *plan;
    struct requirement_status *statuses; /* one for each requirement; the caller frees them */
    size_t met;
    const struct code *code; /* NULL unless it was measured */
    bool falls_short;        /* of a threshold that was asked for */
};

struct plan_status plan_status_of(const struct results *results, const struct plan *plan);
/* "PASS", "FAIL", or "STOPPED" for a run that was cut short before anything failed. */
const char *verdict_word(const struct plan_status *plan_status);
/* EXIT_AGREED only for a PASS. */
int verdict_status(const struct plan_status *plan_status);
/* "192 tests (160 random), 2 failed, 1,234 clocks compared, seed 1", as plain text to free. */
char *describe_run(const struct results *results);

#endif
