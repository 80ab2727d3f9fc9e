#include "report/explain/led_look.h"

#include "base/memory.h"
#include "sim/sim_state.h"

#define DIMMING_HZ 100 /* from here up, the datasheets say, the eye sees a steady light */

static void add_wave(struct look *look, struct dimmer_wave wave, uint32_t oscillator_hz)
{
    const double hz = (double)oscillator_hz / wave.period, share = (double)wave.on / wave.period;
    if (hz >= DIMMING_HZ || wave.on == wave.period) {
        look->brightness *= share;
    } else {
        look->blink_hz = hz;
        look->blink_share = share;
    }
}

struct look look_of(const struct dimmer *chip, unsigned led)
{
    const struct dimmer_pattern pattern = dimmer_pattern(chip, led);
    struct look look = {.lit = pattern.lit};
    if (!pattern.pwm.on || !pattern.group.on)
        return look;
    look.brightness = 1;
    add_wave(&look, pattern.pwm, dimmer_info(chip->kind)->oscillator_hz);
    add_wave(&look, pattern.group, dimmer_info(chip->kind)->oscillator_hz);
    return look;
}

bool same_look(struct look a, struct look b)
{
    return a.brightness == b.brightness && a.blink_hz == b.blink_hz &&
           a.blink_share == b.blink_share && a.lit == b.lit;
}

struct look_text look_describe(struct look look)
{
    struct look_text words;
    FILE *const out = buffer_stream(words.text, sizeof words.text);
    const bool dimmed = look.brightness > 0 && look.brightness < 1;
    if (look.blink_hz > 0)
        fprintf(out, "blinks at %.3g Hz, on %.3g %% of the time%s", look.blink_hz,
                100 * look.blink_share, dimmed ? ", " : "");
    if (dimmed)
        fprintf(out, "brightness %.3g %%", 100 * look.brightness);
    else if (look.blink_hz == 0)
        fputs(look.brightness > 0 ? "on" : "off", out);
    if (look.lit != DIMMER_LOW)
        fprintf(out, " (inverted: the pin is %s when lit)", drive_names[look.lit]);
    fclose(out);
    return words;
}
