#include "check/test_plan.h"

#include "base/input.h"
#include "base/keywords.h"
#include "base/memory.h"
#include "base/paths.h"
#include "sim/chip.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct reader {
    struct plan *plan;
    size_t capacity;
    struct requirement next; /* holds the topic and its sections */
    struct requirement *open;
    bool versioned;
    struct error *error;
};

static void add_name(struct names *names, const char *name)
{
    names->at = reserve(names->at, &names->capacity, names->count + 1, sizeof *names->at);
    names->at[names->count++] = name;
}

/* "pca9531,pca9532" gives a bit for each. */
static bool parse_kinds(char *list, unsigned *kinds, struct error *error)
{
    for (*kinds = 0; list;) {
        struct chip_list chip = {0};
        if (!chip_list_add(&chip, strsep(&list, ","), error))
            return false;
        *kinds |= 1u << chip.at[0].kind;
    }
    return true;
}

static bool read_section(struct reader *reader, char *rest)
{
    unsigned kinds;
    if (!parse_kinds(take_word(&rest), &kinds, reader->error))
        return false;
    for (unsigned kind = 0; kind < DIMMER_KINDS; kind++)
        if (kinds >> kind & 1)
            reader->next.sections[kind] = rest;
    return *rest || FAIL(reader->error, "the section has no name");
}

static bool read_only(struct reader *reader, char *rest)
{
    unsigned kinds;
    if (!parse_kinds(take_word(&rest), &kinds, reader->error))
        return false;
    for (unsigned kind = 0; kind < DIMMER_KINDS; kind++) {
        if (!(kinds >> kind & 1))
            reader->open->sections[kind] = NULL;
        else if (!reader->open->sections[kind])
            return FAIL(reader->error, "the topic has no section for the %s",
                        dimmer_info(kind)->name);
    }
    return !*rest || FAIL(reader->error, "join the chips with commas, and no spaces");
}

static bool read_requirement(struct reader *reader, char *rest, bool choice)
{
    struct plan *const plan = reader->plan;
    struct requirement requirement = reader->next;
    requirement.id = take_word(&rest);
    requirement.text = rest;
    requirement.choice = choice;
    bool placed = false;
    for (unsigned kind = 0; kind < DIMMER_KINDS; kind++)
        placed |= requirement.sections[kind] != NULL;
    if (!requirement.topic || !placed)
        return FAIL(reader->error, "a topic and a section must come first");
    if (!*rest)
        return FAIL(reader->error, "a requirement needs an id and a sentence");
    for (size_t i = 0; i < plan->count; i++)
        if (!strcmp(plan->requirements[i].id, requirement.id))
            return FAIL(reader->error, "there is a requirement '%.40s' already", requirement.id);
    plan->requirements =
        reserve(plan->requirements, &reader->capacity, plan->count + 1, sizeof requirement);
    reader->open = &plan->requirements[plan->count++];
    *reader->open = requirement;
    return true;
}

static bool read_detail(struct reader *reader, const char *keyword, char *rest)
{
    const bool only = !strcasecmp(keyword, "only"), cover = !strcasecmp(keyword, "cover");
    if (!only && !cover && strcasecmp(keyword, "scenarios") != 0)
        return FAIL(reader->error, "unknown keyword '%.40s'", keyword);
    if (!reader->open)
        return FAIL(reader->error, "'%s' must follow a requirement", keyword);
    if (only)
        return read_only(reader, rest);
    while (*rest)
        add_name(cover ? &reader->open->points : &reader->open->scenarios, take_word(&rest));
    return true;
}

static bool read_line(struct reader *reader, const char *line)
{
    char *rest = format_text("%s", line);
    add_name(&reader->plan->lines, rest);
    const char *const keyword = take_keyword(&rest);
    if (!keyword)
        return true;
    if (!reader->versioned) {
        reader->versioned = !strcasecmp(keyword, "plan") && !strcmp(rest, "1");
        return reader->versioned || FAIL(reader->error, "a test plan starts with 'plan 1'");
    }
    if (!strcasecmp(keyword, "topic")) {
        reader->next = (struct requirement){.topic = rest};
        reader->open = NULL;
        return true;
    }
    if (!strcasecmp(keyword, "section"))
        return read_section(reader, rest);
    if (!strcasecmp(keyword, "require") || !strcasecmp(keyword, "choice"))
        return read_requirement(reader, rest, !strcasecmp(keyword, "choice"));
    return read_detail(reader, keyword, rest);
}

static bool read_file(struct plan *plan, const char *path, struct error *error)
{
    struct reader reader = {.plan = plan, .error = error};
    struct input *const input = input_open(path, error);
    bool good = input != NULL;
    for (char *line; good && (good = input_line(input, &line, error)) && line;) {
        reader.next.line = input_line_number(input);
        if (!(good = read_line(&reader, line)))
            error_locate(error, path, input_line_number(input));
    }
    input_close(input);
    return good && (plan->count || FAIL(error, "%s: the plan has no requirement", path));
}

bool plan_load(struct plan *plan, const char *path, struct error *error)
{
    *plan = (struct plan){0};
    char *const found = path ? format_text("%s", path) : data_path(PLAN_FILE, error);
    const bool good = found && read_file(plan, found, error);
    free(found);
    if (!good)
        plan_free(plan);
    return good;
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        free(plan->requirements[i].scenarios.at);
        free(plan->requirements[i].points.at);
    }
    for (size_t i = 0; i < plan->lines.count; i++)
        free((void *)plan->lines.at[i]);
    free(plan->lines.at);
    free(plan->requirements);
    *plan = (struct plan){0};
}
