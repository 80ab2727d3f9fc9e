#include "cli/flags.h"

#include "base/text_list.h"
#include "sim/chip.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>

enum { MAX_FLAGS = 32, FIRST_CODE = 256 };

char invocation[32] = "dimsim";

static void point_to_help(void)
{
    fprintf(stderr, "See '%s --help'.\n", invocation);
}

int usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", invocation);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    point_to_help();
    return EXIT_BAD_INPUT;
}

bool flag_text(const struct flag *flag, const char *text, struct error *error)
{
    (void)error;
    *(const char **)flag->value = text;
    return true;
}

bool flag_name(const struct flag *flag, const char *text, struct error *error)
{
    return flag_text(flag, text, error) && (*text || FAIL(error, "it cannot be empty"));
}

static bool in_range(const struct flag *flag, const char *text, struct error *error)
{
    const uint64_t value = *(const uint64_t *)flag->value;
    return (value >= flag->least && (!flag->most || value <= flag->most)) ||
           FAIL(error, flag->range, text);
}

bool flag_number(const struct flag *flag, const char *text, struct error *error)
{
    return parse_number(text, flag->most ? flag->most : UINT64_MAX, flag->value, error) &&
           in_range(flag, text, error);
}

bool flag_time(const struct flag *flag, const char *text, struct error *error)
{
    return parse_time(text, flag->value, error) && in_range(flag, text, error);
}

bool flag_frequency(const struct flag *flag, const char *text, struct error *error)
{
    return parse_frequency(text, flag->value, error) && in_range(flag, text, error);
}

bool flag_share(const struct flag *flag, const char *text, struct error *error)
{
    return parse_share(text, flag->value, error) && in_range(flag, text, error);
}

bool flag_list(const struct flag *flag, const char *text, struct error *error)
{
    (void)error;
    return text_list_add(flag->value, "%s", text);
}

bool flag_chip(const struct flag *flag, const char *text, struct error *error)
{
    return chip_list_add(flag->value, text, error);
}

static int code_of(const struct flag *flags, const struct flag *flag)
{
    return flag->letter    ? flag->letter
           : flag->name[1] ? FIRST_CODE + (int)(flag - flags)
                           : *flag->name;
}

bool flags_parse(int argc, char **argv, const struct flag *flags, bool in_order)
{
    struct option options[MAX_FLAGS] = {0}, *option = options;
    char letters[2 * MAX_FLAGS] = "+", *letter = letters + 1;
    for (const struct flag *flag = flags; flag->name; flag++) {
        const int code = code_of(flags, flag);
        if (flag->name[1])
            *option++ = (struct option){flag->name,
                                        !flag->parse     ? no_argument
                                        : flag->optional ? optional_argument
                                                         : required_argument,
                                        NULL, code};
        if (code < FIRST_CODE)
            letter += sprintf(letter, flag->parse ? "%c:" : "%c", code);
    }
    bool good = true;
    for (int code; (code = getopt_long(argc, argv, letters + !in_order, options, NULL)) != -1;
         opterr = good) {
        const struct flag *flag = flags;
        struct error error;
        while (flag->name && code_of(flags, flag) != code)
            flag++;
        if (flag->given)
            *flag->given = true;
        if (!flag->name) {
            if (good)
                point_to_help();
            good = false;
        } else if (!flag->parse) {
            *(bool *)flag->value = true;
        } else if (!flag->parse(flag, optarg ? optarg : "", &error) && good) {
            good = !usage_error("%s%s: %s", flag->name[1] ? "--" : "-", flag->name, error.text);
        }
    }
    return good;
}
