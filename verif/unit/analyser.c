#include "analyser.h"

#include "test.h"

#include "base/memory.h"
#include "flows/capture/capture.h"
#include "test/player.h"
#include "test/script/script_reader.h"

#include <inttypes.h>
#include <stdlib.h>

#define SUBADR1 9

/* Of several changes at one time, the last counts. */
static void add(struct trace *trace, struct pin_sample pins)
{
    if (trace->count && trace->at[trace->count - 1].time == pins.time)
        trace->count--;
    trace->at = reserve(trace->at, &trace->capacity, trace->count + 1, sizeof pins);
    trace->at[trace->count++] = pins;
}

static struct trace emptied(struct trace trace)
{
    trace.at = NULL;
    trace.count = trace.capacity = 0;
    return trace;
}

static bool is_regrouped(const struct dimmer *chip)
{
    static const uint8_t stock[] = {0xe2, 0xe4, 0xe8, 0xe0};
    for (unsigned i = 0; i < COUNT(stock) && chip->kind == DIMMER_PCA9632; i++)
        if (dimmer_peek(chip, SUBADR1 + i) != stock[i])
            return true;
    return false;
}

static void probe(void *context, const struct sim *sim)
{
    struct trace *const trace = context;
    const uint16_t leds = (uint16_t)((1u << dimmer_info(trace->chip.kind)->leds) - 1);
    if (trace->stock + 1 >= trace->count && !is_regrouped(&sim->chips[0].model.chip))
        trace->stock = trace->count;
    trace->pulled |= sim->chips[0].pulled;
    add(trace, (struct pin_sample){.time = sim->now,
                                   .scl = sim->scl,
                                   .sda = sim->sda,
                                   .in_reset = !sim->rst_n,
                                   .visible = leds,
                                   .low = leds & (uint16_t)~sim_led_levels(sim, 0)});
}

static struct script parsed(const char *text)
{
    struct error error;
    struct script script;
    if (!script_parse(&script, "script", text, &error))
        fail_msg("%s", error.text);
    return script;
}

struct trace played(const char *text)
{
    struct script script = parsed(text);
    struct trace trace = {.chip = script.chips.at[0], .sampling = NS};
    struct sim sim;
    const struct dut model = dut_model(NULL);
    sim_open(&sim, &script.chips, &model);
    sim_watch(&sim, (struct observer){probe, &trace});
    const struct outcome outcome = play_on(&sim, &script, (struct play_outputs){0});
    if (outcome.evidence.differences)
        fail_msg("%s: %s", outcome.step->text, outcome.cause.text);
    trace.end = sim.now;
    sim_close(&sim);
    script_free(&script);
    return trace;
}

struct trace recorded(const char *text)
{
    const char *const path = scratch_path("run.fst");
    assert_status(DIMSIM("run", "--wave", path, scratch_file("run.i2c", text)), 0);
    struct script script = parsed(text);
    struct trace trace = {.chip = script.chips.at[0], .sampling = NS};
    script_free(&script);

    const struct capture_settings settings = {
        .names = {.leds = dimmer_info(trace.chip.kind)->leds, .address = trace.chip.address}};
    struct error error;
    struct capture capture;
    const struct pin_sample *pins;
    bool read = capture_open(&capture, path, &settings, &error);
    while (read && (read = capture_next(&capture, &pins, &error)) && pins)
        add(&trace, *pins);
    if (!read)
        fail_msg("%s", error.text);
    trace.end = capture.pins.time;
    capture_close(&capture);
    return trace;
}

struct trace at_speed(struct trace trace, unsigned percent)
{
    for (size_t i = 0; i < trace.count; i++)
        trace.at[i].time = trace.at[i].time * 100 / percent;
    trace.end = trace.end * 100 / percent;
    return trace;
}

static uint64_t next_sample(uint64_t time, uint64_t sampling)
{
    return (time + sampling - 1) / sampling * sampling;
}

struct trace sampled(struct trace trace, uint64_t hz)
{
    struct trace out = emptied(trace);
    out.sampling = SECOND / hz;
    out.end = next_sample(trace.end, out.sampling);
    for (size_t i = 0; i < trace.count; i++) {
        trace.at[i].time = next_sample(trace.at[i].time, out.sampling);
        add(&out, trace.at[i]);
    }
    free(trace.at);
    return out;
}

struct trace cut(struct trace trace, uint64_t from, uint64_t until)
{
    struct trace out = emptied(trace);
    out.end = (until < trace.end ? until : trace.end) - from;
    for (size_t i = 0; i < trace.count && trace.at[i].time <= until; i++) {
        trace.at[i].time = trace.at[i].time > from ? trace.at[i].time - from : 0;
        add(&out, trace.at[i]);
    }
    free(trace.at);
    return out;
}

struct trace with_leds_of(struct trace bus, struct trace leds)
{
    struct trace out = emptied(bus);
    struct pin_sample pins = bus.at[0];
    for (size_t i = 0, j = 0; i < bus.count;) {
        if (j < leds.count && leds.at[j].time <= bus.at[i].time) {
            pins.time = leds.at[j].time;
            pins.low = leds.at[j++].low;
        } else {
            bus.at[i].low = pins.low;
            pins = bus.at[i++];
        }
        add(&out, pins);
    }
    free(bus.at);
    free(leds.at);
    return out;
}

static FILE *begin_csv(const struct trace *trace, const char *path, const char *head)
{
    FILE *const file = fopen(path, "w");
    assert_non_null(file);
    fprintf(file, "%sSCL,SDA,RESET", head);
    for (unsigned led = 0; led < dimmer_info(trace->chip.kind)->leds; led++)
        fprintf(file, ",LED%u", led);
    fputc('\n', file);
    return file;
}

static void put_levels(FILE *file, const struct pin_sample *pins)
{
    fprintf(file, "%d,%d,%d", pins->scl, pins->sda, !pins->in_reset);
    for (unsigned led = 0; pins->visible >> led; led++)
        fputs(pins->low >> led & 1 ? ",0" : ",1", file);
    fputc('\n', file);
}

const char *as_saleae_csv(struct trace trace)
{
    const char *const path = scratch_path("digital.csv");
    FILE *const file = begin_csv(&trace, path, "Time [s],");
    for (size_t i = 0; i <= trace.count; i++) {
        const uint64_t time = i < trace.count ? trace.at[i].time : trace.end;
        fprintf(file, "%" PRIu64 ".%09" PRIu64 ",", time / SECOND, time % SECOND / NS);
        put_levels(file, &trace.at[i - (i == trace.count)]);
    }
    assert_int_equal(fclose(file), 0);
    free(trace.at);
    return path;
}

const char *as_samples(struct trace trace, const char *head)
{
    const char *const path = scratch_path("samples.csv");
    FILE *const file = begin_csv(&trace, path, head);
    size_t i = 0;
    for (uint64_t time = 0; time <= trace.end; time += trace.sampling) {
        i += i + 1 < trace.count && trace.at[i + 1].time <= time;
        put_levels(file, &trace.at[i]);
    }
    assert_int_equal(fclose(file), 0);
    free(trace.at);
    return path;
}

static void keep_first(void *context, const struct finding *finding)
{
    struct judgement *const judgement = context;
    if (!judgement->counts.findings++)
        judgement->first = *finding;
}

struct pin_checker_setup setup_for(const struct trace *trace)
{
    struct pin_checker_setup setup = pin_checker_defaults(trace->chip.kind, trace->chip.address);
    setup.inputs = trace->pulled;
    return setup;
}

struct judgement judged_with(struct trace trace, struct pin_checker_setup setup)
{
    struct judgement judgement = {.kind = setup.kind};
    setup.found = keep_first;
    struct warning_log log = {0};
    setup.warnings = &log;
    setup.context = &judgement;
    struct pin_checker *const checker = pin_checker_open(&setup);
    pin_checker_set_sampling(checker, trace.sampling);
    for (size_t i = 0; i < trace.count; i++)
        pin_checker_feed(checker, &trace.at[i]);
    judgement.counts = pin_checker_close(checker, trace.end);
    for (size_t i = 0; i < log.count; i++)
        judgement.warnings |= 1u << log.at[i].kind;
    free(trace.at);
    return judgement;
}

struct judgement judged(struct trace trace)
{
    return judged_with(trace, setup_for(&trace));
}

struct finding_text first_finding(struct judgement judgement)
{
    return judgement.counts.findings ? finding_describe(&judgement.first, judgement.kind)
                                     : (struct finding_text){""};
}
