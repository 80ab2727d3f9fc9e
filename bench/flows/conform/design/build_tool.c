#include "flows/conform/design/build_tool.h"

#include "base/memory.h"
#include "base/process.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void arguments_add(struct arguments *arguments, const char *format, ...)
{
    arguments->at =
        reserve(arguments->at, &arguments->capacity, arguments->count + 2, sizeof *arguments->at);
    va_list values;
    va_start(values, format);
    if (vasprintf(&arguments->at[arguments->count++], format, values) < 0)
        abort();
    va_end(values);
    arguments->at[arguments->count] = NULL;
}

void arguments_split(struct arguments *arguments, const char *words)
{
    for (int length; (length = (int)strcspn(words += strspn(words, " "), " ")); words += length)
        arguments_add(arguments, "%.*s", length, words);
}

void arguments_append(struct arguments *arguments, const struct arguments *more)
{
    for (size_t i = 0; i < more->count; i++)
        arguments_add(arguments, "%s", more->at[i]);
}

void arguments_free(struct arguments *arguments)
{
    for (size_t i = 0; i < arguments->count; i++)
        free(arguments->at[i]);
    free(arguments->at);
    *arguments = (struct arguments){0};
}

bool tool_start(struct tool *tool, struct arguments *command, const char *package,
                struct error *error)
{
    tool->output = tmpfile();
    const bool started = tool->output
                             ? process_start((const char *const *)command->at, fileno(tool->output),
                                             fileno(tool->output), package, &tool->pid, error)
                             : FAIL(error, "no temporary file: %s", strerror(errno));
    if (!started && tool->output)
        fclose(tool->output);
    arguments_free(command);
    return started;
}

char *tool_finish(struct tool *tool, struct error *error)
{
    const int status = process_wait(tool->pid);
    char *text = NULL;
    size_t capacity = 0;
    rewind(tool->output);
    ssize_t size = getdelim(&text, &capacity, '\0', tool->output);
    fclose(tool->output);
    while (size > 0 && text[size - 1] == '\n')
        size--;
    char *const said = format_text("%.*s", size > 0 ? (int)size : 0, size > 0 ? text : "");
    free(text);
    if (!status)
        return said;
    error_set(error, "the design does not build:\n%s", said);
    free(said);
    return NULL;
}

char *tool_run(struct arguments *command, const char *package, struct error *error)
{
    struct tool tool;
    return tool_start(&tool, command, package, error) ? tool_finish(&tool, error) : NULL;
}
