#include "flows/linux/linux_commands.h"

#include "base/memory.h"
#include "base/output.h"
#include "flows/linux/exec_server.h"
#include "flows/linux/testbed_plugin.h"
#include "report/failure_text.h"
#include "test/script/script_reader.h"
#include "test/wave_recorder.h"

#include <stdlib.h>

/* The traffic is always written down, because a mismatch is reported as a script's. */
struct run {
    const struct exec_settings *settings;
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
    const struct exec_settings *const settings = run->settings;
    const struct mismatch *const mismatch = &run->sim.mismatch;
    char *const path = format_text("%s/exec.i2c", settings->fail_folder);
    struct error error;
    struct script script;
    if (output_open(&run->script, path, &error) &&
        save_traffic(run->traffic, &run->script, &error) && script_load(&script, path, &error)) {
        const struct outcome outcome = {
            .ending = MISMATCHED,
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

    summary_print(stderr, &run->adapter);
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
    const struct exec_settings *const settings = run->settings;
    run->traffic = spool_open(error);
    if (!run->traffic)
        return false;
    if (settings->script && !output_open(&run->script, settings->script, error))
        return false;
    return !settings->wave || (run->waves = recorder_open(settings->wave, &run->sim, 0, error));
}

int exec_program(char *const argv[], const struct exec_settings *settings)
{
    struct error error;
    struct run run = {.settings = settings};
    if (!dut_open(&run.dut, settings->dut, &error))
        return error_print(&error);
    if (!dut_supplies_any(&run.dut, &settings->chips)) {
        error_set(&error, "none of the chips is in %s", settings->dut);
        return error_print(&error);
    }
    sim_open(&run.sim, &settings->chips, &run.dut);

    struct exec_result result = {.status = EXIT_BAD_INPUT};
    bool ran = open_outputs(&run, &error);
    if (ran) {
        adapter_open(&run.adapter, &run.sim, settings, run.traffic);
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
