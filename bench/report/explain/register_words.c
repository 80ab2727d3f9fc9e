#include "report/explain/register_words.h"

#include "report/explain/what_if.h"

enum { PINS_A_REGISTER = 8, REGISTERS_A_WAVE = 2, AI_SHIFT = 5 };

struct field {
    uint8_t mask;
    const char *name, *meanings[2]; /* one that is NULL goes unsaid */
};

static const struct field mode1_fields[] = {
    {SLEEP_BIT, "SLEEP", {"awake", "oscillator off"}},
    {0x08, "SUB1", {NULL, "answers SUBADR1"}},
    {0x04, "SUB2", {NULL, "answers SUBADR2"}},
    {0x02, "SUB3", {NULL, "answers SUBADR3"}},
    {0x01, "ALLCALL", {"ignores All Call", "answers All Call"}},
    {0},
};

static const struct field mode2_fields[] = {
    {DMBLNK_BIT, "DMBLNK", {"group dimming", "group blinking"}},
    {INVRT_BIT, "INVRT", {NULL, "inverted"}},
    {OCH_BIT, "OCH", {"change on STOP", "change on ACK"}},
    {OUTDRV_BIT, "OUTDRV", {"open-drain", "totem pole"}},
    {0},
};

const char *register_word(const struct dimmer *chip, unsigned pointer)
{
    const struct dimmer_info *const info = dimmer_info(chip->kind);
    return pointer < info->registers ? info->register_names[pointer] : "no register";
}

static bool group_blinks(const struct dimmer *chip)
{
    return dimmer_peek(chip, AT_MODE2) & DMBLNK_BIT;
}

void selection_print(FILE *out, const struct dimmer *chip, unsigned led)
{
    const unsigned source = led_source(chip, led);
    if (source < SELECTS_FIRST_WAVE)
        fputs(source == SELECTS_ON ? "on" : "off", out);
    else if (chip->kind != DIMMER_PCA9632)
        fprintf(out, "BLINK%u", source - SELECTS_FIRST_WAVE);
    else if (source == SELECTS_FIRST_WAVE)
        fprintf(out, "PWM%u", led);
    else
        fprintf(out, "PWM%u with group %s", led, group_blinks(chip) ? "blinking" : "dimming");
}

static void put_fields(FILE *out, const struct field *field, uint8_t value)
{
    for (const char *joint = ""; field->name; field++) {
        const bool set = value & field->mask;
        if (field->meanings[set]) {
            fprintf(out, "%s%s %d (%s)", joint, field->name, set, field->meanings[set]);
            joint = ", ";
        }
    }
}

static void put_selections(FILE *out, const struct dimmer *chip, unsigned pointer)
{
    const unsigned first = (pointer - selector_of(chip->kind, 0)) * LEDS_A_SELECTOR;
    for (unsigned led = first; led < first + LEDS_A_SELECTOR; led++) {
        fprintf(out, "%sled%u ", led == first ? "" : ", ", led);
        selection_print(out, chip, led);
    }
}

static void put_levels(FILE *out, unsigned pointer, uint8_t value)
{
    fputs(value == UINT8_MAX ? "no pin is low" : "low at", out);
    for (unsigned pin = 0; pin < PINS_A_REGISTER; pin++)
        if (!(value >> pin & 1))
            fprintf(out, " led%u", pointer * PINS_A_REGISTER + pin);
}

static void put_duty(FILE *out, struct dimmer_wave wave)
{
    fprintf(out, "duty %.3g %%", 100.0 * wave.on / wave.period);
}

static void put_period(FILE *out, const struct dimmer *chip, struct dimmer_wave wave)
{
    const uint32_t hz = dimmer_info(chip->kind)->oscillator_hz;
    fprintf(out, "period %s (%.3g Hz)", format_time(wave.period * SECOND / hz).text,
            (double)hz / wave.period);
}

static void put_blink_register(FILE *out, const struct dimmer *chip, unsigned past_input)
{
    const unsigned number = past_input / REGISTERS_A_WAVE;
    const struct dimmer_wave wave = if_selected(chip, 0, SELECTS_FIRST_WAVE + number).pwm;
    fprintf(out, "BLINK%u ", number);
    if (past_input % REGISTERS_A_WAVE == PAST_INPUT_PSC0)
        put_period(out, chip, wave);
    else
        put_duty(out, wave);
}

static void put_pca9632_register(FILE *out, const struct dimmer *chip, unsigned pointer,
                                 uint8_t value)
{
    const struct dimmer_wave group = if_selected(chip, 0, SELECTS_SECOND_WAVE).group;
    if (pointer < AT_PWM0) {
        put_fields(out, pointer == AT_MODE1 ? mode1_fields : mode2_fields, value);
    } else if (pointer < AT_GRPPWM) {
        const unsigned led = pointer - AT_PWM0;
        const unsigned source = (unsigned)most(led_source(chip, led), SELECTS_FIRST_WAVE);
        fprintf(out, "led%u ", led);
        put_duty(out, if_selected(chip, led, source).pwm);
    } else if (pointer == AT_GRPPWM) {
        fputs("group ", out);
        put_duty(out, group);
    } else if (pointer == AT_GRPFREQ && !group_blinks(chip)) {
        fputs("unused while MODE2's DMBLNK is 0", out);
    } else if (pointer == AT_GRPFREQ) {
        fputs("group ", out);
        put_period(out, chip, group);
    } else {
        fprintf(out, "group address 0x%02x", value >> 1u);
    }
}

void meaning_print(FILE *out, const struct dimmer *chip, unsigned pointer, uint8_t value)
{
    const struct dimmer_info *const info = dimmer_info(chip->kind);
    struct dimmer copy = *chip;
    dimmer_poke(&copy, pointer, value);
    if (pointer >= info->registers)
        fputs("the pointer is past the last", out);
    else if (pointer < info->inputs)
        put_levels(out, pointer, value);
    else if (pointer >= selector_of(chip->kind, 0) &&
             pointer <= selector_of(chip->kind, info->leds - 1u))
        put_selections(out, &copy, pointer);
    else if (chip->kind == DIMMER_PCA9632)
        put_pca9632_register(out, &copy, pointer, value);
    else
        put_blink_register(out, &copy, pointer - info->inputs);
}

void control_print(FILE *out, const struct dimmer *chip)
{
    static const char *const ranges[1 << (8 - AI_SHIFT)] = {[5] = " within PWM0 to PWM3",
                                                            [6] = " within GRPPWM and GRPFREQ",
                                                            [7] = " within PWM0 to GRPFREQ"};
    const char *const range = ranges[dimmer_control(chip) >> AI_SHIFT];
    fprintf(out, "points at %s, auto-increment %s%s", register_word(chip, dimmer_pointer(chip)),
            dimmer_control(chip) == dimmer_pointer(chip) ? "off" : "on", range ? range : "");
}
