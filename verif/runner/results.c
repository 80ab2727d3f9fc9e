#include "runner.h"

#include "base/escape.h"
#include "base/output.h"

#include <string.h>

size_t suite_size(const struct test *tests, size_t count)
{
    size_t size = 1;
    while (size < count && !strcmp(tests[size].suite, tests->suite))
        size++;
    return size;
}

struct tally tally(const struct test *tests, size_t count)
{
    struct tally sum = {.tests = count};
    for (size_t i = 0; i < count; i++) {
        sum.suites += !i || strcmp(tests[i].suite, tests[i - 1].suite) != 0;
        sum.failures += tests[i].failed;
        sum.skipped += tests[i].skipped;
        sum.ms += tests[i].ms;
    }
    return sum;
}

static void put_group(FILE *out, const char *tag, const char *name, struct tally sum)
{
    fprintf(
        out,
        "%s name=\"%s\" tests=\"%zu\" failures=\"%zu\" disabled=\"0\" skipped=\"%zu\" errors=\"0\" "
        "time=\"%.3f\">\n",
        tag, name, sum.tests, sum.failures, sum.skipped, (double)sum.ms / 1000);
}

static void put_case(FILE *out, const struct test *test)
{
    const char *const tag = test->failed ? "failure" : "skipped";
    fprintf(out,
            "    <testcase name=\"%s\" status=\"run\" result=\"%s\" time=\"%.3f\" "
            "classname=\"%s\"%s>\n",
            test->name, test->skipped ? "skipped" : "completed", (double)test->ms / 1000,
            test->suite, test->output ? "" : " /");
    if (!test->output)
        return;
    fprintf(out, "      <%s message=\"", tag);
    put_markup(out, test->output);
    fputs(test->failed ? "\" type=\"\">" : "\">", out);
    put_markup(out, test->output);
    fprintf(out, "</%s>\n    </testcase>\n", tag);
}

bool write_gtest_xml(const char *path, const struct test *tests, size_t count, struct error *error)
{
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    FILE *const out = output.file;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    put_group(out, "<testsuites", "AllTests", tally(tests, count));
    for (size_t first = 0, size; first < count; first += size) {
        size = suite_size(tests + first, count - first);
        put_group(out, "  <testsuite", tests[first].suite, tally(tests + first, size));
        for (size_t i = first; i < first + size; i++)
            put_case(out, &tests[i]);
        fputs("  </testsuite>\n", out);
    }
    fputs("</testsuites>\n", out);
    return output_commit(&output, error);
}
