/* The test plan, functional coverage and code coverage, as parts of a page. */
#ifndef REPORT_COVERAGE_HTML_H
#define REPORT_COVERAGE_HTML_H

#include "check/coverage/code_coverage.h"
#include "check/coverage/cover_points.h"
#include "check/test_plan.h"

#include <stdio.h>

/* In order of gravity. */
enum requirement_state { REQUIREMENT_MET, REQUIREMENT_OPEN, REQUIREMENT_FAILED };

struct requirement_status {
    enum requirement_state state;
    char note[256]; /* why it is not met, as plain text */
};

/* plan_table.c: `statuses` has one for each requirement. */
void put_plan_table(FILE *out, const struct plan *plan, const struct requirement_status *statuses);
/* points_table.c: each family of points, and each point's hits on each chip */
void put_points_table(FILE *out, const struct hits *hits);
/* source_listing.c: each file's counts, and its source with the hits of each line */
void put_code(FILE *out, const struct code *code);

#endif
