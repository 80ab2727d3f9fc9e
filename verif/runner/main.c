/* GoogleTest's flags. */
#include "runner.h"
#include "test.h"

#include "base/evidence.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/process.h"
#include "base/units.h"
#include "test/random/rng.h"

#include <fnmatch.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

static uint64_t rank_of(const char *name, uint64_t seed)
{
    struct rng rng = {seed};
    while (*name)
        rng_mix(&rng, (uint8_t)*name++);
    return rng_next(&rng);
}

static uint64_t order_seed;

/* As GoogleTest does, it mixes the suites, and the tests within each. */
static int in_shuffled_order(const void *first, const void *second)
{
    const struct test *const a = first, *const b = second;
    const bool apart = strcmp(a->suite, b->suite) != 0;
    const uint64_t of_a = rank_of(apart ? a->suite : a->name, order_seed);
    const uint64_t of_b = rank_of(apart ? b->suite : b->name, order_seed);
    return (of_a > of_b) - (of_a < of_b);
}

enum { FILTER, OUTPUT, REPEAT, SHUFFLE, SEED, LIST, COLOR, FLAGS };
#define MAX_SEED 99999

/* Each may come from the environment, which a test that runs a test program must not pass on. */
static bool read_flags(int argc, char **argv, const char *flags[FLAGS])
{
    static const char *const variables[] = {"GTEST_FILTER", "GTEST_OUTPUT", "GTEST_REPEAT",
                                            "GTEST_SHUFFLE", "GTEST_RANDOM_SEED"};
    static const struct option options[] = {
        {"gtest_filter", required_argument, NULL, FILTER},
        {"gtest_output", required_argument, NULL, OUTPUT},
        {"gtest_repeat", required_argument, NULL, REPEAT},
        {"gtest_shuffle", optional_argument, NULL, SHUFFLE},
        {"gtest_random_seed", required_argument, NULL, SEED},
        {"gtest_list_tests", no_argument, NULL, LIST},
        {"gtest_color", required_argument, NULL, COLOR}, /* IDEs pass it; there is no colour */
        {0},
    };
    for (size_t i = 0; i < COUNT(variables); i++) {
        static char *kept[FLAGS];
        const char *const value = getenv(variables[i]);
        if (value && *value)
            flags[i] = kept[i] = format_text("%s", value);
        unsetenv(variables[i]);
    }
    for (int flag; (flag = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (flag >= FLAGS)
            return false;
        flags[flag] = optarg ? optarg : "1";
    }
    return optind == argc;
}

/* A folder gets a file that is named after the program, and replaces none. */
static char *xml_path(const char *output, const char *program)
{
    const char *const path = output[strlen("xml")] ? output + strlen("xml:") : "";
    if (!*path || path[strlen(path) - 1] != '/')
        return format_text("%s", *path ? path : "test_detail.xml");
    char *const stem = path_stem(program), *file = format_text("%s%s.xml", path, stem);
    for (unsigned number = 1; !access(file, F_OK); number++) {
        free(file);
        file = format_text("%s%s_%u.xml", path, stem, number);
    }
    free(stem);
    return file;
}

/* The file shows the last round, or the first that failed. A negative `rounds` has no end. */
static int run_rounds(long rounds, uint64_t seed, const char *xml)
{
    struct evidence evidence = {0};
    struct error error;
    for (long round = 1; rounds < 0 || round <= rounds; round++) {
        if (rounds != 1)
            printf("\nRepeating all tests (iteration %ld) . . .\n\n", round);
        if (seed) {
            order_seed = (seed + (uint64_t)round - 2) % MAX_SEED + 1;
            printf("Note: Randomizing tests' orders with a seed of %u .\n", (unsigned)order_seed);
            qsort(tests, count, sizeof *tests, in_shuffled_order);
        }
        run_all(tests, count);
        if (xml && !evidence.differences && !write_gtest_xml(xml, tests, count, &error))
            return error_print(&error);
        const struct tally sum = tally(tests, count);
        evidence.differences += sum.failures;
        evidence.compared[COMPARED_VALUES] += count - sum.skipped;
    }
    if (verdict_of(&evidence) == VERDICT_NOTHING_COMPARED)
        puts("No test ran, which is no pass.");
    return verdict_status(verdict_of(&evidence));
}

int main(int argc, char **argv)
{
    const char *flags[FLAGS] = {[FILTER] = "", [REPEAT] = "1", [SHUFFLE] = "0", [SEED] = "0"};
    struct error error;
    uint64_t seed;
    char *end;
    const bool known = read_flags(argc, argv, flags);
    const char *const output = flags[OUTPUT];
    const long rounds = strtol(flags[REPEAT], &end, 10);
    if (!known || *end || end == flags[REPEAT] ||
        !parse_number(flags[SEED], UINT32_MAX, &seed, &error) ||
        (output && strcmp(output, "xml") != 0 && strncmp(output, "xml:", strlen("xml:")) != 0)) {
        fputs("Flags: --gtest_filter=PATTERNS --gtest_list_tests --gtest_output=xml[:FILE|:DIR/]\n"
              "       --gtest_repeat=N --gtest_shuffle --gtest_random_seed=N\n",
              stderr);
        return EXIT_BAD_INPUT;
    }
    apply_filter(flags[FILTER]);
    if (flags[LIST]) {
        list_tests();
        return EXIT_AGREED;
    }

    char *const xml = output ? xml_path(output, argv[0]) : NULL;
    struct stat status;
    if (xml && !stat(xml, &status) && S_ISREG(status.st_mode))
        unlink(xml); /* or a run that is killed would leave an earlier one's */
    const bool shuffles = !strchr("0fF", *flags[SHUFFLE]);
    const int result = run_rounds(rounds, !shuffles ? 0 : seed ? seed : monotonic_ms() + 1, xml);
    free(xml);
    return result;
}
