/* Runs tests, with GoogleTest's console lines. */
#include "runner.h"

#include <stdio.h>
#include <stdlib.h>

static const char *plural(size_t number)
{
    return number == 1 ? "" : "s";
}

static void run_suite(struct test *suite, size_t size)
{
    printf("[----------] %zu test%s from %s\n", size, plural(size), suite->suite);
    for (struct test *test = suite; test < suite + size; test++) {
        printf("[ RUN      ] %s.%s\n", test->suite, test->name);
        free(test->output);
        test_isolate(test);
        printf("%s[%s] %s.%s (%ld ms)\n", test->output ? test->output : "",
               test->failed    ? "  FAILED  "
               : test->skipped ? "  SKIPPED "
                               : "       OK ",
               test->suite, test->name, test->ms);
    }
    printf("[----------] %zu test%s from %s (%ld ms total)\n\n", size, plural(size), suite->suite,
           tally(suite, size).ms);
}

void run_all(struct test *tests, size_t count)
{
    const size_t suites = tally(tests, count).suites;
    printf("[==========] Running %zu test%s from %zu test suite%s.\n", count, plural(count), suites,
           plural(suites));
    puts("[----------] Global test environment set-up.");
    for (size_t first = 0, size; first < count; first += size) {
        size = suite_size(tests + first, count - first);
        run_suite(tests + first, size);
    }
    const struct tally sum = tally(tests, count);
    puts("[----------] Global test environment tear-down");
    printf("[==========] %zu test%s from %zu test suite%s ran. (%ld ms total)\n", count,
           plural(count), suites, plural(suites), sum.ms);
    const size_t passed = count - sum.failures - sum.skipped;
    printf("[  PASSED  ] %zu test%s.\n", passed, plural(passed));
    if (sum.skipped)
        printf("[  SKIPPED ] %zu test%s, listed below:\n", sum.skipped, plural(sum.skipped));
    for (size_t i = 0; i < count; i++)
        if (tests[i].skipped)
            printf("[  SKIPPED ] %s.%s: %s", tests[i].suite, tests[i].name, tests[i].output);
    if (!sum.failures)
        return;
    printf("[  FAILED  ] %zu test%s, listed below:\n", sum.failures, plural(sum.failures));
    for (size_t i = 0; i < count; i++)
        if (tests[i].failed)
            printf("[  FAILED  ] %s.%s\n", tests[i].suite, tests[i].name);
    printf("\n%2zu FAILED TEST%s\n", sum.failures, sum.failures == 1 ? "" : "S");
}
