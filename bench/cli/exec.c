#include "base/memory.h"
#include "base/output.h"
#include "cli/command.h"
#include "flows/linux/exec_server.h"
#include "flows/linux/exec_summary.h"
#include "flows/linux/testbed_plugin.h"
#include "report/failure_text.h"
#include "test/script/script_reader.h"
#include "test/wave_recorder.h"

#include <stdlib.h>
#include <string.h>

#define MIN_BUS_HZ 1000 /* slower, a PCA9632 comes near its bus time-out */

struct settings {
    struct chip_list chips;
    const char *dut, *script, *wave, *fail_folder;
    uint64_t bus_hz;
    bool wall_clock, quiet;
};

/* The traffic is always written down, because a mismatch is reported as a script's. */
struct run {
    const struct settings *settings;
    struct dut dut;
    struct sim sim;
    struct adapter adapter;
    FILE *traffic;
    struct output script;
    struct recorder *waves;
};

static bool save_traffic(FILE *traffic, struct output *output, struct error *error)
{
    return spool_copy(traffic, output->file, error) && output_commit(output, error);
}

static void report_mismatch(struct run *run)
{
    const struct settings *const settings = run->settings;
    const struct mismatch *const mismatch = &run->sim.mismatch;
    char *const path = format_text("%s/exec.i2c", settings->fail_folder);
    struct error error;
    struct script script;
    if (output_open(&run->script, path, &error) &&
        save_traffic(run->traffic, &run->script, &error) && script_load(&script, path, &error)) {
        const struct outcome outcome = {
            .verdict = MISMATCHED,
            .step = script.count ? &script.steps[script.count - 1] : NULL,
            .clock = mismatch->clock,
            .time = mismatch->time,
            .mismatch = *mismatch,
        };
        report_failure(stderr, &script, &run->dut, &outcome, settings->wave);
        script_free(&script);
    } else {
        fprintf(stderr, "FAIL %s differs at clock %s\nwarning: no script to repeat it: %s\n",
                chip_name(settings->chips.at[mismatch->chip]).text,
                format_count(mismatch->clock).text, error.text);
    }
    free(path);
}

static int conclude(struct run *run, struct exec_result result)
{
    struct error error;
    adapter_finish(&run->adapter);
    if (run->script.file && !save_traffic(run->traffic, &run->script, &error))
        result.status = error_print(&error);
    output_discard(&run->script);
    if (run->waves && !recorder_commit(run->waves, &error))
        result.status = error_print(&error);
    run->waves = NULL;

    if (!run->settings->quiet && !run->sim.differs)
        summary_print_leds(stderr, &run->adapter);
    summary_print_warnings(stderr, &run->adapter);
    if (result.bypassed)
        fputs("warning: bytes written to " BUS_NODE " through stdio, or through a duplicated or "
              "inherited descriptor, did not reach the chips\n",
              stderr);
    if (!run->sim.differs)
        return result.status;
    report_mismatch(run);
    return EXIT_DIFFERS;
}

/* Before the command starts, so that a bad path costs no run. */
static bool open_outputs(struct run *run, struct error *error)
{
    const struct settings *const settings = run->settings;
    run->traffic = spool_open(error);
    if (!run->traffic)
        return false;
    if (settings->script && !output_open(&run->script, settings->script, error))
        return false;
    return !settings->wave || (run->waves = recorder_open(settings->wave, &run->sim, 0, error));
}

static int run_command_line(char *const argv[], const struct settings *settings)
{
    struct error error;
    struct run run = {.settings = settings};
    if (!dut_open(&run.dut, settings->dut, &error))
        return error_print(&error);
    if (!dut_supplies_any(&run.dut, &settings->chips))
        return usage_error("none of the chips is in %s", settings->dut);
    sim_open(&run.sim, &settings->chips, &run.dut);

    struct exec_result result = {.status = EXIT_BAD_INPUT};
    bool ran = open_outputs(&run, &error);
    if (ran) {
        adapter_open(&run.adapter, &run.sim, &settings->chips, settings->bus_hz, run.traffic);
        ran = exec_serve(argv, &run.adapter, settings->wall_clock, &result, &error);
    }
    if (ran)
        result.status = conclude(&run, result);
    else
        error_print(&error);

    if (run.waves)
        recorder_discard(run.waves);
    output_discard(&run.script);
    if (run.traffic)
        fclose(run.traffic);
    sim_close(&run.sim);
    return result.status;
}

static bool check_speed(const struct settings *settings, struct error *error)
{
    for (size_t i = 0; i < settings->chips.count; i++) {
        const struct dimmer_info *const info = dimmer_info(settings->chips.at[i].kind);
        if (settings->bus_hz < MIN_BUS_HZ || settings->bus_hz > info->max_bus_hz)
            return FAIL(error, "with a %s the speed must be from %d kHz to %u kHz", info->name,
                        MIN_BUS_HZ / 1000, info->max_bus_hz / 1000);
    }
    return true;
}

static int run(int argc, char **argv)
{
    static const struct option options[] = {
        {"chip", required_argument, NULL, 'c'},
        {"dut", required_argument, NULL, 'd'},
        {"record", required_argument, NULL, 'r'},
        {"wave", required_argument, NULL, 'w'},
        {"speed", required_argument, NULL, 's'},
        {"fail-dir", required_argument, NULL, 'f'},
        {"wall-clock", no_argument, NULL, 't'},
        {"quiet", no_argument, NULL, 'q'},
        {0},
    };
    struct settings settings = {
        .dut = "rtl", .fail_folder = "build/fail", .bus_hz = DEFAULT_BUS_HZ};
    struct error error;
    bool valid = true;
    for (int option; valid && (option = getopt_long(argc, argv, "+", options, NULL)) != -1;) {
        if (option == 'c')
            valid = chip_list_add(&settings.chips, optarg, &error);
        else if (option == 's')
            valid = parse_frequency(optarg, &settings.bus_hz, &error);
        else if (option == 'd')
            settings.dut = optarg;
        else if (option == 'r')
            settings.script = optarg;
        else if (option == 'w')
            settings.wave = optarg;
        else if (option == 'f')
            settings.fail_folder = optarg;
        else if (option == 't')
            settings.wall_clock = true;
        else if (option == 'q')
            settings.quiet = true;
        else
            return usage_hint();
    }
    if (!valid || !check_speed(&settings, &error))
        return usage_error("%s", error.text);
    if (!settings.chips.count)
        return usage_error("name a chip with --chip");
    if (optind == argc)
        return usage_error("name a command after --");
    if (settings.script && settings.wave && !strcmp(settings.script, settings.wave))
        return usage_error("--record and --wave name the same file");
    return run_command_line(argv + optind, &settings);
}

const struct command exec_command = {
    "exec",
    "Run a Linux program with the chips on " BUS_NODE,
    "Usage: dimsim exec --chip NAME[@ADDR]... [OPTION...] -- COMMAND [ARGUMENT...]\n"
    "\n"
    "Runs an unmodified, dynamically linked program, and its children, with simulated chips\n"
    "on " BUS_NODE ". Its sleeps pass as simulated time. At the end, the state of each LED and\n"
    "any broken host rules go to standard error. The exit status is the command's, or 1 if\n"
    "the RTL differed from the model.\n"
    "\n"
    "  --chip NAME[@ADDR]     pca9531, pca9532, cat9532 or pca9632; once for each chip\n"
    "  --dut rtl|model|FILE   Lockstep (the default), the model alone, or a device file\n"
    "  --record FILE          Record the traffic, with its answers, as a script\n"
    "  --wave FILE            Record the run as .vcd or .fst\n"
    "  --speed RATE           Of SCL (default: 400kHz)\n"
    "  --wall-clock           Count all the time between transfers, not only sleeps\n"
    "  --quiet                Leave out the LEDs' states\n"
    "  --fail-dir DIR         Where the script of a mismatch goes (default: build/fail)\n"
    "\n"
    "Example: dimsim exec --chip pca9532 -- i2cset -y 1 0x60 0x06 0x21\n",
    run,
};
