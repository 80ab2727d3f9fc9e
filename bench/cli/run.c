#include "base/memory.h"
#include "base/paths.h"
#include "cli/command.h"
#include "flows/conform/design/design_build.h"
#include "flows/linux/linux_commands.h"
#include "report/failure_text.h"
#include "test/script/script_reader.h"
#include "test/script_fit.h"
#include "test/wave_recorder.h"

#include <stdlib.h>
#include <string.h>

struct settings {
    const char *dut, *wave, *fail_folder, *bus;
    bool inner, preset;
};

/* Scripts of one name in two folders get name.fst and name.2.fst. */
static char *name_waves(const struct script *first, const struct script *script, const char *folder)
{
    char *const stem = path_stem(script->path);
    size_t number = 1;
    for (const struct script *earlier = first; earlier < script; earlier++) {
        char *const other = path_stem(earlier->path);
        number += !strcmp(other, stem);
        free(other);
    }
    char *const path = number == 1 ? format_text("%s/%s.fst", folder, stem)
                                   : format_text("%s/%s.%zu.fst", folder, stem, number);
    free(stem);
    return path;
}

/* Waves that cannot be written must not hide the failure that they were to show. */
static void report(const struct script *first, const struct script *script, const struct dut *dut,
                   const struct settings *settings, const struct outcome *outcome)
{
    if (settings->wave) {
        report_failure(stdout, script, dut, outcome, settings->wave);
        return;
    }
    struct error error;
    char *const waves = name_waves(first, script, settings->fail_folder);
    const bool written = record_failure(waves, script, dut, outcome, &error);
    if (!written)
        fprintf(stderr, "warning: no waves: %s\n", error.text);
    report_failure(stdout, script, dut, outcome, written ? waves : NULL);
    free(waves);
}

/* A script's other chips are played by a stand-in, and only a `judge` line watches a design's LEDs.
 */
static void note_left_out(const struct script *script, const struct dut *dut)
{
    for (size_t i = 0; i < script->chips.count; i++)
        if (!dut->supplied[script->chips.at[i].kind])
            printf(REPORT_FIELD "%s, which is not in %s\n", "left out",
                   chip_name(script->chips.at[i]).text, dut->name);
    if (!dut_is_exact(dut) && script->steps[0].kind != STEP_JUDGE)
        printf(REPORT_FIELD
               "what no line expects: with no 'judge' line, nothing watches the pins\n",
               "left out");
}

static int play_all(const struct script *scripts, size_t count, const struct dut *dut,
                    const struct settings *settings)
{
    const struct play_outputs outputs = {.results = stdout, .warnings = stderr};
    size_t failed = 0;
    for (const struct script *script = scripts; script < scripts + count; script++) {
        struct outcome outcome;
        struct error error;
        if (!settings->wave)
            outcome = play(script, dut, outputs);
        else if (!record_run(settings->wave, script, dut, outputs, &outcome, &error))
            return error_print(&error);

        if (outcome.ending == PASSED)
            report_pass(stdout, script->path, &outcome);
        else
            report(scripts, script, dut, settings, &outcome);
        note_left_out(script, dut);
        if (outcome.ending == PASSED && *outcome.left_out.text)
            printf(REPORT_FIELD "%s\n", "left out", outcome.left_out.text);
        failed += outcome.ending != PASSED;
        fflush(stdout);
    }
    return report_totals(count, failed);
}

struct on_model {
    const struct script *first;
    const struct settings *settings;
};

/* A real bus is held to the model, so what a script expects is first held to the model too. */
static bool passes_on_model(const void *context, const struct script *script)
{
    const struct on_model *const run = context;
    const struct dut model = dut_model(NULL);
    const struct outcome outcome = play(script, &model, (struct play_outputs){.warnings = stderr});
    const bool passed = outcome.ending == PASSED || outcome.ending == UNCHECKED;
    if (!passed)
        report(run->first, script, &model, run->settings, &outcome);
    return passed;
}

static int run_scripts(char *const *paths, size_t count, const struct settings *settings)
{
    struct error error, cause;
    struct dut dut;
    if (settings->inner && !strcmp(settings->dut, "rtl"))
        dut = *dut_inner();
    else if (!dut_open(&dut, settings->dut, &error) ||
             (settings->inner && !design_open_inner(&dut, &error)))
        return error_print(&error);

    struct script *const scripts = scripts_load(paths, count);
    int status = scripts ? EXIT_AGREED : EXIT_BAD_INPUT;
    for (size_t i = 0; scripts && i < count; i++) {
        error_set(&cause, "none of its chips is in %s", dut.name);
        if (dut_supplies_any(&dut, &scripts[i].chips) && script_fits(&scripts[i], &dut, &cause))
            continue;
        error_set(&error, "%s: %s", paths[i], cause.text);
        status = error_print(&error);
    }
    if (status == EXIT_AGREED)
        status = settings->bus
                     ? run_on_real_bus(settings->bus, settings->preset, scripts, count,
                                       passes_on_model, &(struct on_model){scripts, settings})
                     : play_all(scripts, count, &dut, settings);
    scripts_free(scripts, count);
    return status;
}

static int run(int argc, char **argv)
{
    struct settings settings = {.fail_folder = "build/fail"};
    const struct flag flags[] = {
        FLAG("dut", flag_text, &settings.dut),
        FLAG("wave", flag_text, &settings.wave),
        FLAG("inner", NULL, &settings.inner),
        FLAG("fail-dir", flag_text, &settings.fail_folder),
        FLAG("bus", flag_text, &settings.bus),
        FLAG("preset", NULL, &settings.preset),
        {0},
    };
    if (!flags_parse(argc, argv, flags, false))
        return EXIT_BAD_INPUT;
    const size_t count = (size_t)(argc - optind);
    if (!count)
        return usage_error("name a script");
    if (settings.bus && (settings.dut || settings.wave))
        return usage_error("--bus goes with neither --dut nor --wave");
    if (settings.preset && !settings.bus)
        return usage_error("--preset needs --bus");
    if (!settings.dut)
        settings.dut = settings.bus ? "model" : "rtl";
    if (settings.wave && count > 1)
        return usage_error("--wave records one script, not %zu", count);
    if (settings.inner && (settings.bus || (!settings.wave && !strcmp(settings.dut, "rtl"))))
        return usage_error("--inner needs --wave, or --dut with a design.so");
    return run_scripts(argv + optind, count, &settings);
}

const struct command run_command = {
    "run",
    "Play scripts in lockstep, on the model alone, or on a real bus",
    "Usage: dimsim run [OPTION...] SCRIPT...\n"
    "\n"
    "Plays .i2c scripts. SDA, the LED pins and every register of the RTL must equal the\n"
    "model's on every clock.\n"
    "\n"
    "  --dut rtl|model|FILE   Lockstep (the default), the model alone, or a device file.\n"
    "                         rtl@48MHz and rtl@100MHz are the cores at those clocks\n"
    "  --wave FILE            Record the run as .vcd or .fst\n"
    "  --inner                Add the inner signals of the RTL or of a design.so to the waves\n"
    "  --fail-dir DIR         Where the waves of a failure go (default: build/fail)\n"
    "  --bus DEVICE           Play the transfers on a real bus, such as /dev/i2c-1, and\n"
    "                         compare its ACKs and data with the model's\n"
    "  --preset               There, first write the power-on values to the chips\n"
    "\n"
    "Example: dimsim run --wave example.fst verif/scenarios/pca9532-example.i2c\n",
    run,
};
