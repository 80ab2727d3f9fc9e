#include "runner.h"
#include "test.h"

#include "base/output.h"
#include "base/process.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TIME_LIMIT_S 600

static void call_body(void **state)
{
    const struct test *const test = *state;
    test->body();
}

static _Noreturn void run_child(struct test *test, const char *folder, FILE *log)
{
    dup2(fileno(log), STDOUT_FILENO);
    dup2(fileno(log), STDERR_FILENO);
    setenv("TEST_TMPDIR", folder, 1);
    alarm(TIME_LIMIT_S);
    const struct CMUnitTest one[] = {{test->name, call_body, NULL, NULL, test}};
    exit(cmocka_run_group_tests(one, NULL, NULL) != 0);
}

/* What the test printed, without CMocka's progress lines, which would pass for the runner's. */
static char *read_output(FILE *log, int status)
{
    char *output, *line = NULL;
    size_t size, capacity = 0;
    FILE *const out = open_memstream(&output, &size);
    rewind(log);
    while (getline(&line, &capacity, log) > 0) {
        const char *text = line;
        while (*text == '[' && strstr(text, "] --- "))
            text = strstr(text, "] --- ") + strlen("] --- ");
        if (*text != '[' && *text != '\n' && !strstr(text, "FAILED TEST(S)"))
            fputs(text, out);
    }
    if (status > 128)
        fprintf(out, "the test ended with: %s\n", strsignal(status - 128));
    fclose(out);
    free(line);
    return output;
}

void test_isolate(struct test *test)
{
    const char *const temporary = getenv("TMPDIR");
    char folder[FILENAME_MAX];
    snprintf(folder, sizeof folder, "%s/dimsim-test-XXXXXX", temporary ? temporary : "/tmp");
    FILE *const log = tmpfile();
    const uint64_t began = monotonic_ms();
    fflush(stdout);
    const pid_t pid = log && mkdtemp(folder) ? fork() : -1;
    if (pid < 0) {
        perror("cannot start a test");
        exit(EXIT_BAD_INPUT);
    }
    if (!pid)
        run_child(test, folder, log);
    const int status = process_wait(pid);
    test->ms = (long)(monotonic_ms() - began);
    test->skipped = status == EXIT_SKIPPED;
    test->failed = status && !test->skipped;
    test->output = status ? read_output(log, status) : NULL;
    fclose(log);
    remove_folder(folder);
}
