#include "report/explain/led_reason.h"

#include "base/memory.h"
#include "check/pins/register_roles.h"
#include "report/explain/led_look.h"
#include "report/explain/register_words.h"
#include "report/explain/what_if.h"
#include "sim/sim_state.h"

/* The register that sets the duty of the LED's own wave. */
static unsigned duty_register(const struct dimmer *chip, unsigned led)
{
    if (chip->kind == DIMMER_PCA9632)
        return AT_PWM0 + led;
    const unsigned first = dimmer_info(chip->kind)->inputs + PAST_INPUT_PWM0;
    return led_source(chip, led) == SELECTS_FIRST_WAVE ? first : first + 2;
}

static void put_zero(FILE *out, const char *joint, const struct dimmer *chip, unsigned pointer)
{
    const uint8_t value = dimmer_peek(chip, pointer);
    if (value)
        fprintf(out, "%s%s is 0x%02x, which counts as 0 in this mode", joint,
                register_word(chip, pointer), value);
    else
        fprintf(out, "%s%s is 0", joint, register_word(chip, pointer));
}

/* `chip` is awake, with every register at the outputs. */
static void put_setting(FILE *out, const struct dimmer *chip, unsigned led)
{
    const unsigned selector = selector_of(chip->kind, led);
    const struct dimmer_pattern pattern = dimmer_pattern(chip, led);
    fprintf(out, "%s selects ", register_word(chip, selector));
    selection_print(out, chip, led);
    if (led_source(chip, led) < SELECTS_FIRST_WAVE) {
        if (chip->kind == DIMMER_PCA9632 && dimmer_peek(chip, AT_PWM0 + led))
            fprintf(out, ", so PWM%u is not used", led);
        return;
    }
    if (!pattern.pwm.on)
        put_zero(out, ", but ", chip, duty_register(chip, led));
    if (!pattern.group.on)
        put_zero(out, pattern.pwm.on ? ", but " : " and ", chip, AT_GRPPWM);
    if (!pattern.pwm.on || !pattern.group.on)
        return;
    const bool dims = chip->kind == DIMMER_PCA9632 &&
                      led_source(chip, led) == SELECTS_SECOND_WAVE &&
                      !(dimmer_peek(chip, AT_MODE2) & DMBLNK_BIT);
    const uint16_t used = registers_behind(chip, led) & (uint16_t) ~(dims ? bit(AT_GRPFREQ) : 0);
    const char *joint = ", and ";
    for (unsigned pointer = 0; pointer < DIMMER_MAX_REGISTERS; pointer++) {
        if (has(used, pointer) && period_set_by(chip, pointer, 0)) {
            fprintf(out, "%s%s is 0x%02x", joint, register_word(chip, pointer),
                    dimmer_peek(chip, pointer));
            joint = ", ";
        }
    }
    if (dims && dimmer_peek(chip, AT_GRPFREQ))
        fputs("; GRPFREQ is not used, as MODE2's DMBLNK is 0", out);
}

struct reason led_reason(const struct dimmer *chip, unsigned led)
{
    const struct dimmer awake = if_awake(*chip), intended = if_stopped(awake);
    const struct dimmer_pattern pattern = dimmer_pattern(chip, led);
    struct reason reason;
    FILE *const out = buffer_stream(reason.text, sizeof reason.text);
    put_setting(out, &intended, led);
    if (!same_look(look_of(&awake, led), look_of(&intended, led)))
        fputs("; that is waiting for a STOP (MODE2's OCH is 0)", out);
    if (is_asleep(chip))
        fputs("; the chip is asleep (MODE1's SLEEP is 1), so the LED stays as it was", out);
    if (pattern.lit != DIMMER_LOW)
        fprintf(out,
                "; the pin is inverted (MODE2's INVRT is 1), so an LED from the supply to the pin "
                "is dark when on, and lit when off");
    fclose(out);
    return reason;
}

static bool is_programmed_and_dark(const struct dimmer *chip, unsigned led)
{
    const struct look look = look_of(chip, led);
    const bool programmed = led_source(chip, led) != SELECTS_OFF ||
                            (chip->kind == DIMMER_PCA9632 && dimmer_peek(chip, AT_PWM0 + led));
    const bool inverted_on = look.lit != DIMMER_LOW && look.brightness == 1 && look.blink_hz == 0;
    return programmed && (look.brightness == 0 || inverted_on);
}

void leds_print(FILE *out, const struct dimmer *chip, enum reasons reasons)
{
    fprintf(out, "%s\n", chip_name((struct chip_id){chip->kind, chip->address}).text);
    for (unsigned led = 0; led < dimmer_info(chip->kind)->leds; led++) {
        fprintf(out, "  led%-3u %s", led, look_describe(look_of(chip, led)).text);
        if (reasons == EVERY_REASON || is_programmed_and_dark(chip, led))
            fprintf(out, ": %s", led_reason(chip, led).text);
        fputc('\n', out);
    }
}
