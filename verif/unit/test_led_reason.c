/* For random register states, what is said of each LED is held against the model's pins. */
#include "test_model.h"

#include "report/explain/led_look.h"
#include "report/explain/led_reason.h"
#include "sim/datasheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define STATES 150

static unsigned short seed[3] = {1, 2, 3};

static unsigned below(unsigned limit)
{
    return (unsigned)nrand48(seed) % limit;
}

/* Small values matter most: they are dark, or blink fast enough to be watched. */
static struct dimmer random_chip(enum dimmer_kind kind)
{
    struct dimmer chip = new_chip(kind);
    const unsigned registers = kind == DIMMER_PCA9632 ? AT_SUBADR1 : dimmer_info(kind)->registers;
    for (unsigned writes = below(30); writes; writes--) {
        const unsigned pointer = below(registers);
        const bool small = kind == DIMMER_PCA9632 && pointer == AT_GRPFREQ;
        offer(&chip,
              BYTES(WRITE_ADDRESS, (uint8_t)pointer, (uint8_t)below(small || !below(3) ? 5 : 256)));
        if (writes > 3 || below(2))
            dimmer_stop(&chip);
        dimmer_advance(&chip, 10 + below(10000));
    }
    return chip;
}

/* The share of a whole period for which the pin has that drive. */
static double share_at(struct dimmer chip, unsigned led, enum dimmer_drive drive)
{
    const struct dimmer_pattern pattern = dimmer_pattern(&chip, led);
    const uint64_t hz = dimmer_info(chip.kind)->oscillator_hz;
    const uint64_t tick = (12 * (uint64_t)MHZ + hz / 2) / hz;
    const uint64_t period = most(pattern.pwm.period, pattern.group.period) * tick;
    uint64_t clocks = 0;
    dimmer_advance(&chip, 12 * (uint64_t)MHZ); /* past any step that an old prescaler began */
    for (uint64_t left = period, span; left; left -= span) {
        span = least(left - 1, dimmer_quiet(&chip)) + 1;
        clocks += dimmer_led(&chip, led) == drive ? span : 0;
        dimmer_advance(&chip, span);
    }
    return (double)clocks / (double)period;
}

static double figure_after(const char *text, const char *key)
{
    const char *const at = strstr(text, key);
    return at ? strtod(at + strlen(key), NULL) / 100 : 1;
}

static enum dimmer_drive lit_in(const char *state)
{
    return strstr(state, "is high when lit") ? DIMMER_HIGH
           : strstr(state, "is z when lit")  ? DIMMER_RELEASED
                                             : DIMMER_LOW;
}

static void check_led(const struct dimmer *chip, unsigned led, unsigned *darks)
{
    const struct look_text state = look_describe(look_of(chip, led));
    const struct reason reason = led_reason(chip, led);
    const enum dimmer_drive lit = lit_in(state.text);
    const double share = share_at(*chip, led, lit);
    const double said = !strncmp(state.text, "off", strlen("off"))
                            ? 0
                            : figure_after(state.text, ", on ") * figure_after(state.text, "ness ");
    /* Words have three figures, and a group's blink may cut one of the PWM's pulses. */
    const struct dimmer_pattern pattern = dimmer_pattern(chip, led);
    const double cut =
        strstr(state.text, "time, ") ? (double)pattern.pwm.on / pattern.group.period : 0;
    assert_true(fabs(share - said) <= 0.01 * said + cut);
    assert_int_equal(share == 0, said == 0);
    assert_int_equal(!!strstr(reason.text, "inverted"), lit != DIMMER_LOW);

    /* Take away each cause that it gives. The pin must then do as the setting alone says. */
    struct dimmer cured = *chip;
    if (strstr(reason.text, "asleep"))
        dimmer_poke(&cured, AT_MODE1, 0);
    const double awake = share_at(cured, led, lit);
    dimmer_stop(&cured);
    const double intended = share_at(cured, led, lit);
    if (!strstr(reason.text, "waiting for a STOP"))
        assert_true(awake == intended);
    const bool dark = strstr(reason.text, "selects off") || strstr(reason.text, ", but ");
    assert_int_equal(intended == 0, dark);
    assert_int_equal(intended == 1, !!strstr(reason.text, "selects on"));

    /* Filling the registers that it blames must light the LED. */
    const char *const blamed = strstr(reason.text, ", but ");
    const struct dimmer_info *const info = dimmer_info(chip->kind);
    for (unsigned pointer = 0; blamed && pointer < info->registers; pointer++)
        if (strstr(info->register_names[pointer], "PWM") &&
            strstr(blamed, info->register_names[pointer]))
            dimmer_poke(&cured, pointer, 0xff);
    assert_true(!blamed || share_at(cured, led, lit) > 0);
    *darks += blamed != NULL;
}

TEST(LedReason, AgreesWithTheModelsPins)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        unsigned darks = 0;
        for (unsigned i = 0; i < (kind == DIMMER_PCA9632 ? 10 * STATES : STATES); i++) {
            const struct dimmer chip = random_chip(kind);
            for (unsigned led = 0; led < dimmer_info(kind)->leds; led++)
                check_led(&chip, led, &darks);
        }
        assert_true(darks > 0);
    }
}
