/* Results as JUnit XML, which CI servers show. */
#ifndef REPORT_JUNIT_H
#define REPORT_JUNIT_H

#include <stdio.h>

enum junit_state { JUNIT_PASSED, JUNIT_FAILED, JUNIT_ERROR, JUNIT_SKIPPED, JUNIT_STATES };

/* The texts may hold anything. */
struct junit_case {
    const char *group, *name;
    enum junit_state state;
    const char *message; /* one line, unless it passed */
    const char *details; /* may be NULL */
    double seconds;
};

struct junit_suite {
    const char *name;
    const struct junit_case *cases;
    size_t count;
};

void junit_write(FILE *out, const struct junit_suite *suite);

#endif
