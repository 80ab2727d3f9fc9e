#include "flows/linux/i2c_adapter.h"

#define DIMMING_HZ 100 /* from here up, the datasheets say, the eye sees a steady light */

/* An LED as the eye has it. Shares are from 0 to 1. */
struct look {
    double brightness;
    double blink_hz, blink_share; /* 0 Hz if it is steady */
};

static void add_wave(struct look *look, struct dimmer_wave wave, uint32_t oscillator_hz)
{
    const double hz = (double)oscillator_hz / wave.period, share = (double)wave.on / wave.period;
    if (hz >= DIMMING_HZ || !wave.on || wave.on == wave.period) {
        look->brightness *= share;
    } else {
        look->blink_hz = hz;
        look->blink_share = share;
    }
}

static void print_led(FILE *out, const struct dimmer *chip, unsigned led)
{
    const struct dimmer_pattern pattern = dimmer_pattern(chip, led);
    struct look look = {.brightness = 1};
    add_wave(&look, pattern.pwm, dimmer_info(chip->kind)->oscillator_hz);
    add_wave(&look, pattern.group, dimmer_info(chip->kind)->oscillator_hz);

    const bool dimmed = look.brightness < 1;
    fprintf(out, "  led%-3u ", led);
    if (look.brightness == 0) {
        fputs("off", out);
    } else {
        if (look.blink_hz > 0)
            fprintf(out, "blinks at %.3g Hz, on %.3g %% of the time%s", look.blink_hz,
                    100 * look.blink_share, dimmed ? ", " : "");
        if (dimmed)
            fprintf(out, "brightness %.3g %%", 100 * look.brightness);
        else if (look.blink_hz == 0)
            fputs("on", out);
    }
    if (pattern.lit != DIMMER_LOW)
        fprintf(out, " (inverted: the pin is %s when lit)", drive_names[pattern.lit]);
    fputc('\n', out);
}

static void print_leds(FILE *out, const struct adapter *adapter)
{
    const struct sim *const sim = adapter->controller.sim;
    fprintf(out, "dimsim: %s transfer%s in %s of simulated time, %s\n",
            format_count(adapter->transfers).text, adapter->transfers == 1 ? "" : "s",
            format_time(sim->now).text,
            sim->mode == SIM_LOCKSTEP ? "in lockstep"
            : sim->mode == SIM_MODEL  ? "on the model alone"
                                      : "judged at the pins; the LEDs are the model's");
    for (const struct sim_chip *chip = sim->chips; chip < sim->chips + sim->count; chip++) {
        fprintf(out, "%s\n", chip_name(chip->id).text);
        for (unsigned led = 0; led < dimmer_info(chip->id.kind)->leds; led++)
            print_led(out, &chip->model.chip, led);
    }
}

static void print_warnings(FILE *out, const struct adapter *adapter)
{
    const struct sim *const sim = adapter->controller.sim;
    for (size_t i = 0; i < sim->count; i++) {
        for (enum dimmer_warning rule = 0; rule < DIMMER_WARNINGS; rule++) {
            const struct breach breach = adapter->breaches[i][rule];
            if (!breach.transfer)
                continue;
            fprintf(out, "warning: %s: %s", chip_name(sim->chips[i].id).text,
                    dimmer_warning_text(rule));
            if (rule != DIMMER_LEFT_ASLEEP)
                fprintf(out, " (first in transfer %s, at %s)", format_count(breach.transfer).text,
                        format_time(breach.time).text);
            fputc('\n', out);
        }
    }
}

void summary_print(FILE *out, const struct adapter *adapter)
{
    if (!adapter->settings->quiet && !adapter->controller.sim->differs)
        print_leds(out, adapter);
    print_warnings(out, adapter);
}
