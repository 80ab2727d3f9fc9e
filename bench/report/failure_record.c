#include "report/failure_record.h"

#include "base/memory.h"
#include "report/failure_text.h"
#include "test/wave_recorder.h"

#include <stdlib.h>

#define MAX_SIGNALS 8
#define SHOWN_BITS  32
#define SHOWN_WAVES (10 * MS)

struct chooser {
    FILE *out;
    struct chip_id chip;
    unsigned count;
};

/* `bit` is negative for a whole signal. */
static void choose(struct chooser *chooser, const char *signal, int bit)
{
    if (chooser->count++ >= MAX_SIGNALS)
        return;
    fprintf(chooser->out, "%s%s_%02x.%s", chooser->count > 1 ? " " : "",
            dimmer_info(chooser->chip.kind)->name, chooser->chip.address, signal);
    if (bit >= 0)
        fprintf(chooser->out, "[%d]", bit);
}

static void choose_differences(struct chooser *chooser, const struct dimmer_view *model,
                               const struct dimmer_view *device)
{
    const struct dimmer_info *const info = dimmer_info(chooser->chip.kind);
    if (model->control != device->control)
        choose(chooser, "control", -1);
    for (unsigned i = info->inputs; i < info->registers; i++)
        if (model->stored[i - info->inputs] != device->stored[i - info->inputs])
            choose(chooser, info->register_names[i], -1);
    for (int led = 0; led < info->leds; led++) {
        if ((model->led_oe ^ device->led_oe) >> led & 1)
            choose(chooser, "led_oe", led);
        if ((model->led_o ^ device->led_o) >> led & 1)
            choose(chooser, "led_o", led);
    }
}

/* Returns the chip that the failure is about. */
static struct chip_id choose_signals(FILE *out, const struct script *script,
                                     const struct outcome *outcome)
{
    const struct step *const step = outcome->step;
    const bool mismatched = outcome->verdict == MISMATCHED;
    const bool of_led =
        !mismatched && step && (step->kind == STEP_EXPECT_LED || step->kind == STEP_MEASURE);
    const size_t chip = mismatched ? outcome->mismatch.chip : of_led ? step->chip : 0;
    struct chooser chooser = {out, script->chips.at[chip], 0};
    choose(&chooser, "sda_oe", -1);
    if (mismatched)
        choose_differences(&chooser, &outcome->mismatch.model, &outcome->mismatch.device);
    if (of_led)
        choose(&chooser, "led_oe", step->led);
    if (of_led && chooser.chip.kind == DIMMER_PCA9632)
        choose(&chooser, "led_o", step->led);
    for (size_t i = 1; !mismatched && !of_led && i < script->chips.count; i++) {
        struct chooser other = {out, script->chips.at[i], chooser.count++};
        choose(&other, "sda_oe", -1);
    }
    return chooser.chip;
}

/* The last few bytes, or the whole of a wait. */
static uint64_t choose_span(const struct script *script, const struct step *failed)
{
    struct bus_timing timing = bus_timing_at(DEFAULT_BUS_HZ);
    for (const struct step *step = script->steps; failed && step < failed; step++)
        if (step->kind == STEP_TIMING)
            timing = step->timing;
    const uint64_t span =
        SHOWN_BITS * (timing.fall + timing.low + timing.high) + (failed ? failed->time : 0);
    return span < SHOWN_WAVES ? span : SHOWN_WAVES;
}

void failure_describe(struct failure *failure, const struct script *script, const struct dut *dut,
                      const struct outcome *outcome, const char *waves)
{
    char *text;
    size_t size;
    FILE *out = text_stream(&text, &size);
    report_failure(out, script, dut, outcome, waves);
    fclose(out);
    snprintf(failure->report, sizeof failure->report, "%s", text);
    free(text);

    out = text_stream(&text, &size);
    const struct device_type *const type = dut->types[choose_signals(out, script, outcome).kind];
    fclose(out);
    snprintf(failure->signals, sizeof failure->signals, "%s", waves ? text : "");
    free(text);
    snprintf(failure->label, sizeof failure->label, "%s", type ? type->label : "");
    failure->time = outcome->time;
    failure->span = choose_span(script, outcome->step);
}

void failure_record(struct failure *failure, const char *folder, const struct script *script,
                    const struct dut *dut, const struct outcome *outcome)
{
    struct error error;
    char *const waves = failure_path(failure, folder, "fst");
    const bool recorded = record_failure(waves, script, dut, outcome, &error);
    if (!recorded)
        fprintf(stderr, "warning: no waves: %s\n", error.text);
    failure_describe(failure, script, dut, outcome, recorded ? waves : NULL);
    free(waves);
}

void failure_without_verdict(struct failure *failure, const char *name, const char *cause,
                             const char *script, const struct dut *dut)
{
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fprintf(out, "FAIL %s\n  %s\n", name, cause);
    report_repeat(out, script, dut);
    fclose(out);
    snprintf(failure->report, sizeof failure->report, "%s", text);
    free(text);
}

char *failure_path(const struct failure *failure, const char *folder, const char *extension)
{
    return format_text("%s/" FAILURE_FOLDER "/%s.%s", folder, failure->stem, extension);
}
