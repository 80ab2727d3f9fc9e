/* Runs Verilator and the compiler, and keeps what they say. */
#ifndef FLOWS_BUILD_TOOL_H
#define FLOWS_BUILD_TOOL_H

#include "base/text_list.h"

#include <stdio.h>
#include <sys/types.h>

/* The words of that environment variable, or else the usual program. */
struct text_list tool_command(const char *variable, const char *usual);

struct tool {
    pid_t pid;
    FILE *output;
};

/* Frees `command`. `package` is named if the program is missing. */
bool tool_start(struct tool *tool, struct text_list *command, const char *package,
                struct error *error);
/* Returns all that it printed, to be freed. If it failed, that is the error, and this NULL. */
char *tool_finish(struct tool *tool, struct error *error);
/* Both in one. */
char *tool_run(struct text_list *command, const char *package, struct error *error);
/* The same for a tool whose standard output is its product, which is added to `lines`. */
bool tool_read(struct text_list *command, const char *package, struct text_list *lines,
               struct error *error);

#endif
