#include "flows/conform/design/build_tool.h"

#include "base/memory.h"
#include "base/process.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct text_list tool_command(const char *variable, const char *usual)
{
    const char *const chosen = getenv(variable);
    struct text_list command = {0};
    text_list_split(&command, chosen && chosen[strspn(chosen, " \t")] ? chosen : usual);
    return command;
}

char *join_texts(const struct text_list *texts, const char *joint)
{
    char *joined;
    size_t size;
    FILE *const out = text_stream(&joined, &size);
    for (size_t i = 0; i < texts->count; i++)
        fprintf(out, "%s%s", i ? joint : "", texts->at[i]);
    fclose(out);
    return joined;
}

void add_once(struct text_list *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++)
        if (!strcmp(list->at[i], text))
            return;
    text_list_add(list, "%s", text);
}

bool tool_start(struct tool *tool, struct text_list *command, const char *package,
                struct error *error)
{
    tool->output = tmpfile();
    const bool started = tool->output
                             ? process_start((const char *const *)command->at, fileno(tool->output),
                                             fileno(tool->output), package, &tool->pid, error)
                             : FAIL(error, "no temporary file: %s", strerror(errno));
    if (!started && tool->output)
        fclose(tool->output);
    text_list_free(command);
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

char *tool_run(struct text_list *command, const char *package, struct error *error)
{
    struct tool tool;
    return tool_start(&tool, command, package, error) ? tool_finish(&tool, error) : NULL;
}
