/* The test plan in a page, with how each requirement stands. */
#ifndef REPORT_PLAN_TABLE_H
#define REPORT_PLAN_TABLE_H

#include "check/test_plan.h"

#include <stdio.h>

/* In order of gravity. */
enum requirement_state { REQUIREMENT_MET, REQUIREMENT_OPEN, REQUIREMENT_FAILED };

struct requirement_status {
    enum requirement_state state;
    char note[256]; /* why it is not met, as plain text */
};

/* `standings` has one for each requirement. */
void put_plan_table(FILE *out, const struct plan *plan, const struct requirement_status *statuses);

#endif
