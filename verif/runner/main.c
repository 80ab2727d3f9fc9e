/* GoogleTest's flags and console lines. */
#include "runner.h"
#include "test.h"

#include "base/memory.h"

#include <fnmatch.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct test *tests;
static size_t count, capacity;

void test_register(const char *suite, const char *name, void (*body)(void))
{
    tests = reserve(tests, &capacity, count + 1, sizeof *tests);
    size_t place = 0;
    while (place < count && strcmp(tests[place].suite, suite) <= 0)
        place++;
    memmove(tests + place + 1, tests + place, (count++ - place) * sizeof *tests);
    tests[place] = (struct test){.suite = suite, .name = name, .body = body};
}

static bool matches_any(const char *patterns, size_t length, const struct test *test)
{
    char *const copy = format_text("%.*s", (int)length, patterns), *rest = copy;
    char *const name = format_text("%s.%s", test->suite, test->name);
    bool found = false;
    while (rest && !found)
        found = !fnmatch(strsep(&rest, ":"), name, 0);
    free(name);
    free(copy);
    return found;
}

/* POSITIVE[:POSITIVE...][-NEGATIVE[:NEGATIVE...]] */
static void apply_filter(const char *filter)
{
    const size_t positive = strcspn(filter, "-");
    const char *const negative = filter + positive + (filter[positive] == '-');
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if ((!positive || matches_any(filter, positive, &tests[i])) &&
            !matches_any(negative, strlen(negative), &tests[i]))
            tests[kept++] = tests[i];
    count = kept;
}

static void list_tests(void)
{
    for (size_t i = 0; i < count; i++) {
        if (!i || strcmp(tests[i].suite, tests[i - 1].suite) != 0)
            printf("%s.\n", tests[i].suite);
        printf("  %s\n", tests[i].name);
    }
}

static const char *plural(size_t number)
{
    return number == 1 ? "" : "s";
}

static void run_suite(struct test *suite, size_t size)
{
    printf("[----------] %zu test%s from %s\n", size, plural(size), suite->suite);
    for (struct test *test = suite; test < suite + size; test++) {
        printf("[ RUN      ] %s.%s\n", test->suite, test->name);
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

static bool run_all(void)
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
        return true;
    printf("[  FAILED  ] %zu test%s, listed below:\n", sum.failures, plural(sum.failures));
    for (size_t i = 0; i < count; i++)
        if (tests[i].failed)
            printf("[  FAILED  ] %s.%s\n", tests[i].suite, tests[i].name);
    printf("\n%2zu FAILED TEST%s\n", sum.failures, sum.failures == 1 ? "" : "S");
    return false;
}

static int usage(void)
{
    fputs("Flags: --gtest_filter=PATTERNS --gtest_list_tests --gtest_output=xml[:FILE]\n", stderr);
    return EXIT_BAD_INPUT;
}

int main(int argc, char **argv)
{
    static const struct option options[] = {
        {"gtest_filter", required_argument, NULL, 'f'},
        {"gtest_list_tests", no_argument, NULL, 'l'},
        {"gtest_output", required_argument, NULL, 'o'},
        {"gtest_color", required_argument, NULL, 'c'}, /* IDEs pass it; there is no colour */
        {0},
    };
    const char *filter = getenv("GTEST_FILTER"), *output = getenv("GTEST_OUTPUT");
    bool list = false;
    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (option == '?')
            return usage();
        filter = option == 'f' ? optarg : filter;
        output = option == 'o' ? optarg : output;
        list |= option == 'l';
    }
    if (output && !strcmp(output, "xml"))
        output = "xml:test_detail.xml";
    if (optind < argc || (output && strncmp(output, "xml:", strlen("xml:")) != 0))
        return usage();
    /* A test that runs a test program must not pass these on. */
    unsetenv("GTEST_FILTER");
    unsetenv("GTEST_OUTPUT");

    apply_filter(filter ? filter : "");
    if (list) {
        list_tests();
        return EXIT_AGREED;
    }
    const bool passed = run_all();
    struct error error;
    if (output && !write_gtest_xml(output + strlen("xml:"), tests, count, &error))
        return error_print(&error);
    return passed ? EXIT_AGREED : EXIT_DIFFERS;
}
