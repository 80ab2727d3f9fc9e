#include "flows/conform/design/build_tool.h"

#include "base/memory.h"
#include "base/output.h"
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

static bool start(struct tool *tool, struct text_list *command, FILE *product, const char *package,
                  struct error *error)
{
    tool->output = tmpfile();
    const bool started = tool->output
                             ? process_start((const char *const *)command->at,
                                             fileno(product ? product : tool->output),
                                             fileno(tool->output), package, &tool->pid, error)
                             : FAIL(error, "no temporary file: %s", strerror(errno));
    if (!started && tool->output)
        fclose(tool->output);
    text_list_free(command);
    return started;
}

bool tool_start(struct tool *tool, struct text_list *command, const char *package,
                struct error *error)
{
    return start(tool, command, NULL, package, error);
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

bool tool_read(struct text_list *command, const char *package, struct text_list *lines,
               struct error *error)
{
    struct tool tool;
    FILE *const product = spool_open(error);
    if (!product) {
        text_list_free(command);
        return false;
    }
    char *text = start(&tool, command, product, package, error) ? tool_finish(&tool, error) : NULL;
    const bool passed = text != NULL;
    size_t capacity = 0;
    free(text);
    text = NULL;
    rewind(product);
    while (passed && getline(&text, &capacity, product) > 0)
        text_list_add(lines, "%.*s", (int)strcspn(text, "\n"), text);
    free(text);
    fclose(product);
    return passed;
}
