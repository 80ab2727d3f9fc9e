/*
 * The points that count only once the LEDs have been watched. Where that takes more than time, a
 * twin of the chip, which differs in one thing, is run through the same watch: the point is hit if
 * its pins differ too.
 */
#include "check/coverage/covered_chip.h"

#include <stdio.h>
#include <string.h>

#define SHORTEST_WATCH (100 * US)

enum { SLEEP, WAKE, TIME_OUT, SOFTWARE_RESET, RESET, UPSETS };
enum { STARTED, REFUSED, READ, MODE_WRITTEN, TIMED_OUT, INTERLUDES };

static bool same_pins(const struct dimmer *a, const struct dimmer *b)
{
    for (unsigned led = 0; led < dimmer_info(a->kind)->leds; led++)
        if (dimmer_led(a, led) != dimmer_led(b, led))
            return false;
    return true;
}

static bool twin_shows(const struct watch *watch, struct dimmer twin)
{
    struct dimmer chip = watch->chip;
    for (uint64_t left = watch->seen_until - watch->began; left;) {
        const uint64_t quiet = least(dimmer_quiet(&chip), dimmer_quiet(&twin));
        if (quiet >= left)
            break;
        dimmer_advance(&chip, quiet + 1);
        dimmer_advance(&twin, quiet + 1);
        left -= quiet + 1;
        if (!same_pins(&chip, &twin))
            return true;
    }
    return false;
}

/* Whether the watch tells that value of a register from the one that it has. */
static bool value_shows(const struct watch *watch, unsigned pointer, unsigned value)
{
    struct dimmer twin = watch->chip;
    /* The same chip, but that a new duty does not restart its count. */
    if (twin.kind == DIMMER_CAT9532)
        twin.kind = DIMMER_PCA9532;
    dimmer_poke(&twin, pointer, (uint8_t)value);
    return twin_shows(watch, twin);
}

/* From both of its neighbours, `unit` away. */
static bool value_is_pinned(const struct watch *watch, unsigned pointer, unsigned unit)
{
    const unsigned value = dimmer_peek(&watch->chip, pointer);
    return (value < unit || value_shows(watch, pointer, value - unit)) &&
           (value + unit > UINT8_MAX || value_shows(watch, pointer, value + unit));
}

/* Twins take time, so one is run only for a point that exists and is new to this test. */
#define WANTED(covered, name, ...)                                                                 \
    (snprintf(name, sizeof(name), __VA_ARGS__), is_new(covered, name))

static bool is_new(const struct covered_chip *covered, const char *name)
{
    const uint64_t *const count = hits_find(covered->hits, covered->chip->kind, name);
    return count && !*count;
}

static const char *register_name(const struct watch *watch, unsigned pointer)
{
    return dimmer_info(watch->chip.kind)->register_names[pointer];
}

static bool lasted(const struct covered_chip *covered, uint64_t ticks)
{
    return covered->watch.seen_until - covered->watch.began >= ticks * covered->divider;
}

static void cover_bits(struct covered_chip *covered)
{
    struct watch *const watch = &covered->watch;
    const struct dimmer_info *const info = dimmer_info(watch->chip.kind);
    const unsigned end = info->inputs ? info->registers : AT_SUBADR1;
    for (unsigned pointer = info->inputs; pointer < end; pointer++) {
        const unsigned value = dimmer_peek(&watch->chip, pointer);
        for (unsigned bit = 0; bit < BYTE_BITS; bit++) {
            uint8_t *const settled = &watch->settled[pointer][value >> bit & 1];
            char name[MAX_POINT_NAME];
            if (*settled >> bit & 1)
                continue;
            const bool wanted = WANTED(covered, name, "bit.%s.%s.%u", register_name(watch, pointer),
                                       value >> bit & 1 ? "set" : "clear", bit);
            if (!wanted)
                *settled |= (uint8_t)(1u << bit);
            else if (value_shows(watch, pointer, value ^ 1u << bit))
                cover_bit(covered, &watch->chip, pointer, bit);
        }
    }
}

static void cover_prescaler(const struct covered_chip *covered, unsigned pointer)
{
    const struct watch *const watch = &covered->watch;
    const unsigned value = dimmer_peek(&watch->chip, pointer);
    char name[MAX_POINT_NAME];
    if (WANTED(covered, name, "corner.%s.%02x", register_name(watch, pointer), value) &&
        value_is_pinned(watch, pointer, 1))
        cover_hit(covered, "%s", name);
}

static void cover_channels(const struct covered_chip *covered)
{
    const struct watch *const watch = &covered->watch;
    const struct dimmer_info *const info = dimmer_info(watch->chip.kind);
    for (unsigned led = 0; led < info->leds; led++) {
        const unsigned source = led_source(&watch->chip, led);
        const unsigned psc = info->inputs + 2 * (source & 1), pwm = psc + 1;
        if (source < SELECTS_FIRST_WAVE)
            continue;
        cover_prescaler(covered, psc);
        if (lasted(covered, dimmer_pattern(&watch->chip, led).pwm.period))
            cover_hit(covered, "corner.%s.%02x", register_name(watch, pwm),
                      dimmer_peek(&watch->chip, pwm));
    }
}

static const char *led_mode(const struct dimmer *chip, unsigned led)
{
    static const char *const modes[] = {"off", "on", "pwm"};
    const unsigned source = led_source(chip, led);
    return source < COUNT(modes) ? modes[source] : group_mode(chip);
}

static void cover_duties(const struct covered_chip *covered, unsigned led)
{
    const struct watch *const watch = &covered->watch;
    const struct dimmer_pattern pattern = dimmer_pattern(&watch->chip, led);
    const char *const mode = led_mode(&watch->chip, led);
    char name[MAX_POINT_NAME];
    if (WANTED(covered, name, "duty.%s.PWM%u.%02x", mode, led,
               dimmer_peek(&watch->chip, AT_PWM0 + led)) &&
        value_is_pinned(watch, AT_PWM0 + led, PWM_STEPS / pattern.pwm.period))
        cover_hit(covered, "%s", name);
    if (pattern.pwm.on && lasted(covered, pattern.group.period))
        cover_hit(covered, "duty.%s.GRPPWM.%02x", mode, dimmer_peek(&watch->chip, AT_GRPPWM));
}

/* After a whole period of the LEDs' own waves. */
static void cover_modes(struct covered_chip *covered)
{
    static const char *const upsets[UPSETS] = {"sleep", "wake", "time-out", "software-reset",
                                               "reset"};
    struct watch *const watch = &covered->watch;
    const uint8_t mode2 = dimmer_peek(&watch->chip, AT_MODE2);
    const char *const change =
        dimmer_peek(&watch->before_upset, AT_MODE2) & OCH_BIT ? "on-ack" : "on-stop";
    for (unsigned led = 0; led < dimmer_info(DIMMER_PCA9632)->leds; led++) {
        for (unsigned upset = 0; upset < UPSETS; upset++)
            if (watch->upsets >> upset & 1)
                cover_hit(covered, "mode.%s.%s.%s", led_mode(&watch->before_upset, led), change,
                          upsets[upset]);
        if (!watch->awaits_stop)
            cover_hit(covered, "drive.%s.%s.%s-%s", led_mode(&watch->chip, led),
                      is_asleep(&watch->chip) ? "asleep" : "awake",
                      mode2 & INVRT_BIT ? "inverted" : "plain",
                      mode2 & OUTDRV_BIT ? "totem-pole" : "open-drain");
    }
    watch->upsets = 0;
}

/* A write is seen to wait if a STOP would have shown, and to act if its old value would have. */
static void cover_last_write(const struct covered_chip *covered)
{
    static const char *const interludes[INTERLUDES] = {"start", "refused", "read", "mode",
                                                       "time-out"};
    const struct watch *const watch = &covered->watch;
    const char *const name = register_name(watch, watch->pointer);
    if (!watch->awaits_stop) {
        if (!value_shows(watch, watch->pointer, watch->old_value))
            return;
        cover_hit(covered, "shown.%s.%s", name, watch->shown_by);
        if (!strcmp(watch->shown_by, "ack"))
            cover_bit(covered, &watch->chip, AT_MODE2, (unsigned)__builtin_ctz(OCH_BIT));
        return;
    }
    struct dimmer twin = watch->chip;
    dimmer_abandon(&twin);
    dimmer_stop(&twin);
    if (!twin_shows(watch, twin))
        return;
    cover_hit(covered, "held.%s.alone", name);
    cover_bit(covered, &watch->chip, AT_MODE2, (unsigned)__builtin_ctz(OCH_BIT));
    for (unsigned interlude = 0; interlude < INTERLUDES; interlude++)
        if (watch->interludes >> interlude & 1)
            cover_hit(covered, "held.%s.%s", name, interludes[interlude]);
}

static void judge_pca9632(struct covered_chip *covered)
{
    const struct watch *const watch = &covered->watch;
    if (lasted(covered, PWM_STEPS))
        cover_modes(covered);
    if (watch->pointer)
        cover_last_write(covered);
    if (watch->awaits_stop || is_asleep(&watch->chip))
        return;
    cover_prescaler(covered, AT_GRPFREQ);
    for (unsigned led = 0; led < dimmer_info(DIMMER_PCA9632)->leds; led++)
        if (led_source(&watch->chip, led) >= SELECTS_FIRST_WAVE)
            cover_duties(covered, led);
}

static void note_upset(struct watch *watch, unsigned upset)
{
    watch->upsets = 1u << upset;
    watch->before_upset = watch->chip;
    watch->pointer = upset >= SOFTWARE_RESET ? 0 : watch->pointer;
}

static void note_write(struct covered_chip *covered, unsigned pointer)
{
    struct watch *const watch = &covered->watch;
    const bool sleeps = is_asleep(covered->chip);
    if (sleeps != is_asleep(&watch->chip))
        note_upset(watch, sleeps ? SLEEP : WAKE);
    if (pointer < AT_PWM0)
        watch->interludes |= 1u << MODE_WRITTEN;
    if (pointer < AT_PWM0 || pointer > AT_LEDOUT)
        return;
    watch->upsets = watch->interludes = 0;
    watch->pointer = (uint8_t)pointer;
    watch->old_value = dimmer_peek(&watch->chip, pointer);
    watch->shown_by = sleeps                                           ? "wake"
                      : dimmer_peek(covered->chip, AT_MODE2) & OCH_BIT ? "ack"
                                                                       : "och";
}

static void note_event(struct covered_chip *covered, const struct dimmer_event *event)
{
    static const unsigned interludes[DIMMER_ON_RESET + 1] = {[DIMMER_ON_START] = 1u << STARTED,
                                                             [DIMMER_ON_REFUSED] = 1u << REFUSED,
                                                             [DIMMER_ON_NACK] = 1u << READ,
                                                             [DIMMER_ON_TIME_OUT] = 1u
                                                                                    << TIMED_OUT};
    struct watch *const watch = &covered->watch;
    watch->interludes |= interludes[event->kind];
    if (event->kind == DIMMER_ON_ACCEPTED && event->before == DIMMER_WRITING)
        note_write(covered, event->control & POINTER_BITS);
    else if (event->kind == DIMMER_ON_TIME_OUT || event->kind == DIMMER_ON_RESET)
        note_upset(watch, event->kind == DIMMER_ON_RESET ? RESET : TIME_OUT);
    else if (event->kind == DIMMER_ON_STOP && event->before == DIMMER_RESET_ARMED)
        note_upset(watch, SOFTWARE_RESET);
    else if (event->kind == DIMMER_ON_STOP && covered->awaits_stop && !is_asleep(covered->chip))
        watch->shown_by = "stop";
    else if (event->kind == DIMMER_ON_STOP && !is_asleep(covered->chip))
        watch->pointer = 0; /* this STOP would hide a write that had not acted */
}

void watch_event(struct covered_chip *covered, const struct dimmer_event *event)
{
    struct watch *const watch = &covered->watch;
    const bool is_pca9632 = covered->chip->kind == DIMMER_PCA9632;
    if (!watch->ended && watch->seen_until - watch->began >= watch->shortest) {
        if (is_pca9632)
            judge_pca9632(covered);
        else
            cover_channels(covered);
        if (!watch->awaits_stop)
            cover_bits(covered);
    }
    watch->ended = true;
    if (is_pca9632)
        note_event(covered, event);
}

void cover_watch(struct covered_chip *covered, const struct sim *sim)
{
    struct watch *const watch = &covered->watch;
    if (!watch->shortest)
        watch->shortest = clocks_in(sim, SHORTEST_WATCH);
    watch->seen_until = sim->clock;
    if (!watch->ended && covered->bus->rst_n.level)
        return;
    watch->chip = *covered->chip;
    watch->began = sim->clock;
    watch->awaits_stop = covered->awaits_stop || covered->awaits_stop_asleep;
    watch->ended = false;
}
