/* Runs a suite on several cores, and gathers its results. */
#ifndef FLOWS_REGRESSION_H
#define FLOWS_REGRESSION_H

#include "flows/regress/results.h"
#include "flows/regress/test_suite.h"

#define MAX_FAILURES 1000u /* a run stops at so many */

struct regression {
    struct selection selection;
    const struct dut *dut;
    const char *folder; /* of the results */
    const char *release;
    const char *plan; /* NULL for the project's own */
    uint64_t workers;
    uint64_t budget_ms; /* no test starts after it; 0 for no limit */
    uint64_t timeout_ms;
    bool fail_fast, no_shrink;
};

/*
 * Prints each failure as it comes, and progress on a terminal. `*interrupt` is the signal that
 * stopped it, or 0. Free the results either way.
 */
bool regress(const struct regression *regression, struct results *results, int *interrupt,
             struct error *error);

#endif
