/* A command is one file here, NAME.c, that defines NAME_command. The Makefile lists them.
 */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/flags.h"

#include <getopt.h>

struct command {
    const char *name;
    const char *summary; /* one line */
    const char *help;    /* usage, options and an example */
    /* argv[0] is "dimsim NAME", so getopt_long() words its own errors well. */
    int (*run)(int argc, char **argv);
};

#endif
