#include "base/memory.h"
#include "base/units.h"
#include "cli/column_flags.h"
#include "cli/command.h"
#include "report/diff_page.h"
#include "wave/diff/diff_evidence.h"
#include "wave/diff/diff_overlay.h"
#include "wave/diff/diff_text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

struct settings {
    struct diff_options options;
    const char *html, *wave;
};

/* Unlike a script's, these times may be negative, and as fine as a femtosecond. */
static bool flag_signed_time(const struct flag *flag, const char *text, struct error *error)
{
    wave_time *const time = flag->value;
    const size_t digits = strspn(text, "+-.0123456789");
    const char *const name = text + digits + strspn(text + digits, " ");
    char *const number = format_text("%.*s", (int)digits, text);
    char *const one = format_text("1%s", name);
    const bool fine = !strcasecmp(name, "fs") || !strcmp(text, "0");
    uint64_t ps = 0;
    /* The first reading words the error. Times in picoseconds would be rounded, so use the unit. */
    const bool valid = (fine || (parse_time(text + (*text == '-' || *text == '+'), &ps, error) &&
                                 parse_time(one, &ps, error))) &&
                       (parse_wave_time(number, fine ? 1 : WAVE_PS * ps, time) ||
                        FAIL(error, "'%.40s' is not a time", text));
    free(one);
    free(number);
    return valid;
}

static bool flag_tolerance(const struct flag *flag, const char *text, struct error *error)
{
    return flag_signed_time(flag, text, error) &&
           (*(wave_time *)flag->value >= 0 || FAIL(error, "'%s' is negative", text));
}

static bool flag_map(const struct flag *flag, const char *text, struct error *error)
{
    return strchr(text, '=') ? flag_list(flag, text, error)
                             : FAIL(error, "'%s' is not NAME_IN_A=NAME_IN_B", text);
}

static bool flag_edge(const struct flag *flag, const char *text, struct error *error)
{
    enum edge *const edge = flag->value;
    *edge = !strcasecmp(text, "rising")    ? EDGE_RISING
            : !strcasecmp(text, "falling") ? EDGE_FALLING
                                           : EDGE_BOTH;
    return *edge != EDGE_BOTH || !strcasecmp(text, "both") ||
           FAIL(error, "'%s' is not rising, falling or both", text);
}

static bool flag_sides(const struct flag *flag, const char *text, struct error *error)
{
    bool *const sides = flag->value;
    sides[SIDE_A] |= !*text || !strcasecmp(text, "a");
    sides[SIDE_B] |= !*text || !strcasecmp(text, "b");
    return !*text || !strcasecmp(text, "a") || !strcasecmp(text, "b") ||
           FAIL(error, "'%s' is not A or B", text);
}

static int parse_arguments(struct settings *settings, int argc, char **argv)
{
    struct diff_options *const options = &settings->options;
    const struct flag flags[] = {
        FLAG("only", flag_list, &options->only),
        FLAG("ignore", flag_list, &options->ignore),
        FLAG("map", flag_map, &options->maps),
        FLAG("allow-missing", NULL, &options->allow_missing),
        FLAG("from", flag_signed_time, &options->from),
        FLAG("to", flag_signed_time, &options->to),
        FLAG("offset", flag_signed_time, &options->offset),
        FLAG("tolerance", flag_tolerance, &options->tolerance),
        FLAG("clock", flag_text, &options->clock),
        FLAG("edge", flag_edge, &options->edge),
        FLAG("ignore-x", flag_sides, options->ignore_x, .optional = true),
        FLAG("rate", flag_frequency, &options->reading.rate, 1, WAVE_SECOND,
             "'%s' is not a sample rate"),
        COLUMN_FLAGS(options->reading),
        FLAG("html", flag_text, &settings->html),
        FLAG("wave", flag_text, &settings->wave),
        {0},
    };
    if (!flags_parse(argc, argv, flags, false))
        return EXIT_BAD_INPUT;
    if (argc - optind != SIDES)
        return usage_error("name two waveform files");
    if (options->clock && options->tolerance)
        return usage_error("use --clock or --tolerance, not both");
    if (options->edge && !options->clock)
        return usage_error("--edge needs --clock");
    if (!options->edge)
        options->edge = EDGE_RISING;
    options->paths[SIDE_A] = argv[optind];
    options->paths[SIDE_B] = argv[optind + 1];
    return EXIT_AGREED;
}

static bool check_output(const char *path, const struct diff_options *options, struct error *error)
{
    for (size_t side = 0; path && side < SIDES; side++) {
        struct stat input, output;
        if (stat(options->paths[side], &input))
            continue;
        if (S_ISFIFO(input.st_mode))
            return FAIL(error, "%s: --html and --wave read it twice, so it cannot be a pipe",
                        options->paths[side]);
        if (!stat(path, &output) && input.st_dev == output.st_dev && input.st_ino == output.st_ino)
            return FAIL(error, "%s: the result would replace a file that is compared", path);
    }
    return true;
}

static bool compare(struct result *result, const struct diff_options *options, struct error *error)
{
    struct comparison *const comparison = &result->comparison;
    if (!comparison_open(comparison, options, error))
        return false;
    for (size_t side = 0; side < SIDES; side++)
        if (comparison->waves[side]->rate_missing)
            fprintf(stderr, "warning: %s states no sample rate: 1 MHz is assumed; see --rate\n",
                    options->paths[side]);
    tally_open(&result->tally, comparison->pairing.count);
    if (!comparison_run(comparison, (struct sink){tally_take, &result->tally}, error))
        return false;
    for (size_t side = 0; side < SIDES; side++)
        if (*comparison->waves[side]->caveat)
            fprintf(stderr, "%s: warning: %s\n", options->paths[side],
                    comparison->waves[side]->caveat);
    tally_sort(&result->tally);
    result_weigh(result);
    return true;
}

static int diff(const struct settings *settings)
{
    const struct diff_options *const options = &settings->options;
    struct result result = {0};
    struct error error;
    const bool done =
        check_output(settings->html, options, &error) &&
        check_output(settings->wave, options, &error) && compare(&result, options, &error) &&
        (!settings->wave || write_overlay(settings->wave, &result.comparison, &error)) &&
        (!settings->html || write_html(settings->html, &result, &error));
    if (done)
        print_result(stdout, &result);
    const int status = done ? verdict_status(verdict_of(&result.evidence)) : error_print(&error);
    text_list_free(&result.left_out);
    tally_close(&result.tally);
    comparison_close(&result.comparison);
    return status;
}

static int run(int argc, char **argv)
{
    struct settings settings = {.options = {.from = -WAVE_NEVER, .to = WAVE_NEVER}};
    const int status = parse_arguments(&settings, argc, argv) ? EXIT_BAD_INPUT : diff(&settings);
    text_list_free(&settings.options.only);
    text_list_free(&settings.options.ignore);
    text_list_free(&settings.options.maps);
    return status;
}

const struct command diff_command = {
    "diff",
    "Compare two waveform files",
    "Usage: dimsim diff [OPTION...] A B\n"
    "\n"
    "Compares the values in two files over time. Each is a VCD (also gzipped), an FST, a\n"
    "sigrok .sr or a logic analyser's CSV. Names and times are A's; a time has a unit: 2.5ns.\n"
    "\n"
    "  --only PATTERN     Compare only these signals or scopes; * and ? are wildcards\n"
    "  --ignore PATTERN   Leave these out\n"
    "  --map X=Y          The signal or scope X of A is Y in B; empty means the top\n"
    "  --allow-missing    Let a signal be in one file only\n"
    "  --from T, --to T   Compare only this window\n"
    "  --offset T         Add T to B's times; it may be negative\n"
    "  --tolerance T      Let an edge come up to T early or late\n"
    "  --clock NAME       Compare only the values just before this signal's edges\n"
    "  --edge WHICH       Those edges: rising (the default), falling or both\n"
    "  --ignore-x[=A|B]   Let an unknown bit match anything, in either file or in one\n"
    "  --rate F           The sample rate of a capture that states none, or a wrong one\n"
    "  --time-unit UNIT   That of a time column that states none, such as ns\n"
    "  --threshold VOLTS  Where high begins, in columns of volts\n"
    "  --html FILE        Draw the two overlaid, with the differences marked\n"
    "  --wave FILE        Write both sides and difference markers, as .vcd or .fst\n"
    "\n"
    "--only, --ignore and --map may be repeated.\n"
    "\n"
    "Example: dimsim diff --map tb=TOP.tb --ignore '*.debug_*' --tolerance 2ns gold.vcd new.fst\n",
    run,
};
