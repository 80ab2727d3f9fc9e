#include "flows/conform/design/file_list.h"

#include "base/input.h"
#include "base/memory.h"

#include <ctype.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DEPTH 12

struct list {
    struct design *design;
    const char *folder; /* that paths start from; NULL for the working one */
    unsigned depth;
    bool in_comment;
    char option[32]; /* whose value is the next word */
};

static bool read_list(struct design *design, const char *path, bool relative, unsigned depth,
                      struct error *error);

static bool is_one_of(const char *word, const char *words)
{
    const size_t length = strlen(word);
    for (const char *at = words; length && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (!at[length] || at[length] == ' '))
            return true;
    return false;
}

/* $NAME, ${NAME} and $(NAME). Returns the end of it. */
static const char *put_variable(FILE *out, const char *text, struct error *error)
{
    const bool bracketed = text[1] == '{' || text[1] == '(';
    const char *const begin = text + 1 + bracketed, *end = begin;
    while (isalnum((unsigned char)*end) || *end == '_')
        end++;
    char *const name = format_text("%.*s", (int)(end - begin), begin);
    const char *const value = getenv(name);
    if (value)
        fputs(value, out);
    else
        error_set(error, "the environment has no variable '%s'", name);
    free(name);
    return value ? end + (bracketed && *end) : NULL;
}

/* The caller frees it. The shell has seen to the variables of the command line. */
static char *resolve(const struct list *list, const char *word, struct error *error)
{
    char *path;
    size_t size;
    FILE *const out = text_stream(&path, &size);
    while (word && *word)
        if (*word == '$' && list->depth)
            word = put_variable(out, word, error);
        else
            fputc(*word == '\\' && list->depth ? (word++, '/') : *word++, out);
    fclose(out);
    char *const whole = !word                          ? NULL
                        : list->folder && *path != '/' ? format_text("%s/%s", list->folder, path)
                                                       : format_text("%s", path);
    free(path);
    return whole;
}

static bool add_path(const struct list *list, const char *option, const char *word,
                     struct error *error)
{
    struct design *const design = list->design;
    char *const path = resolve(list, word, error);
    bool added = path != NULL;
    if (added && is_one_of(option, "-f -F")) {
        added = read_list(design, path, option[1] == 'F', list->depth + 1, error);
    } else if (added && is_one_of(option, "-y -I")) {
        text_list_add(&design->options, "-I%s", path);
    } else if (added) {
        text_list_add_once(*option ? &design->libraries : &design->files, path);
    }
    free(path);
    return added;
}

/* +incdir+A+B and +define+A+B=1. A + between quotes is part of a value. */
static bool add_pluses(const struct list *list, const char *option, const char *values,
                       struct error *error)
{
    bool added = true;
    while (added && *values) {
        size_t length = 0;
        for (bool quoted = false; values[length] && (quoted || values[length] != '+'); length++)
            quoted ^= values[length] == '"';
        char *const value = format_text("%.*s", (int)length, values);
        if (length && option[1] == 'D')
            text_list_add(&list->design->options, "-D%s", value);
        else if (length)
            added = add_path(list, option, value, error);
        free(value);
        values += length + (values[length] != '\0');
    }
    return added;
}

static bool take_value(struct list *list, const char *word, struct error *error)
{
    char option[sizeof list->option];
    memcpy(option, list->option, sizeof option);
    *list->option = '\0';
    if (is_one_of(option, "-f -F -v -y"))
        return add_path(list, option, word, error);
    if (is_one_of(option, "-top -top-module")) {
        text_list_add(&list->design->listed_tops, "%s", word);
    } else if (is_one_of(option, "-language -default-language")) {
        text_list_add(&list->design->options, "--default-language");
        text_list_add(&list->design->options, "%s", word);
    }
    return true;
}

static bool starts(const char *word, const char *prefix)
{
    return !strncmp(word, prefix, strlen(prefix));
}

/* How to build and what to warn of are dimsim's to say, so other options are dropped. */
static bool take_option(struct list *list, const char *word, struct error *error)
{
    static const char taken[] = "-f -F -v -y -top -top-module -language -default-language";
    static const char dropped[] = "-Mdir -prefix -o -j -CFLAGS -LDFLAGS -MAKEFLAGS -timescale "
                                  "-timescale-override -threads -x-assign "
                                  "-x-initial -unroll-count -unroll-stmts -output-split "
                                  "-trace-depth -error-limit -compiler -work";
    const char *const option = word + starts(word, "--");
    if (is_one_of(option, taken) || is_one_of(option, dropped))
        snprintf(list->option, sizeof list->option, "%s", option);
    if (is_one_of(option, taken) || starts(option, "-W") || !strcmp(option, "-sv"))
        return true;
    if (starts(word, "-I"))
        return add_path(list, "-I", word + 2, error);
    if (starts(word, "-G") || starts(word, "-pvalue+"))
        return design_set_parameter(list->design, word + (word[1] == 'G' ? 2 : strlen("-pvalue+")),
                                    error);
    if (starts(word, "-D") || starts(word, "-U") || starts(word, "+libext+"))
        text_list_add(&list->design->options, "%s", word);
    else if (list->depth)
        fprintf(stderr, "warning: %s in a file list is ignored\n", word);
    else
        return FAIL(error, "unknown option '%s'", word);
    return true;
}

static bool take_listed(struct list *list, const char *word, struct error *error)
{
    if (*list->option)
        return take_value(list, word, error);
    if (starts(word, "+incdir+") || starts(word, "+define+"))
        return add_pluses(list, word[1] == 'i' ? "-I" : "-D", word + strlen("+incdir+"), error);
    if (*word == '+' || (*word == '-' && list->depth))
        return take_option(list, word, error);
    return add_path(list, "", word, error);
}

/* Moves past spaces and comments. A // within a path is none. */
static char *skip_blanks(struct list *list, char *at)
{
    while (*at) {
        if (starts(at, list->in_comment ? "*/" : "/*")) {
            list->in_comment = !list->in_comment;
            at += 2;
        } else if (list->in_comment || isspace((unsigned char)*at) || !strcmp(at, "\\")) {
            at++;
        } else {
            return starts(at, "//") || *at == '#' ? at + strlen(at) : at;
        }
    }
    return at;
}

/* Quotes keep a word together. The ' of 8'hff is no quote, and a \ before a letter is Windows'. */
static bool read_line(void *context, char *line, struct error *error)
{
    struct list *const list = context;
    for (char *at = line; *(at = skip_blanks(list, at));) {
        char *const word = at, *end = at, quote = '\0';
        for (; *at && (quote || (!isspace((unsigned char)*at) && !starts(at, "/*"))); at++) {
            if (*at == '\\' && at[1] && strchr(" \"'\\", at[1]))
                *end++ = *++at;
            else if (*at == quote)
                quote = '\0';
            else if (!quote && (*at == '"' || (*at == '\'' && at == word)))
                quote = *at;
            else
                *end++ = *at;
        }
        if (quote)
            return FAIL(error, "a quote is not closed");
        char *const copy = format_text("%.*s", (int)(end - word), word);
        const bool taken = !*copy || take_listed(list, copy, error);
        free(copy);
        if (!taken)
            return false;
    }
    return true;
}

static bool read_list(struct design *design, const char *path, bool relative, unsigned depth,
                      struct error *error)
{
    if (depth > MAX_DEPTH)
        return FAIL(error, "%s includes itself", path);
    char *const scratch = format_text("%s", path);
    char *const folder = format_text("%s", dirname(scratch));
    struct list list = {design, relative ? folder : NULL, .depth = depth};
    const bool read = input_each_line(path, read_line, &list, error) &&
                      (!*list.option || FAIL(error, "%s: %s needs a value", path, list.option)) &&
                      (!list.in_comment || FAIL(error, "%s: a comment is not closed", path));
    free(folder);
    free(scratch);
    return read;
}

bool design_add_list(struct design *design, const char *path, bool relative, struct error *error)
{
    return read_list(design, path, relative, 1, error);
}

bool design_add_operand(struct design *design, const char *word, struct error *error)
{
    return take_listed(&(struct list){.design = design}, word, error);
}
