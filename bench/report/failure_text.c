#include "report/failure_text.h"

#include "base/escape.h"
#include "test/script/script_writer.h"

#include <string.h>

#define REGISTERS_A_LINE 8
#define SHOWN_COMMANDS   12

static void put_difference(FILE *out, const char *name, const char *model, const char *label,
                           const char *device)
{
    fprintf(out, "    %-6s model %s   %s %s\n", name, model, label, device);
}

static void put_byte_difference(FILE *out, const char *name, uint8_t model, const char *label,
                                uint8_t device)
{
    if (model != device)
        fprintf(out, "    %-6s model %02X   %s %02X\n", name, model, label, device);
}

static void put_differences(FILE *out, const struct dimmer_info *info, const char *label,
                            const struct dimmer_view *model, const struct dimmer_view *device)
{
    if (model->sda_oe != device->sda_oe)
        put_difference(out, "sda", model->sda_oe ? "low" : "z", label,
                       device->sda_oe ? "low" : "z");
    for (unsigned led = 0; led < info->leds; led++) {
        const enum dimmer_drive wanted = view_led(model, led), got = view_led(device, led);
        const bool level = model->led_o >> led & 1;
        char name[sizeof "led_o[4294967295]"];
        snprintf(name, sizeof name, wanted != got ? "led%u" : "led_o[%u]", led);
        if (wanted != got)
            put_difference(out, name, drive_names[wanted], label, drive_names[got]);
        else if (level != (device->led_o >> led & 1))
            put_difference(out, name, level ? "1" : "0", label, level ? "0" : "1");
    }
    put_byte_difference(out, "control", model->control, label, device->control);
    for (unsigned i = info->inputs; i < info->registers; i++)
        put_byte_difference(out, info->register_names[i], model->stored[i - info->inputs], label,
                            device->stored[i - info->inputs]);
}

static void put_equal_registers(FILE *out, const struct dimmer_info *info, bool compared,
                                const struct mismatch *mismatch)
{
    unsigned shown = 0;
    fprintf(out, REPORT_FIELD, "registers");
    for (unsigned i = info->inputs; i < info->registers; i++) {
        const uint8_t value = mismatch->model.stored[i - info->inputs];
        if (value != mismatch->device.stored[i - info->inputs])
            continue;
        if (shown++ == REGISTERS_A_LINE)
            fprintf(out, "\n" REPORT_FIELD, "");
        fprintf(out, "%s=%02X ", info->register_names[i], value);
    }
    fputs(compared ? "(equal on both sides)\n" : "(the model's)\n", out);
}

static bool is_traffic(const struct step *step)
{
    return step->kind <= STEP_BITS;
}

/* A transfer that is spelled out command by command is shown from its START. */
static void put_last_transfer(FILE *out, const struct script *script, const struct step *failed)
{
    const struct step *shown[SHOWN_COMMANDS];
    size_t count = 0;
    bool cut = false;
    for (size_t i = failed ? (size_t)(failed - script->steps) + 1 : 0; i-- && !cut;) {
        const struct step *const step = &script->steps[i];
        if (count && (step->kind == STEP_TRANSFER || step->kind == STEP_STOP))
            break;
        cut = is_traffic(step) && count == SHOWN_COMMANDS;
        if (is_traffic(step) && !cut)
            shown[count++] = step;
        if (step->kind == STEP_TRANSFER)
            break;
    }
    fprintf(out, REPORT_FIELD "%s", "last transfer", !count ? "none" : cut ? "...; " : "");
    while (count--) {
        if (shown[count]->kind == STEP_TRANSFER)
            transfer_print(out, &shown[count]->transfer);
        else
            fprintf(out, "%s%s", shown[count]->text, count ? "; " : "");
    }
    fputc('\n', out);
}

void report_command(FILE *out, const char *command, const char *value, const char *path)
{
    fprintf(out, REPORT_FIELD "dimsim %s ", "repeat with", command);
    if (value) {
        put_shell_word(out, value);
        fputc(' ', out);
    }
    fputs(*path == '-' ? "-- " : "", out);
    put_shell_word(out, path);
    fputc('\n', out);
}

void report_repeat(FILE *out, const char *path, const struct dut *dut)
{
    const bool usual = !strcmp(dut->name, "rtl");
    report_command(out, usual ? "run" : "run --dut", usual ? NULL : dut->name, path);
}

void report_cause(FILE *out, const struct script *script, const struct device_type *type,
                  const struct outcome *outcome)
{
    const struct mismatch *const mismatch = &outcome->mismatch;
    const struct chip_id chip = script->chips.at[mismatch->chip];
    const struct dimmer_info *const info = dimmer_info(chip.kind);
    const bool mismatched = outcome->verdict == MISMATCHED;

    fprintf(out, "FAIL %s:%u   %s\n", script->path, outcome->step ? outcome->step->line : 1,
            outcome->step ? outcome->step->text : "(power-on reset)");
    if (mismatched)
        fprintf(out, "  %s differs", chip_name(chip).text);
    else
        fprintf(out, "  %s,", outcome->cause.text);
    fprintf(out, " at clock %s (%s)\n", format_count(outcome->clock).text,
            format_time(outcome->time).text);
    if (mismatched)
        put_differences(out, info, type->label, &mismatch->model, &mismatch->device);
    put_last_transfer(out, script, outcome->step);
    if (mismatched)
        put_equal_registers(out, info, type->has_registers, mismatch);
}

void report_failure(FILE *out, const struct script *script, const struct dut *dut,
                    const struct outcome *outcome, const char *waves)
{
    report_cause(out, script, dut->types[script->chips.at[outcome->mismatch.chip].kind], outcome);
    if (waves)
        fprintf(out, REPORT_FIELD "%s\n", "waves", waves);
    report_repeat(out, script->path, dut);
}
