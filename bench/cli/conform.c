#include "base/escape.h"
#include "base/memory.h"
#include "base/system.h"
#include "cli/command.h"
#include "flows/conform/conform_run.h"
#include "flows/result_folder.h"

#include <stdlib.h>
#include <string.h>

#define NO_LATENCY UINT64_MAX

struct settings {
    struct conform_run run;
    struct chip_list chips;
    const char *only;
    char *usual_folder;
};

static bool flag_one_chip(const struct flag *flag, const char *text, struct error *error)
{
    struct settings *const settings = flag->value;
    settings->run.conformance.config.one_strap = strchr(text, '@');
    return settings->chips.count ? FAIL(error, "it may be given once")
                                 : chip_list_add(&settings->chips, text, error);
}

static bool flag_for_verilator(const struct flag *flag, const char *text, struct error *error)
{
    text_list_add(flag->value, "-%s%s", flag->name, text);
    return *text || FAIL(error, "it cannot be empty");
}

static bool flag_parameter(const struct flag *flag, const char *text, struct error *error)
{
    return design_set_parameter(flag->value, text, error);
}

static bool flag_clock(const struct flag *flag, const char *text, struct error *error)
{
    uint64_t hz;
    return parse_frequency(text, &hz, error) && design_set_clock(flag->value, hz, error);
}

static bool parse(struct settings *settings, int argc, char **argv)
{
    struct design *const design = &settings->run.design;
    struct conformance *const conformance = &settings->run.conformance;
    const struct flag flags[] = {
        FLAG("chip", flag_one_chip, settings),
        FLAG("top", flag_name, &design->top),
        FLAG("clock", flag_clock, design),
        FLAG("D", flag_for_verilator, &design->options),
        FLAG("I", flag_for_verilator, &design->options),
        FLAG("G", flag_parameter, design),
        FLAG("tolerance", flag_share, &conformance->config.period_ppm, 0, MAX_PERIOD_PPM,
             "it must be 50%% or less"),
        FLAG("latency", flag_time, &conformance->config.latency, 0, MS, "it must be 1ms or less"),
        FLAG("only", flag_name, &settings->only),
        FLAG("seed", flag_number, &conformance->config.seed),
        WORKERS_FLAG("j", &conformance->workers),
        FLAG("out", flag_name, &conformance->folder),
        FLAG("cache", flag_name, &settings->run.cache),
        FLAG("build-only", NULL, &settings->run.build_only),
        {0},
    };
    const bool parsed = flags_parse(argc, argv, flags, false);
    while (optind < argc)
        text_list_add(&design->files, "%s", argv[optind++]);
    return parsed;
}

/* An earlier design.so would pass for this design's, as earlier results would. */
static bool claim_folder(struct settings *settings, bool create, struct error *error)
{
    struct conformance *const conformance = &settings->run.conformance;
    if (!conformance->folder && settings->chips.count)
        conformance->folder = settings->usual_folder =
            format_text("build/conform/%s", dimmer_info(settings->chips.at[0].kind)->name);
    if (!conformance->folder)
        return true;
    if (!result_folder_claim(conformance->folder, create, error))
        return false;
    char *const device = format_text("%s/" DEVICE_FILE, conformance->folder);
    remove(device);
    free(device);
    return true;
}

static int conform(struct settings *settings)
{
    struct design *const design = &settings->run.design;
    struct conformance *const conformance = &settings->run.conformance;
    struct conform_config *const config = &conformance->config;
    if (!settings->chips.count)
        return usage_error("name the chip with --chip");
    if (!design->top)
        return usage_error("name the design's top module with --top");
    if (!design->files.count)
        return usage_error("name the design's files");

    config->chip = settings->chips.at[0];
    if (config->latency == NO_LATENCY)
        config->latency = datasheet_allowance(config->chip.kind).latency;
    if (!design->clock_hz)
        design->clock_hz = dut_built_in(0)->parameters.clock_hz;
    config->clock_hz = design->clock_hz;
    design->kind = config->chip.kind;
    conformance->top = design->top;

    struct error error;
    struct plan plan;
    if (!plan_load(&plan, NULL, &error))
        return error_print(&error);
    const int status = !conformance_select(conformance, &plan, settings->only, &error)
                           ? usage_error("--only: %s", error.text)
                       : claim_folder(settings, true, &error) ? conform_run(&settings->run)
                                                              : error_print(&error);
    conformance_free(conformance);
    plan_free(&plan);
    return status;
}

static char *quote_command(int argc, char *const *argv)
{
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fputs(invocation, out);
    for (int i = 1; i < argc; i++) {
        fputc(' ', out);
        put_shell_word(out, argv[i]);
    }
    fclose(out);
    return text;
}

static int run(int argc, char **argv)
{
    char *const command = quote_command(argc, argv);
    struct settings settings = {
        .run.conformance.config = {.period_ppm = DEFAULT_ALLOWANCE.period_ppm,
                                   .latency = NO_LATENCY,
                                   .seed = 1},
        .run.conformance.workers = count_cores(),
        .run.command = command,
        .only = "*",
    };
    struct error error;
    note_tool(&settings.run.design, "dimsim " VERSION);
    const bool parsed = parse(&settings, argc, argv);
    const int status = !claim_folder(&settings, false, &error) ? error_print(&error)
                       : parsed                                ? conform(&settings)
                                                               : EXIT_BAD_INPUT;
    design_free(&settings.run.design);
    free(settings.usual_folder);
    free(command);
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
    "  --clock RATE         Of the design's clock, 1MHz to 200MHz (default: 12MHz, or -GCLK_HZ)\n"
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
