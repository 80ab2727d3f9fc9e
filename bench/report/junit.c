#include "report/junit.h"

#include "base/escape.h"

static void put_attribute(FILE *out, const char *name, const char *value)
{
    fprintf(out, " %s=\"", name);
    put_markup(out, value);
    fputc('"', out);
}

static void put_case(FILE *out, const struct junit_case *test)
{
    static const char *const tags[] = {
        [JUNIT_FAILED] = "failure", [JUNIT_ERROR] = "error", [JUNIT_SKIPPED] = "skipped"};
    fputs("    <testcase", out);
    put_attribute(out, "classname", test->group);
    put_attribute(out, "name", test->name);
    fprintf(out, " time=\"%.3f\"", test->seconds);
    if (test->state == JUNIT_PASSED) {
        fputs("/>\n", out);
        return;
    }
    fprintf(out, ">\n      <%s", tags[test->state]);
    put_attribute(out, "message", test->message);
    fputc('>', out);
    put_markup(out, test->details ? test->details : test->message);
    fprintf(out, "</%s>\n    </testcase>\n", tags[test->state]);
}

void junit_write(FILE *out, const struct junit_suite *suite)
{
    const struct junit_case *const cases = suite->cases;
    const size_t count = suite->count;
    size_t in_state[JUNIT_STATES] = {0};
    double seconds = 0;
    for (size_t i = 0; i < count; i++) {
        in_state[cases[i].state]++;
        seconds += cases[i].seconds;
    }
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite", out);
    put_attribute(out, "name", suite->name);
    fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" time=\"%.3f\">\n",
            count, in_state[JUNIT_FAILED], in_state[JUNIT_ERROR], in_state[JUNIT_SKIPPED], seconds);
    for (size_t i = 0; i < count; i++)
        put_case(out, &cases[i]);
    fputs("  </testsuite>\n</testsuites>\n", out);
}
