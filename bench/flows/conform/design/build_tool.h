/* Runs Verilator and the compiler, and keeps what they say. */
#ifndef FLOWS_BUILD_TOOL_H
#define FLOWS_BUILD_TOOL_H

#include "base/error.h"

#include <stdio.h>
#include <sys/types.h>

/* Owns its words, and ends with NULL. Zero it to begin. */
struct arguments {
    char **at;
    size_t count, capacity;
};

PRINTF_LIKE(2, 3) void arguments_add(struct arguments *arguments, const char *format, ...);
/* Each word of `words`, between spaces. */
void arguments_split(struct arguments *arguments, const char *words);
void arguments_append(struct arguments *arguments, const struct arguments *more);
void arguments_free(struct arguments *arguments);

struct tool {
    pid_t pid;
    FILE *output;
};

/* Frees `command`. `package` is named if the program is missing. */
bool tool_start(struct tool *tool, struct arguments *command, const char *package,
                struct error *error);
/* Returns all that it printed, to be freed. If it failed, that is the error, and this NULL. */
char *tool_finish(struct tool *tool, struct error *error);
/* Both in one. */
char *tool_run(struct arguments *command, const char *package, struct error *error);

#endif
