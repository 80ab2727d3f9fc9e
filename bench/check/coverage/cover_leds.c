/* The points of the outputs: modes, corner values, and writes that land on a counter's step. */
#include "check/coverage/covered_chip.h"

enum { SELECTS_OFF, SELECTS_ON, SELECTS_FIRST_WAVE, SELECTS_SECOND_WAVE };
enum { LEDS_A_SELECTOR = 4, LAST_FAST_GRPFREQ = 3 };

static unsigned selector(const struct dimmer *chip, unsigned led)
{
    const unsigned inputs = dimmer_info(chip->kind)->inputs;
    const unsigned first = inputs ? inputs + PAST_INPUT_LS0 : AT_LEDOUT;
    return (unsigned)dimmer_peek(chip, first + led / LEDS_A_SELECTOR) >> led % LEDS_A_SELECTOR * 2 &
           3u;
}

static void cover_corner(const struct watched *watched, unsigned pointer)
{
    cover_hit(watched, "corner.%s.%02x", dimmer_info(watched->chip->kind)->register_names[pointer],
              dimmer_peek(watched->chip, pointer));
}

static void cover_953x_settings(const struct watched *watched)
{
    const struct dimmer_info *const info = dimmer_info(watched->chip->kind);
    unsigned used = 0;
    for (unsigned led = 0; led < info->leds; led++)
        used |= 1u << selector(watched->chip, led);
    for (unsigned place = 0; place < PAST_INPUT_LS0; place++)
        if (used >> (SELECTS_FIRST_WAVE + place / 2) & 1)
            cover_corner(watched, info->inputs + place);
}

static void cover_pca9632_settings(const struct watched *watched)
{
    const struct dimmer *const chip = watched->chip;
    const bool asleep = dimmer_peek(chip, AT_MODE1) & SLEEP_BIT;
    const uint8_t mode2 = dimmer_peek(chip, AT_MODE2);
    cover_hit(watched, "output.%s.%s.%s", asleep ? "asleep" : "awake",
              mode2 & INVRT_BIT ? "inverted" : "plain",
              mode2 & OUTDRV_BIT ? "totem-pole" : "open-drain");
    for (unsigned led = 0; !asleep && led < dimmer_info(chip->kind)->leds; led++) {
        if (selector(chip, led) >= SELECTS_FIRST_WAVE)
            cover_corner(watched, AT_PWM0 + led);
        if (selector(chip, led) == SELECTS_SECOND_WAVE)
            cover_corner(watched, AT_GRPPWM);
        if (selector(chip, led) == SELECTS_SECOND_WAVE && mode2 & DMBLNK_BIT)
            cover_corner(watched, AT_GRPFREQ);
    }
}

void cover_settings(const struct watched *watched)
{
    if (watched->chip->kind == DIMMER_PCA9632)
        cover_pca9632_settings(watched);
    else
        cover_953x_settings(watched);
}

static const char *group_mode(const struct dimmer *chip)
{
    if (!(dimmer_peek(chip, AT_MODE2) & DMBLNK_BIT))
        return "dimming";
    return dimmer_peek(chip, AT_GRPFREQ) <= LAST_FAST_GRPFREQ ? "fast-blink" : "slow-blink";
}

/* A steady mode counts when a write moves the pin, and a wave when it moves the pin by itself. */
static void cover_change(const struct watched *watched, unsigned led, bool by_itself)
{
    static const char *const modes[2][4] = {{"off", "on", "blink0", "blink1"},
                                            {"off", "on", "pwm", "group"}};
    const bool is_pca9632 = watched->chip->kind == DIMMER_PCA9632;
    const unsigned mode = selector(watched->chip, led);
    if (by_itself != (mode >= SELECTS_FIRST_WAVE) || watched->awaits_stop)
        return;
    cover_hit(watched, "led.%u.%s", led, modes[is_pca9632][mode]);
    if (is_pca9632 && mode == SELECTS_SECOND_WAVE)
        cover_hit(watched, "group.%s", group_mode(watched->chip));
}

void cover_leds(struct watched *watched, const struct dimmer_view *view, uint64_t clock)
{
    static const char *const landings[] = {"before", "on", "after"};
    const uint64_t landing = clock + 1 - watched->steps_at;
    if (watched->wrote && landing < COUNT(landings))
        cover_hit(watched, "landing.%s", landings[landing]);
    if (watched->wrote || watched->stopped)
        watched->changed_at = clock;
    watched->wrote = watched->stopped = false;

    const uint16_t low = view->led_oe & (uint16_t)~view->led_o;
    const uint64_t since = clock - watched->changed_at;
    /* What moves with no delay at all was moved by a reset. */
    for (unsigned moved = since ? low ^ watched->low_leds : 0; moved; moved &= moved - 1)
        cover_change(watched, (unsigned)__builtin_ctz(moved),
                     since > led_delay(watched->chip->kind) + 1);
    watched->low_leds = low;
}
