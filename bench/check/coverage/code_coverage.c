#include "check/coverage/code_coverage.h"

#include "base/input.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

const char *const metric_titles[METRICS] = {"RTL lines", "RTL branches", "RTL toggles",
                                            "Model lines"};

const char *texts_add(struct texts *texts, const char *text)
{
    texts->at = reserve(texts->at, &texts->capacity, texts->count + 1, sizeof *texts->at);
    return texts->at[texts->count++] = format_text("%s", text);
}

static void texts_free(struct texts *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        free(texts->at[i]);
    free(texts->at);
}

static bool read_lines(struct texts *lines, const char *path, struct error *error)
{
    struct input *const input = input_open(path, error);
    bool good = input != NULL;
    for (char *line; good && (good = input_line(input, &line, error)) && line;)
        texts_add(lines, line);
    input_close(input);
    return good;
}

static struct source_file *find_source(struct code *code, const char *path, struct error *error)
{
    size_t at = 0;
    while (at < code->count && strcmp(code->sources[at].path, path) < 0)
        at++;
    if (at < code->count && !strcmp(code->sources[at].path, path))
        return &code->sources[at];
    code->sources = reserve(code->sources, &code->capacity, code->count + 1, sizeof *code->sources);
    struct source_file *const source = &code->sources[at];
    memmove(source + 1, source, (code->count++ - at) * sizeof *source);
    *source = (struct source_file){.path = format_text("%s", path)};
    return read_lines(&source->lines, path, error) ? source : NULL;
}

static int compare_points(const struct code_point *a, const struct code_point *b)
{
    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    return a->metric != b->metric ? (int)a->metric - (int)b->metric : strverscmp(a->name, b->name);
}

bool code_add(struct code *code, const char *path, const struct code_point *point,
              struct error *error)
{
    struct source_file *const source = find_source(code, path, error);
    if (!source)
        return false;
    if (!point->line || point->line > source->lines.count)
        return FAIL(error, "%s has no line %lu", path, point->line);
    size_t at = 0;
    while (at < source->count && compare_points(&source->points[at], point) < 0)
        at++;
    if (at < source->count && !compare_points(&source->points[at], point)) {
        source->points[at].hits += point->hits;
        return true;
    }
    source->points = reserve(source->points, &source->capacity, source->count + 1, sizeof *point);
    struct code_point *const added = &source->points[at];
    memmove(added + 1, added, (source->count++ - at) * sizeof *added);
    *added = *point;
    added->name = format_text("%s", point->name);
    added->lines = format_text("%s", point->lines);
    return true;
}

void code_free(struct code *code)
{
    for (size_t i = 0; i < code->count; i++) {
        struct source_file *const source = &code->sources[i];
        for (size_t point = 0; point < source->count; point++) {
            free(source->points[point].name);
            free(source->points[point].lines);
        }
        free(source->points);
        free(source->path);
        texts_free(&source->lines);
    }
    free(code->sources);
    texts_free(&code->reasons);
    *code = (struct code){0};
}

struct code_tally code_tally(const struct code *code, enum metric metric,
                             const struct source_file *source)
{
    struct code_tally tally = {0};
    for (size_t i = 0; i < code->count; i++) {
        const struct source_file *const each = &code->sources[i];
        for (size_t at = 0; (!source || source == each) && at < each->count; at++) {
            const struct code_point *const point = &each->points[at];
            if (point->metric != metric)
                continue;
            tally.hit += point->hits != 0;
            ++*(point->waived ? &tally.waived : &tally.due);
        }
    }
    return tally;
}

static bool runs_line(const struct code_point *point, unsigned long line)
{
    for (char *at = point->lines; *at; at += *at != '\0') {
        const unsigned long first = strtoul(at, &at, 10);
        const unsigned long last = *at == '-' ? strtoul(at + 1, &at, 10) : first;
        if (line >= first && line <= last)
            return true;
    }
    return false;
}

bool line_hits(const struct source_file *source, unsigned long line, bool toggles, uint64_t *hits)
{
    bool found = false;
    for (size_t i = 0; i < source->count; i++) {
        const struct code_point *const point = &source->points[i];
        const bool toggles_here = point->metric == RTL_TOGGLE && point->line == line;
        if (point->waived || !(toggles ? toggles_here : runs_line(point, line)))
            continue;
        if (!found || point->hits < *hits)
            *hits = point->hits;
        found = true;
    }
    return found;
}
