/* Runs Verilator and the compiler, and keeps what they say. */
#ifndef FLOWS_BUILD_TOOL_H
#define FLOWS_BUILD_TOOL_H

#include "base/text_list.h"

#include <stdio.h>
#include <sys/types.h>

/* The words of that environment variable, or else the usual program. */
struct text_list tool_command(const char *variable, const char *usual);

/* The caller frees it. */
char *join_texts(const struct text_list *texts, const char *joint);
/* Adds a copy of `text`, unless the list has it. */
void add_once(struct text_list *list, const char *text);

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

#endif
