/* The points of the outputs: modes, and writes that land on a counter's step. */
#include "check/coverage/covered_chip.h"

void cover_settings(const struct covered_chip *covered)
{
    const uint8_t mode2 = dimmer_peek(covered->chip, AT_MODE2);
    cover_hit(covered, "output.%s.%s.%s", is_asleep(covered->chip) ? "asleep" : "awake",
              mode2 & INVRT_BIT ? "inverted" : "plain",
              mode2 & OUTDRV_BIT ? "totem-pole" : "open-drain");
}

const char *group_mode(const struct dimmer *chip)
{
    if (!(dimmer_peek(chip, AT_MODE2) & DMBLNK_BIT))
        return "dimming";
    return dimmer_peek(chip, AT_GRPFREQ) <= LAST_FAST_GRPFREQ ? "fast-blink" : "slow-blink";
}

/* A steady mode counts when a write moves the pin, and a wave when it moves the pin by itself. */
static void cover_change(const struct covered_chip *covered, unsigned led, bool by_itself)
{
    static const char *const modes[2][4] = {{"off", "on", "blink0", "blink1"},
                                            {"off", "on", "pwm", "group"}};
    const bool is_pca9632 = covered->chip->kind == DIMMER_PCA9632;
    const unsigned mode = led_source(covered->chip, led);
    if (by_itself != (mode >= SELECTS_FIRST_WAVE) || covered->awaits_stop)
        return;
    cover_hit(covered, "led.%u.%s", led, modes[is_pca9632][mode]);
    if (is_pca9632 && mode == SELECTS_SECOND_WAVE)
        cover_hit(covered, "group.%s", group_mode(covered->chip));
}

void cover_leds(struct covered_chip *covered, const struct dimmer_view *view, uint64_t clock)
{
    static const char *const landings[] = {"before", "on", "after"};
    const uint64_t landing = clock + 1 - covered->steps_at;
    if (covered->wrote && landing < COUNT(landings))
        cover_hit(covered, "landing.%s", landings[landing]);
    if (covered->wrote || covered->stopped)
        covered->changed_at = clock;
    covered->wrote = covered->stopped = false;

    const uint16_t low = view->led_oe & (uint16_t)~view->led_o;
    const uint64_t since = clock - covered->changed_at;
    /* What moves with no delay at all was moved by a reset. */
    for (unsigned moved = since ? low ^ covered->low_leds : 0; moved; moved &= moved - 1)
        cover_change(covered, (unsigned)__builtin_ctz(moved),
                     since > led_delay(covered->chip->kind) + 1);
    covered->low_leds = low;
}
