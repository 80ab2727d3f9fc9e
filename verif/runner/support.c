/* Files and programs for tests. */
#include "test.h"

#include "base/memory.h"
#include "base/paths.h"
#include "base/process.h"
#include "runner.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Holds on to `text`, so that the leak checker does not count it. */
static const char *keep(char *text)
{
    static char **kept;
    static size_t count, capacity;
    kept = reserve(kept, &capacity, count + 1, sizeof *kept);
    return kept[count++] = text;
}

const char *scratch_path(const char *name)
{
    return keep(format_text("%s/%s", getenv("TEST_TMPDIR"), name));
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    const char *const path = scratch_path(name);
    FILE *const file = fopen(path, "w");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *scratch_file(const char *name, const char *text)
{
    return scratch_bytes(name, text, strlen(text));
}

const char *file_text(const char *path)
{
    FILE *const file = fopen(path, "r");
    if (!file) {
        fail_msg("cannot read %s", path);
        return "";
    }
    char *text = NULL;
    size_t size = 0, capacity = 0;
    do {
        text = reserve(text, &capacity, size + BUFSIZ + 1, 1);
        size += fread(text + size, 1, BUFSIZ, file);
    } while (!feof(file) && !ferror(file));
    text[size] = '\0';
    fclose(file);
    return keep(text);
}

const char *built(const char *name)
{
    return keep(beside_program(name));
}

struct run run_program(const char *const argv[])
{
    const char *const out_path = scratch_path(".stdout"), *const err_path = scratch_path(".stderr");
    const int out = creat(out_path, 0600), err = creat(err_path, 0600);
    struct error error;
    pid_t pid;
    if (!process_start(argv, out, err, "that 'make setup' names for it", &pid, &error))
        fail_msg("%s", error.text);
    close(out);
    close(err);
    const int status = process_wait(pid);
    return (struct run){status, file_text(out_path), file_text(err_path)};
}

bool on_path(const char *program)
{
    return RUN("sh", "-c", "command -v \"$0\"", program).status == 0;
}

void needs(bool present, const char *package)
{
    const char *const strict = getenv("NO_SKIP");
    if (present)
        return;
    printf("it needs %s\n", package);
    exit(strict && *strict ? EXIT_FAILURE : EXIT_SKIPPED);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if (!strstr(text, part) != wanted)
        return;
    printf("expected %s\"%s\" in:\n%s\n", wanted ? "" : "no ", part, text);
    fflush(stdout);
    _fail(file, line);
}

void check_status(struct run run, int status, const char *file, int line)
{
    if (run.status == status)
        return;
    printf("exit status %d, expected %d\n%s%s", run.status, status, run.out, run.err);
    fflush(stdout);
    _fail(file, line);
}
