#include "base/memory.h"
#include "base/paths.h"
#include "cli/command.h"
#include "flows/linux/real_bus_player.h"
#include "report/failure_text.h"
#include "test/script/script_reader.h"
#include "test/wave_recorder.h"

#include <stdlib.h>
#include <string.h>

struct settings {
    const char *dut, *wave, *fail_folder, *bus;
    bool inner, preset;
};

static bool load_script(struct script *script, const char *path, const struct dut *dut,
                        struct error *error)
{
    return script_load(script, path, error) &&
           (dut_supplies_any(dut, &script->chips) ||
            FAIL(error, "%s: none of its chips is in %s", path, dut->name));
}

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

static int conclude(size_t count, size_t failed)
{
    if (count > 1)
        printf("%zu passed, %zu failed\n", count - failed, failed);
    return failed ? EXIT_DIFFERS : EXIT_AGREED;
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

        if (outcome.verdict == PASSED)
            printf("PASS %s   %s, %s clocks%s\n", script->path, format_time(outcome.time).text,
                   format_count(outcome.compared ? outcome.compared : outcome.clock).text,
                   outcome.compared ? " compared" : "");
        else
            report(scripts, script, dut, settings, &outcome);
        failed += outcome.verdict != PASSED;
        fflush(stdout);
    }
    return conclude(count, failed);
}

static void report_real_bus(const struct script *script, const struct real_bus_result *result,
                            const char *bus, bool preset)
{
    if (!result->differs) {
        printf("PASS %s   %s transfer%s on %s\n", script->path,
               format_count(result->transfers).text, result->transfers == 1 ? "" : "s", bus);
        return;
    }
    printf("FAIL %s:%u   %s\n  %s differs from the model: %s\n", script->path,
           result->step ? result->step->line : 1, result->step ? result->step->text : "(preset)",
           bus, result->cause.text);
    if (!preset)
        puts("  If the chips were not freshly powered or reset, add --preset.");
}

/* The bus is held to the model, so what a script expects is first held to the model too. */
static int try_all(const struct script *scripts, size_t count, const struct dut *model,
                   const struct settings *settings)
{
    struct error error;
    struct real_bus bus;
    if (!real_bus_open(&bus, settings->bus, &error))
        return error_print(&error);
    size_t failed = 0;
    bool usable = true, preset = settings->preset;
    for (const struct script *script = scripts; usable && script < scripts + count; script++) {
        const struct outcome outcome =
            play(script, model, (struct play_outputs){.warnings = stderr});
        struct real_bus_result result = {.differs = true};
        if (outcome.verdict != PASSED) {
            report(scripts, script, model, settings, &outcome);
        } else if ((usable = real_bus_play(&bus, script, preset, stdout, &result, &error))) {
            report_real_bus(script, &result, bus.path, preset);
            preset = true;
        }
        failed += result.differs;
        fflush(stdout);
    }
    real_bus_close(&bus);
    return usable ? conclude(count, failed) : error_print(&error);
}

static int run_scripts(char *const *paths, size_t count, const struct settings *settings)
{
    struct error error;
    struct dut dut;
    if (settings->inner)
        dut_open_inner(&dut);
    else if (!dut_open(&dut, settings->dut, &error))
        return error_print(&error);

    struct script *const scripts = allocate(count, sizeof *scripts);
    int status = EXIT_AGREED;
    for (size_t i = 0; i < count; i++) {
        if (!load_script(&scripts[i], paths[i], &dut, &error))
            status = error_print(&error);
        else if (settings->bus && !real_bus_can_play(&scripts[i], stderr))
            status = EXIT_BAD_INPUT;
    }
    if (status == EXIT_AGREED)
        status = (settings->bus ? try_all : play_all)(scripts, count, &dut, settings);
    for (size_t i = 0; i < count; i++)
        script_free(&scripts[i]);
    free(scripts);
    return status;
}

static int run(int argc, char **argv)
{
    static const struct option options[] = {
        {"dut", required_argument, NULL, 'd'},
        {"wave", required_argument, NULL, 'w'},
        {"inner", no_argument, NULL, 'i'},
        {"fail-dir", required_argument, NULL, 'f'},
        {"bus", required_argument, NULL, 'b'},
        {"preset", no_argument, NULL, 'p'},
        {0},
    };
    struct settings settings = {.fail_folder = "build/fail"};
    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (option == 'd')
            settings.dut = optarg;
        else if (option == 'w')
            settings.wave = optarg;
        else if (option == 'i')
            settings.inner = true;
        else if (option == 'f')
            settings.fail_folder = optarg;
        else if (option == 'b')
            settings.bus = optarg;
        else if (option == 'p')
            settings.preset = true;
        else
            return usage_hint();
    }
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
    if (settings.inner && (!settings.wave || strcmp(settings.dut, "rtl") != 0))
        return usage_error("--inner needs --wave, and the built-in RTL");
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
    "  --dut rtl|model|FILE   Lockstep (the default), the model alone, or a device file\n"
    "  --wave FILE            Record the run as .vcd or .fst\n"
    "  --inner                Add the RTL's inner signals to it\n"
    "  --fail-dir DIR         Where the waves of a failure go (default: build/fail)\n"
    "  --bus DEVICE           Play the transfers on a real bus, such as /dev/i2c-1, and\n"
    "                         compare its ACKs and data with the model's\n"
    "  --preset               There, first write the power-on values to the chips\n"
    "\n"
    "Example: dimsim run --wave example.fst verif/scenarios/pca9532-example.i2c\n",
    run,
};
