#include "flows/linux/linux_commands.h"

#include "base/memory.h"
#include "base/output.h"
#include "check/bus_checker.h"
#include "flows/linux/child_process.h"
#include "flows/linux/exec_server.h"
#include "report/failure_text.h"
#include "test/script/script_reader.h"
#include "test/script_fit.h"
#include "test/wave_recorder.h"

#include <stdlib.h>

/* The traffic is always written down, because a mismatch is reported as a script's. */
struct run {
    const struct exec_settings *settings;
    struct dut dut;
    struct sim sim;
    struct adapter adapter;
    struct bus_checker checker; /* of a design that need not keep the model's timing */
    FILE *traffic;
    struct output script;
    struct recorder *waves;
};

static bool save_traffic(FILE *traffic, struct output *output, struct error *error)
{
    return spool_copy(traffic, output->file, error) && output_commit(output, error);
}

/* The allowance that suits every chip. */
static struct allowance widest_allowance(const struct chip_list *chips)
{
    struct allowance widest = {0};
    for (size_t i = 0; i < chips->count; i++) {
        const struct allowance own = datasheet_allowance(chips->at[i].kind);
        widest =
            (struct allowance){most(widest.period_ppm, own.period_ppm),
                               most(widest.latency, own.latency), most(widest.valid, own.valid)};
    }
    return widest;
}

static struct outcome weigh(struct run *run)
{
    const struct sim *const sim = &run->sim;
    struct outcome outcome = {.ending = PASSED};
    if (sim->differs)
        outcome = (struct outcome){.ending = MISMATCHED,
                                   .clock = sim->mismatch.clock,
                                   .time = sim->mismatch.time,
                                   .mismatch = sim->mismatch};
    for (size_t i = 0; sim->mode == SIM_LOCKSTEP && i < sim->count; i++)
        outcome.evidence.compared[COMPARED_CLOCKS] += sim->chips[i].under_test ? sim->clock : 0;
    if (run->checker.sim) {
        bus_checker_close(&run->checker, &outcome.evidence);
        outcome.left_out = bus_checker_left_out(&run->checker);
    }
    if (run->checker.found) {
        outcome.ending = CHECK_FAILED;
        outcome.cause = run->checker.cause;
        outcome.time = run->checker.time;
        outcome.clock = clocks_in(sim, outcome.time);
    }
    outcome.evidence.differences = outcome.ending != PASSED;
    return outcome;
}

static void report_wrong(struct run *run, struct outcome outcome)
{
    const struct exec_settings *const settings = run->settings;
    char *const path = format_text("%s/exec.i2c", settings->fail_folder);
    struct error error;
    struct script script;
    if (output_open(&run->script, path, &error) &&
        save_traffic(run->traffic, &run->script, &error) && script_load(&script, path, &error)) {
        /* A mismatch ends the script. A finding does not, so its line is found by playing that. */
        outcome.step = outcome.ending == CHECK_FAILED
                           ? play(&script, &run->dut, (struct play_outputs){0}).step
                           : &script.steps[script.count - 1];
        report_failure(stderr, &script, &run->dut, &outcome, settings->wave);
        script_free(&script);
    } else {
        if (outcome.ending == MISMATCHED)
            error_set(&outcome.cause, "%s differs",
                      chip_name(settings->chips.at[outcome.mismatch.chip]).text);
        fprintf(stderr, "FAIL %s at clock %s\nwarning: no script to repeat it: %s\n",
                outcome.cause.text, format_count(outcome.clock).text, error.text);
    }
    free(path);
}

static void print_evidence(const struct run *run, const struct outcome *outcome)
{
    if (!run->settings->quiet) {
        fputs("dimsim: ", stderr);
        evidence_print(stderr, &outcome->evidence);
        fputc('\n', stderr);
    }
    for (const struct sim_chip *chip = run->sim.chips; chip < run->sim.chips + run->sim.count;
         chip++)
        if (run->dut.is_file && !chip->under_test)
            fprintf(stderr, "dimsim: left out %s, which is not in %s\n", chip_name(chip->id).text,
                    run->dut.name);
    if (*outcome->left_out.text)
        fprintf(stderr, "dimsim: left out %s\n", outcome->left_out.text);
}

static int conclude(struct run *run, int status, const char *notes)
{
    struct error error;
    if (run->checker.sim && run->adapter.transfers)
        adapter_wait(&run->adapter, bus_checker_run_out(&run->checker));
    adapter_finish(&run->adapter);
    const struct outcome outcome = weigh(run);
    if (run->script.file && !save_traffic(run->traffic, &run->script, &error))
        status = error_print(&error);
    output_discard(&run->script);
    if (run->waves && !recorder_commit(run->waves, &error))
        status = error_print(&error);
    run->waves = NULL;

    const enum verdict verdict = verdict_of(&outcome.evidence);
    summary_print(stderr, &run->adapter);
    if (verdict != VERDICT_FAIL)
        print_evidence(run, &outcome);
    fputs(notes, stderr);
    /* What was asked for is the command's run, so having compared nothing is told, but no fault. */
    if (verdict != VERDICT_FAIL)
        return status;
    report_wrong(run, outcome);
    return verdict_status(verdict);
}

static int run_command(struct run *run, char *const argv[])
{
    const struct exec_settings *const settings = run->settings;
    const struct allowance allowance = widest_allowance(&settings->chips);
    const bool judged = !dut_is_exact(&run->dut);
    if (judged)
        bus_checker_open(&run->checker, &run->sim, allowance);
    adapter_open(&run->adapter, &run->sim, settings, judged ? &allowance : NULL, run->traffic);

    char *notes;
    size_t size;
    struct error error;
    struct exec_result result = {EXIT_BAD_INPUT, text_stream(&notes, &size)};
    child_catch_signals();
    const bool ran =
        (settings->vhost_user ? serve_guest : serve_programs)(argv, &run->adapter, &result, &error);
    fclose(result.notes);
    if (ran) {
        result.status = conclude(run, result.status, notes);
    } else {
        error_print(&error);
        weigh(run);
    }
    free(notes);
    return result.status;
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
    if (!script_fits(&(struct script){.chips = settings->chips}, &run.dut, &error))
        return error_print(&error);
    sim_open(&run.sim, &settings->chips, &run.dut);

    const int status = open_outputs(&run, &error) ? run_command(&run, argv) : error_print(&error);
    if (run.waves)
        recorder_discard(run.waves);
    output_discard(&run.script);
    if (run.traffic)
        fclose(run.traffic);
    sim_close(&run.sim);
    return status;
}
