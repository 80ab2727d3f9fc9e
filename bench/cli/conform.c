#include "base/memory.h"
#include "base/worker_pool.h"
#include "cli/command.h"
#include "flows/conform/conform_report.h"
#include "flows/conform/design/design_build.h"

#include <stdlib.h>
#include <string.h>

#define NO_LATENCY UINT64_MAX
/* The longest time that a datasheet gives a chip to see SCL fall, and then t_PV. */
#define BLINKER_LATENCY (1100 * NS)
/* The PCA9632's gives no limit. This is four ticks of its oscillator. */
#define PCA9632_LATENCY (10 * US)

struct settings {
    struct design design;
    struct conformance conformance;
    struct chip_list chips;
    const char *only, *cache;
    bool build_only;
};

static bool take_chip(struct settings *settings, const char *value, struct error *error)
{
    settings->conformance.config.one_strap = strchr(value, '@');
    return settings->chips.count ? FAIL(error, "it may be given once")
                                 : chip_list_add(&settings->chips, value, error);
}

static bool take_text(const char **text, const char *value, struct error *error)
{
    *text = value;
    return *value || FAIL(error, "it cannot be empty");
}

static bool take_option(struct settings *settings, int option, const char *value,
                        struct error *error)
{
    struct conform_config *const config = &settings->conformance.config;
    switch (option) {
    case 'c':
        return take_chip(settings, value, error);
    case 't':
        return take_text(&settings->design.top, value, error);
    case 'n':
        return take_text(&settings->only, value, error);
    case 'o':
        return take_text(&settings->conformance.folder, value, error);
    case 'k':
        return take_text(&settings->cache, value, error);
    case 'p':
        return parse_share(value, &config->period_ppm, error) &&
               (config->period_ppm <= MAX_PERIOD_PPM || FAIL(error, "it must be 50%% or less"));
    case 'l':
        return parse_time(value, &config->latency, error) &&
               (config->latency <= MS || FAIL(error, "it must be 1ms or less"));
    case 's':
        return parse_number(value, UINT64_MAX, &config->seed, error);
    case 'j':
        return parse_workers(value, &settings->conformance.workers, error);
    case 'b':
        return settings->build_only = true;
    default:
        arguments_add(&settings->design.options, "-%c%s", option, value);
        return take_text(&value, value, error);
    }
}

static int parse(struct settings *settings, int argc, char **argv)
{
    static const struct option options[] = {
        {"chip", required_argument, NULL, 'c'},      {"top", required_argument, NULL, 't'},
        {"only", required_argument, NULL, 'n'},      {"out", required_argument, NULL, 'o'},
        {"cache", required_argument, NULL, 'k'},     {"seed", required_argument, NULL, 's'},
        {"tolerance", required_argument, NULL, 'p'}, {"latency", required_argument, NULL, 'l'},
        {"build-only", no_argument, NULL, 'b'},      {0},
    };
    struct error error;
    for (int option, index = -1;
         (option = getopt_long(argc, argv, "D:I:G:j:", options, &index)) != -1; index = -1) {
        if (option == '?')
            return usage_hint();
        if (!take_option(settings, option, optarg, &error))
            return index < 0 ? usage_error("-%c: %s", option, error.text)
                             : usage_error("--%s: %s", options[index].name, error.text);
    }
    if (!settings->chips.count)
        return usage_error("name the chip with --chip");
    if (!settings->design.top)
        return usage_error("name the design's top module with --top");
    if (optind == argc)
        return usage_error("name the design's files");
    while (optind < argc)
        arguments_add(&settings->design.files, "%s", argv[optind++]);

    struct conform_config *const config = &settings->conformance.config;
    config->chip = settings->chips.at[0];
    if (config->latency == NO_LATENCY)
        config->latency = config->chip.kind == DIMMER_PCA9632 ? PCA9632_LATENCY : BLINKER_LATENCY;
    settings->design.kind = config->chip.kind;
    settings->conformance.top = settings->design.top;
    return EXIT_AGREED;
}

static int check_device(struct conformance *conformance, const char *device)
{
    struct error error;
    struct dut dut;
    int interrupt;
    if (!dut_open(&dut, device, &error) || !conformance_run(conformance, &dut, &interrupt, &error))
        return error_print(&error);
    conform_report_print(stdout, conformance);
    const int status = conform_report_save(conformance, &error)
                           ? (int)conform_exit_status(conformance)
                           : error_print(&error);
    pass_on_interrupt(interrupt);
    return status;
}

static int build_and_check(struct settings *settings)
{
    char *const own_cache = format_text("%s/cache", settings->conformance.folder);
    char *const device = format_text("%s/design.so", settings->conformance.folder);
    struct error error;
    bool compiled;
    int status = EXIT_AGREED;
    if (!design_build(&settings->design, settings->cache ? settings->cache : own_cache, device,
                      &compiled, &error)) {
        status = error_print(&error);
    } else {
        printf("%s %s\n", compiled ? "Built" : "Unchanged:", device);
        if (!settings->build_only)
            status = check_device(&settings->conformance, device);
    }
    free(device);
    free(own_cache);
    return status;
}

static int conform(struct settings *settings)
{
    struct error error;
    struct plan plan;
    if (!plan_load(&plan, NULL, &error))
        return error_print(&error);
    char *const folder = format_text("build/conform/%s", dimmer_info(settings->design.kind)->name);
    if (!settings->conformance.folder)
        settings->conformance.folder = folder;
    const int status = conformance_select(&settings->conformance, &plan, settings->only, &error)
                           ? build_and_check(settings)
                           : usage_error("--only: %s", error.text);
    conformance_free(&settings->conformance);
    plan_free(&plan);
    free(folder);
    return status;
}

static int run(int argc, char **argv)
{
    struct settings settings = {
        .conformance.config = {.period_ppm = DEFAULT_ALLOWANCE.period_ppm,
                               .latency = NO_LATENCY,
                               .seed = 1},
        .conformance.workers = count_cores(),
        .only = "*",
    };
    int status = parse(&settings, argc, argv);
    if (status == EXIT_AGREED)
        status = conform(&settings);
    arguments_free(&settings.design.options);
    arguments_free(&settings.design.files);
    return status;
}

const struct command conform_command = {
    "conform",
    "Check somebody else's RTL against the datasheet",
    "Usage: dimsim conform --chip NAME[@ADDR] --top MODULE [OPTION...] FILE...\n"
    "\n"
    "Builds Verilog or SystemVerilog that has the chip's ports, and checks every requirement\n"
    "of the test plan at its pins. Any latency and PWM phase that the datasheet allows will do.\n"
    "\n"
    "  --chip NAME[@ADDR]   With ADDR, the design need answer only at that address\n"
    "  --top MODULE         The module that has the ports\n"
    "  -DNAME[=VALUE]       Define a macro\n"
    "  -I DIR               Look there for included files and for modules\n"
    "  -GNAME=VALUE         Set a parameter of MODULE\n"
    "  --tolerance P%       How far a period may be off (default: 3%)\n"
    "  --latency TIME       How long LEDs may take to follow a write (default: 1.1us, or\n"
    "                       10us on a PCA9632)\n"
    "  --only ID[,ID...]    Check only these requirements; * matches any text\n"
    "  --seed N             Of the random traffic (default: 1)\n"
    "  -j N                 Scripts to play at once (default: one for each core)\n"
    "  --out DIR            For the results (default: build/conform/NAME)\n"
    "  --cache DIR          For compiled designs (default: cache, in that folder)\n"
    "  --build-only         Stop once there is a device file for 'dimsim run --dut'\n"
    "\n"
    "Example: dimsim conform --chip pca9532 --top pca9532 rtl/*.v\n",
    run,
};
