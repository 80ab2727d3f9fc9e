/* Reads verif/coverage/waivers.txt, which explains its format. */
#include "check/coverage/code_coverage.h"

#include "base/input.h"
#include "base/keywords.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct waiver {
    const char *path;
    enum { WAIVES_TOGGLE, WAIVES_LINE, WAIVES_BRANCH } kind;
    const char *name; /* of a signal, or of a branch */
    const char *text; /* of a line */
};

/* "a" names all of a's bits, "a[3]" one, and "a[7:5]" three. */
static bool names_bit(const char *range, const char *bit)
{
    const size_t length = strcspn(range, "[");
    if (length != strcspn(bit, "[") || strncmp(range, bit, length) != 0)
        return false;
    if (!range[length] || !bit[length])
        return !range[length];
    char *end;
    const unsigned long index = strtoul(bit + length + 1, NULL, 10);
    const unsigned long high = strtoul(range + length + 1, &end, 10);
    return index <= high && index >= (*end == ':' ? strtoul(end + 1, NULL, 10) : high);
}

static bool names_point(const struct waiver *waiver, const struct source_file *source,
                        const struct code_point *point)
{
    if (waiver->kind == WAIVES_TOGGLE)
        return point->metric == RTL_TOGGLE && names_bit(waiver->name, point->name);
    if (!strstr(source->lines.at[point->line - 1], waiver->text))
        return false;
    if (waiver->kind == WAIVES_BRANCH)
        return point->metric == RTL_BRANCH && !strcasecmp(waiver->name, point->name);
    return point->metric == RTL_LINE || point->metric == MODEL_LINE;
}

static bool apply(struct code *code, const struct waiver *waiver, struct error *error)
{
    bool used = false;
    if (!code->reasons.count)
        return FAIL(error, "a waiver needs a 'because' line before it");
    for (size_t i = 0; i < code->count; i++) {
        struct source_file *const source = &code->sources[i];
        for (size_t at = 0; !strcmp(source->path, waiver->path) && at < source->count; at++) {
            struct code_point *const point = &source->points[at];
            if (!names_point(waiver, source, point))
                continue;
            if (point->hits)
                return FAIL(error, "the waiver is stale: %s:%lu %s was hit", source->path,
                            point->line, point->name);
            point->waived = code->reasons.at[code->reasons.count - 1];
            used = true;
        }
    }
    return used || FAIL(error, "the waiver is stale: %s has no such point", waiver->path);
}

static bool read_line(struct code *code, const char *keyword, char *rest, struct error *error)
{
    if (!strcasecmp(keyword, "because"))
        return *texts_add(&code->reasons, rest) || FAIL(error, "the reason is missing");
    struct waiver waiver = {.path = take_word(&rest)};
    if (!strcasecmp(keyword, "line"))
        waiver.kind = WAIVES_LINE;
    else if (!strcasecmp(keyword, "branch"))
        waiver.kind = WAIVES_BRANCH;
    else if (strcasecmp(keyword, "toggle") != 0)
        return FAIL(error, "unknown keyword '%.40s'", keyword);
    waiver.name = waiver.kind == WAIVES_LINE ? "" : take_word(&rest);
    waiver.text = rest;
    if (!*(waiver.kind == WAIVES_TOGGLE ? waiver.name : waiver.text))
        return FAIL(error, "the waiver does not say what it waives");
    bool good = apply(code, &waiver, error);
    while (good && waiver.kind == WAIVES_TOGGLE && *(waiver.name = take_word(&rest)))
        good = apply(code, &waiver, error);
    return good;
}

bool code_waive(struct code *code, const char *path, struct error *error)
{
    struct input *const input = input_open(path, error);
    bool good = input != NULL, versioned = false;
    for (char *line; good && (good = input_line(input, &line, error)) && line;) {
        const char *const keyword = take_keyword(&line);
        if (!keyword)
            continue;
        if (versioned)
            good = read_line(code, keyword, line, error);
        else
            good = versioned = (!strcasecmp(keyword, "waivers") && !strcmp(line, "1")) ||
                               FAIL(error, "a file of waivers starts with 'waivers 1'");
        if (!good)
            error_locate(error, path, input_line_number(input));
    }
    input_close(input);
    return good;
}
