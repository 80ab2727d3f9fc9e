/*
 * Plays the regression's tests in lockstep, and writes two files for each chip in each: NAME.in,
 * the inputs that it got, for bench.v, and NAME.vcd, what Verilator's outputs did.
 */
#include "base/memory.h"
#include "base/output.h"
#include "flows/regress/test_suite.h"
#include "test/player.h"
#include "test/script/script_reader.h"
#include "wave/wave_writer.h"

#include <inttypes.h>
#include <stdlib.h>

#define PICOSECONDS (-12)

enum { SDA_OE, LED_O, LED_OE };

struct tap {
    struct output inputs;
    struct wave_writer *outputs;
    struct device_inputs last;
    bool begun;
};

static bool tap_open(struct tap *tap, const char *folder, const char *test, struct chip_id chip,
                     struct error *error)
{
    const struct dimmer_info *const info = dimmer_info(chip.kind);
    char *const inputs = format_text("%s/%s/%s-%02x.in", folder, info->name, test, chip.address);
    char *const outputs = format_text("%s/%s/%s-%02x.vcd", folder, info->name, test, chip.address);
    *tap = (struct tap){0};
    if (output_open(&tap->inputs, inputs, error)) {
        tap->outputs = wave_create(outputs, PICOSECONDS, error);
        if (!tap->outputs)
            output_discard(&tap->inputs);
    }
    free(inputs);
    free(outputs);
    if (!tap->outputs)
        return false;
    fprintf(tap->inputs.file, "%d\n", chip.address - info->base_address);
    wave_declare(tap->outputs, "bench.sda_oe", 1);
    wave_declare(tap->outputs, "bench.led_o", DIMMER_MAX_LEDS);
    wave_declare(tap->outputs, "bench.led_oe", DIMMER_MAX_LEDS);
    return true;
}

static void put_inputs(struct tap *tap, uint64_t time)
{
    fprintf(tap->inputs.file, "%" PRIu64 " %d%d%d %04x\n", time, tap->last.rst_n, tap->last.scl,
            tap->last.sda, tap->last.led_i);
}

static void put_output(struct tap *tap, uint64_t time, unsigned signal, unsigned width,
                       unsigned value)
{
    char bits[DIMMER_MAX_LEDS + 1] = "";
    for (char *bit = bits; width--; bit++)
        *bit = value >> width & 1 ? '1' : '0';
    wave_change(tap->outputs, time, signal, bits);
}

static void watch(void *context, const struct sim *sim)
{
    for (size_t i = 0; i < sim->count; i++) {
        struct tap *const tap = (struct tap *)context + i;
        const struct device_inputs now = sim->chips[i].inputs, last = tap->last;
        tap->last = now;
        if (!tap->begun || now.rst_n != last.rst_n || now.scl != last.scl || now.sda != last.sda ||
            now.led_i != last.led_i)
            put_inputs(tap, sim->now);
        tap->begun = true;

        const struct dimmer_view *const view = sim_device_view(sim, i);
        put_output(tap, sim->now, SDA_OE, 1, view->sda_oe);
        put_output(tap, sim->now, LED_O, DIMMER_MAX_LEDS, view->led_o);
        put_output(tap, sim->now, LED_OE, DIMMER_MAX_LEDS, view->led_oe);
    }
}

/* Both files end a picosecond after the run, as bench.v does. */
static bool tap_commit(struct tap *tap, uint64_t end, struct error *error)
{
    put_inputs(tap, end);
    const bool inputs_written = output_commit(&tap->inputs, error);
    return wave_commit(tap->outputs, end + 1, error) && inputs_written;
}

struct job {
    const char *folder;
    uint64_t count, clocks;
    struct dut dut;
};

static bool record(const struct job *job, const char *name, const struct script *script,
                   struct error *error)
{
    struct tap taps[MAX_CHIPS];
    size_t count = 0;
    while (count < script->chips.count &&
           tap_open(&taps[count], job->folder, name, script->chips.at[count], error))
        count++;
    bool good = count == script->chips.count;

    struct sim sim;
    sim_open(&sim, &script->chips, &job->dut);
    sim.halt_at = job->clocks;
    if (good) {
        sim_watch(&sim, (struct observer){watch, taps});
        /* The script's own checks are the regression's business, and fail if it is cut short. */
        play_on(&sim, script, (struct play_outputs){0});
        good = !sim.differs || FAIL(error, "%s: the RTL differs from the model", name);
    }
    for (struct tap *tap = taps; tap < taps + count; tap++) {
        if (good) {
            good = tap_commit(tap, sim.now, error);
        } else {
            output_discard(&tap->inputs);
            wave_discard(tap->outputs);
        }
    }
    sim_close(&sim);
    return good;
}

static bool record_test(const struct job *job, const struct test *test, struct error *error)
{
    if (test->scenario)
        return record(job, test->name, test->scenario, error);
    struct script script;
    char *const text = test_generate(test);
    bool good = script_parse(&script, test->name, text, error);
    free(text);
    if (good) {
        good = record(job, test->name, &script, error);
        script_free(&script);
    }
    return good;
}

static bool record_suite(const struct job *job, struct error *error)
{
    const struct selection selection = {
        .seed = 1, .count = job->count, .filter = "", .shard = 1, .shards = 1};
    struct suite suite;
    if (!suite_open(&suite, &selection, &job->dut, error))
        return false;
    bool good = true;
    struct test test;
    for (enum turn turn; good && (turn = suite_next(&suite, &test)) != TURN_END;)
        good = turn == TURN_SKIPPED || record_test(job, &test, error);
    suite_close(&suite);
    return good;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("Usage: record FOLDER RANDOM_TESTS_A_BUS MOST_CLOCKS_A_TEST\n", stderr);
        return EXIT_BAD_INPUT;
    }
    struct error error;
    struct job job = {.folder = argv[1]};
    if (!parse_number(argv[2], LISTED_TESTS, &job.count, &error) ||
        !parse_number(argv[3], UINT64_MAX, &job.clocks, &error) ||
        !dut_open(&job.dut, "rtl", &error) || !record_suite(&job, &error))
        return error_print(&error);
    return EXIT_AGREED;
}
