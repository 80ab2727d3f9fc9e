/* A command's options, as a table. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "base/error.h"

#include <stdint.h>

struct flag;
typedef bool flag_parser(const struct flag *flag, const char *text, struct error *error);

struct flag {
    const char *name;   /* one letter is -x, and more is --name; NULL ends the table */
    flag_parser *parse; /* NULL for a switch, whose value is a bool */
    void *value;
    uint64_t least, most; /* of a quantity, unless `most` is 0 */
    const char *range;    /* the error for one outside them; %s is what was typed */
    bool *given;          /* may be NULL */
    bool optional;        /* its value may be left out, and is then "" */
    char letter;          /* also -x, for one that has a name */
};

flag_parser flag_text, flag_name; /* a const char *; a name is not empty */
flag_parser flag_number, flag_time, flag_frequency, flag_share; /* a uint64_t */
flag_parser flag_list, flag_chip; /* add to a struct text_list, a struct chip_list */

#define FLAG(flag_name, parser, ...)                                                               \
    {                                                                                              \
        .name = flag_name, .parse = parser, .value = __VA_ARGS__                                   \
    }
#define WORKERS_FLAG(flag_name, workers)                                                           \
    FLAG(flag_name, flag_number, workers, 1, 1024, "it must be 1 or more", .letter = 'j')

/*
 * Leaves `optind` at the first operand. With `in_order`, that ends the options. If it fails, it has
 * printed the first cause and where to find help, but has taken the later options too: a refused
 * run must still know its --out.
 */
bool flags_parse(int argc, char **argv, const struct flag *flags, bool in_order);

/* Prints the cause and where to find help, and returns EXIT_BAD_INPUT. */
PRINTF_LIKE(1, 2) int usage_error(const char *format, ...);
/* What they begin with: "dimsim", and then the command's name. */
extern char invocation[32];

#endif
