#include "test/wave_recorder.h"

#include "base/memory.h"
#include "wave/wave_writer.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Finer would make sigrok, which turns a VCD into samples, a thousand times slower. */
#define NANOSECONDS (-9)

#define BEFORE_FAILURE (10 * MS)
#define AFTER_FAILURE  (50 * US)

struct recorder {
    struct wave_writer *writer;
    const struct sim *sim;
    uint64_t from;
    bool separate_bits; /* in a VCD, because libsigrok 0.5 stops reading at the first vector */
    /* One walk over the signals declares them, and each later walk gives their values. */
    bool declared;
    unsigned next_signal, next_bit;
    char *levels; /* of every bit, as last written */
    char scope[64];
    uint64_t time;
};

static void declare(struct recorder *recorder, const char *name, size_t width)
{
    const bool split = recorder->separate_bits && width > 1;
    for (size_t bit = split ? width : 1; bit--;) {
        char *const full = split ? format_text("%s.%s [%zu]", recorder->scope, name, bit)
                                 : format_text("%s.%s", recorder->scope, name);
        wave_declare(recorder->writer, full, split ? 1 : (unsigned)width);
        free(full);
    }
}

static void put_bits(void *context, const char *name, const char *bits)
{
    struct recorder *const recorder = context;
    const size_t width = strlen(bits);
    const unsigned signal = recorder->next_signal++, first_bit = recorder->next_bit;
    recorder->next_bit += (unsigned)width;
    if (!recorder->declared) {
        declare(recorder, name, width);
        return;
    }
    if (!memcmp(recorder->levels + first_bit, bits, width))
        return;
    memcpy(recorder->levels + first_bit, bits, width);
    if (!recorder->separate_bits)
        wave_change(recorder->writer, recorder->time, signal, bits);
    for (unsigned i = 0; recorder->separate_bits && i < width; i++)
        wave_change(recorder->writer, recorder->time, first_bit + i, (char[]){bits[i], '\0'});
}

static void put(struct recorder *recorder, const char *name, unsigned width, unsigned value)
{
    char bits[DIMMER_MAX_LEDS + 1] = "";
    for (unsigned i = 0; i < width; i++)
        bits[i] = value >> (width - 1 - i) & 1 ? '1' : '0';
    put_bits(recorder, name, bits);
}

static void enter(struct recorder *recorder, struct chip_id chip, const char *part)
{
    if (!recorder->declared)
        snprintf(recorder->scope, sizeof recorder->scope, "%s_%02x.%s",
                 dimmer_info(chip.kind)->name, chip.address, part);
}

static void put_view(struct recorder *recorder, struct chip_id chip, const char *side,
                     const struct dimmer_view *view, bool has_registers)
{
    const struct dimmer_info *const info = dimmer_info(chip.kind);
    enter(recorder, chip, side);
    put(recorder, "sda_oe", 1, view->sda_oe);
    put(recorder, "led_oe", info->leds, view->led_oe);
    if (!info->inputs)
        put(recorder, "led_o", info->leds, view->led_o);
    if (!has_registers)
        return;
    put(recorder, "control", 8, view->control);
    for (unsigned i = info->inputs; i < info->registers; i++)
        put(recorder, info->register_names[i], 8, view->stored[i - info->inputs]);
}

static void put_chip(struct recorder *recorder, const struct sim *sim, size_t index)
{
    const struct sim_chip *const chip = &sim->chips[index];
    enter(recorder, chip->id, "pins");
    for (unsigned led = 0; led < dimmer_info(chip->id.kind)->leds; led++) {
        char name[sizeof "LED4294967295"] = "";
        if (!recorder->declared)
            snprintf(name, sizeof name, "LED%u", led);
        put(recorder, name, 1, (unsigned)sim_led_levels(sim, index) >> led);
    }
    put_view(recorder, chip->id, "model", &chip->model.view, true);
    if (!chip->device)
        return;
    put_view(recorder, chip->id, chip->type->label, sim_device_view(sim, index),
             chip->type->has_registers);
    enter(recorder, chip->id, "inner");
    if (chip->type->inner)
        chip->type->inner(chip->device, put_bits, recorder);
}

static void walk(void *context, const struct sim *sim)
{
    struct recorder *const recorder = context;
    if (recorder->declared && sim->clock < recorder->from)
        return;
    recorder->next_signal = recorder->next_bit = 0;
    recorder->time = (sim->now + NS / 2) / NS;
    put(recorder, "SCL", 1, sim->scl);
    put(recorder, "SDA", 1, sim->sda);
    put(recorder, "RESET", 1, sim->rst_n);
    put(recorder, "mismatch", 1, sim->differs);
    for (size_t i = 0; i < sim->count; i++)
        put_chip(recorder, sim, i);
}

struct recorder *recorder_open(const char *path, struct sim *sim, uint64_t from,
                               struct error *error)
{
    struct wave_writer *const writer = wave_create(path, NANOSECONDS, error);
    if (!writer)
        return NULL;
    struct recorder *const recorder = allocate(1, sizeof *recorder);
    *recorder = (struct recorder){.writer = writer, .sim = sim, .from = from, .scope = "bus"};
    recorder->separate_bits = !strcasecmp(strrchr(path, '.'), ".vcd");
    walk(recorder, sim);
    recorder->declared = true;
    recorder->levels = allocate(recorder->next_bit, 1);
    sim_watch(sim, (struct observer){walk, recorder});
    return recorder;
}

bool recorder_commit(struct recorder *recorder, struct error *error)
{
    const bool written = wave_commit(recorder->writer, (recorder->sim->now + NS / 2) / NS, error);
    free(recorder->levels);
    free(recorder);
    return written;
}

void recorder_discard(struct recorder *recorder)
{
    wave_discard(recorder->writer);
    free(recorder->levels);
    free(recorder);
}

/* Which clocks to record, and from which to look at the devices on every one. */
struct window {
    uint64_t from, step_from, until;
};

static bool record(const char *path, const struct script *script, const struct dut *dut,
                   struct window window, struct play_outputs outputs, struct outcome *outcome,
                   struct error *error)
{
    struct sim sim;
    sim_open(&sim, &script->chips, dut);
    sim.step_from = window.step_from;
    for (size_t i = 0; i < sim.count; i++)
        if (sim.chips[i].type && sim.chips[i].type->inner)
            sim.step_from = least(window.from, window.step_from);
    sim.halt_at = window.until;
    struct recorder *const recorder = recorder_open(path, &sim, window.from, error);
    if (recorder) {
        *outcome = play_on(&sim, script, outputs);
        if (outcome->ending != PASSED && window.until != DIMMER_NEVER)
            sim_wait(&sim, AFTER_FAILURE);
    }
    const bool written = recorder && recorder_commit(recorder, error);
    sim_close(&sim);
    return written;
}

static uint64_t clocks_of(const struct dut *dut, uint64_t ps)
{
    return ps * dut->parameters.clock_hz / SECOND;
}

static uint64_t clocks_before(uint64_t clock, uint64_t clocks)
{
    return clock > clocks ? clock - clocks : 0;
}

bool record_run(const char *path, const struct script *script, const struct dut *dut,
                struct play_outputs outputs, struct outcome *outcome, struct error *error)
{
    const struct window whole = {0, DIMMER_NEVER, DIMMER_NEVER};
    if (!record(path, script, dut, whole, outputs, outcome, error))
        return false;
    if (outcome->ending != MISMATCHED)
        return true;
    /* That run stopped at the mismatch. Knowing where it is, this one can show what follows. */
    const struct window beyond = {0, clocks_before(outcome->clock, 1),
                                  outcome->clock + clocks_of(dut, AFTER_FAILURE)};
    struct outcome again;
    return record(path, script, dut, beyond, (struct play_outputs){0}, &again, error);
}

bool record_failure(const char *path, const struct script *script, const struct dut *dut,
                    const struct outcome *outcome, struct error *error)
{
    const uint64_t from = clocks_before(outcome->clock, clocks_of(dut, BEFORE_FAILURE));
    const struct window around = {from, clocks_before(from, 1),
                                  outcome->clock + clocks_of(dut, AFTER_FAILURE)};
    struct outcome again;
    return record(path, script, dut, around, (struct play_outputs){0}, &again, error);
}
