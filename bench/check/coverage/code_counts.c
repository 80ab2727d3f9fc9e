/* Reads the counts that Verilator and gcov write. */
#include "check/coverage/code_coverage.h"

#include "base/input.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define VERILATOR_HEADER "# SystemC::Coverage-3"
#define GCOV_SOURCE      "Source:"
#define GCOV_RULE        "-----"
#define ADDRESS_PINS     "addr["

static bool starts_with(const char *text, const char *start)
{
    return !strncmp(text, start, strlen(start));
}

/*
 * Verilator counts changes, and a constant 1 makes one as a test starts. So a toggle here is two
 * changes in one test, but for the address pins, which stay as they are throughout. Later releases
 * count SIGNAL:0->1 and SIGNAL:1->0 apart, and the second change is then a fall.
 */
static uint64_t count_toggles(char *signal, uint64_t changes)
{
    const bool is_address = starts_with(signal, ADDRESS_PINS);
    char *const direction = strchr(signal, ':');
    if (!direction)
        return is_address ? changes : changes / 2;
    const bool falls = !strcmp(direction, ":1->0");
    *direction = '\0';
    return is_address || falls ? changes : 0;
}

/* C '\1f\2FILE\1l\2LINE...' COUNT */
static bool read_verilator_line(struct code *code, char *line, struct error *error)
{
    char *const end = strrchr(line, '\'');
    if (!starts_with(line, "C '") || end < line + strlen("C '"))
        return FAIL(error, "this is not a cover point of Verilator's");
    *end = '\0';
    struct code_point point = {.lines = "", .hits = strtoull(end + 1, NULL, 10)};
    const char *path = "", *page = "";
    char *name = end;
    for (char *rest = line; rest;) {
        char *value = strsep(&rest, "\1");
        const char *const key = strsep(&value, "\2");
        if (!value)
            continue;
        if (!strcmp(key, "f"))
            path = value;
        else if (!strcmp(key, "l"))
            point.line = strtoul(value, NULL, 10);
        else if (!strcmp(key, "n"))
            point.column = strtoul(value, NULL, 10);
        else if (!strcmp(key, "o"))
            name = value;
        else if (!strcmp(key, "S"))
            point.lines = value;
        else if (!strcmp(key, "page"))
            page = value;
    }
    point.name = name;
    if (starts_with(page, "v_toggle/")) {
        point.metric = RTL_TOGGLE;
        point.hits = count_toggles(name, point.hits);
    } else if (starts_with(page, "v_branch/")) {
        point.metric = RTL_BRANCH;
    } else if (!starts_with(page, "v_line/")) {
        return FAIL(error, "unknown kind of cover point '%.40s'", page);
    }
    return code_add(code, path, &point, error);
}

struct reader {
    struct code *code;
    bool of_verilator;
    char *path;   /* of the source that gcov is at */
    bool in_copy; /* of an inline function, whose counts have been given in sum already */
};

/* COUNT:LINE:TEXT. The count is "-" if there is no code, and "#####" if it never ran. */
static bool read_gcov_line(struct reader *gcov, char *line, struct error *error)
{
    const char *const count = strsep(&line, ":");
    char *const number = strsep(&line, ":");
    /* A copy stands between rules, under its function's name. */
    if (!line && (starts_with(count, GCOV_RULE) || (number && !*number))) {
        gcov->in_copy = number != NULL;
        return true;
    }
    if (!line)
        return FAIL(error, "this is neither gcov's text nor Verilator's");
    const struct code_point point = {
        .metric = MODEL_LINE,
        .line = strtoul(number, NULL, 10),
        .name = "",
        .lines = number,
        .hits = strtoull(count, NULL, 10),
    };
    if (!point.line && starts_with(line, GCOV_SOURCE)) {
        free(gcov->path);
        gcov->path = format_text("%s", line + strlen(GCOV_SOURCE));
    }
    return gcov->in_copy || strchr(count, '-') || code_add(gcov->code, gcov->path, &point, error);
}

static bool read_line(void *context, char *line, struct error *error)
{
    struct reader *const reader = context;
    if (!strcmp(line, VERILATOR_HEADER))
        return reader->of_verilator = true;
    return reader->of_verilator ? read_verilator_line(reader->code, line, error)
                                : read_gcov_line(reader, line, error);
}

bool code_read_counts(struct code *code, const char *path, struct error *error)
{
    struct reader reader = {.code = code, .path = format_text("(no source)")};
    const bool good = input_each_line(path, read_line, &reader, error);
    free(reader.path);
    return good;
}
