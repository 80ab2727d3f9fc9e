#include "base/memory.h"
#include "base/system.h"
#include "base/worker_pool.h"
#include "cli/command.h"
#include "flows/conform/conformance.h"
#include "flows/conform/design/design_build.h"

#include <stdlib.h>
#include <string.h>

#define NO_LATENCY UINT64_MAX

struct settings {
    struct design design;
    struct conformance conformance;
    struct chip_list chips;
    const char *only, *cache;
    bool build_only;
};

static bool flag_one_chip(const struct flag *flag, const char *text, struct error *error)
{
    struct settings *const settings = flag->value;
    settings->conformance.config.one_strap = strchr(text, '@');
    return settings->chips.count ? FAIL(error, "it may be given once")
                                 : chip_list_add(&settings->chips, text, error);
}

static bool flag_for_verilator(const struct flag *flag, const char *text, struct error *error)
{
    text_list_add(flag->value, "-%s%s", flag->name, text);
    return *text || FAIL(error, "it cannot be empty");
}

static int parse(struct settings *settings, int argc, char **argv)
{
    struct conform_config *const config = &settings->conformance.config;
    const struct flag flags[] = {
        FLAG("chip", flag_one_chip, settings),
        FLAG("top", flag_name, &settings->design.top),
        FLAG("D", flag_for_verilator, &settings->design.options),
        FLAG("I", flag_for_verilator, &settings->design.options),
        FLAG("G", flag_for_verilator, &settings->design.options),
        FLAG("tolerance", flag_share, &config->period_ppm, 0, MAX_PERIOD_PPM,
             "it must be 50%% or less"),
        FLAG("latency", flag_time, &config->latency, 0, MS, "it must be 1ms or less"),
        FLAG("only", flag_name, &settings->only),
        FLAG("seed", flag_number, &config->seed),
        WORKERS_FLAG("j", &settings->conformance.workers),
        FLAG("out", flag_name, &settings->conformance.folder),
        FLAG("cache", flag_name, &settings->cache),
        FLAG("build-only", NULL, &settings->build_only),
        {0},
    };
    if (!flags_parse(argc, argv, flags, false))
        return EXIT_BAD_INPUT;
    if (!settings->chips.count)
        return usage_error("name the chip with --chip");
    if (!settings->design.top)
        return usage_error("name the design's top module with --top");
    if (optind == argc)
        return usage_error("name the design's files");
    while (optind < argc)
        text_list_add(&settings->design.files, "%s", argv[optind++]);

    config->chip = settings->chips.at[0];
    if (config->latency == NO_LATENCY)
        config->latency = datasheet_allowance(config->chip.kind).latency;
    config->clock_hz = settings->design.clock_hz = dut_built_in(0)->parameters.clock_hz;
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
    text_list_free(&settings.design.options);
    text_list_free(&settings.design.files);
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
