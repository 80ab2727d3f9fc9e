#ifndef RUNNER_RUNNER_H
#define RUNNER_RUNNER_H

#include "base/error.h"

#include <stddef.h>

enum { EXIT_SKIPPED = 77 };

struct test {
    const char *suite, *name;
    void (*body)(void);
    bool failed, skipped;
    char *output; /* unless it passed */
    long ms;
};

/* Runs the test in a process of its own, so that a crash, hang or leak fails it alone. */
void test_isolate(struct test *test);

/* Runs each, and prints how it went. */
void run_all(struct test *tests, size_t count);

struct tally {
    size_t tests, suites, failures, skipped;
    long ms;
};

/* Tests of one suite are next to each other. */
struct tally tally(const struct test *tests, size_t count);
size_t suite_size(const struct test *tests, size_t count);
bool write_gtest_xml(const char *path, const struct test *tests, size_t count, struct error *error);

#endif
