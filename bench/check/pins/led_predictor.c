#include "check/pins/led_predictor.h"

#include "base/units.h"
#include "check/pins/register_roles.h"

static unsigned led_count(const struct led_predictor *predictor)
{
    return dimmer_info(predictor->chip->kind)->leds;
}

static uint64_t longest(const struct led_predictor *predictor, uint32_t ticks)
{
    return (uint64_t)(ticks * predictor->core->longest_tick);
}

static uint64_t delay(const struct led_predictor *predictor)
{
    return predictor->core->setup.latency + predictor->core->setup.resolution;
}

void predictor_init(struct led_predictor *predictor, struct checker_core *core,
                    const struct dimmer *chip)
{
    *predictor = (struct led_predictor){.core = core, .chip = chip, .paused = UINT16_MAX};
    predictor->asleep = is_asleep(chip);
    for (unsigned led = 0; led < DIMMER_MAX_LEDS; led++)
        predictor->checkers[led] = (struct led_checker){.core = core, .led = led};
}

static void note_wires(struct led_predictor *predictor)
{
    const struct pin_sample *pins = &predictor->pins;
    const uint16_t low = (pins->low & pins->visible) | pins->pulled;
    predictor->was_low |= low;
    predictor->was_high |= (uint16_t)~low;
}

void predictor_see(struct led_predictor *predictor, const struct pin_sample *pins)
{
    const struct pin_checker_setup *setup = &predictor->core->setup;
    const unsigned hidden = setup->sees_drive ? 0 : pins->pulled;
    for (unsigned led = 0, count = led_count(predictor); led < count; led++) {
        const enum dimmer_drive drive = has(pins->low, led)    ? DIMMER_LOW
                                        : has(pins->high, led) ? DIMMER_HIGH
                                                               : DIMMER_RELEASED;
        led_checker_see(&predictor->checkers[led], pins->time, has(pins->visible & ~hidden, led),
                        drive);
    }
    predictor->pins = *pins;
    note_wires(predictor);
}

void predictor_note_write(struct led_predictor *predictor, uint64_t now, unsigned pointer,
                          uint16_t known)
{
    const uint32_t ticks = period_set_by(predictor->chip, pointer, known);
    if (!ticks)
        return;
    uint32_t *running = &predictor->running[pointer].ticks;
    const bool ran_out = !predictor->asleep && !has(predictor->uncommitted, pointer) &&
                         now > predictor->running[pointer].since + longest(predictor, *running);
    if (ran_out || ticks > *running)
        *running = ticks;
    predictor->running[pointer].since = now;
    predictor->written |= bit(pointer);
    if (predictor->chip->kind == DIMMER_PCA9632)
        predictor->uncommitted |= bit(pointer);
}

static void restart_running(struct led_predictor *predictor, uint16_t registers, uint64_t now)
{
    for (unsigned pointer = 0; pointer < DIMMER_MAX_REGISTERS; pointer++)
        if (has(registers, pointer))
            predictor->running[pointer].since = now;
}

void predictor_note_stop(struct led_predictor *predictor, uint64_t now)
{
    restart_running(predictor, predictor->uncommitted, now);
    predictor->written |= predictor->uncommitted;
    predictor->uncommitted = 0;
}

void predictor_note_reset(struct led_predictor *predictor)
{
    for (unsigned pointer = 0; pointer < DIMMER_MAX_REGISTERS; pointer++)
        predictor->running[pointer].ticks = 0;
    predictor->uncommitted = predictor->frozen = 0;
    predictor->asleep = is_asleep(predictor->chip);
}

/* The model's pattern, as far as the source can tell it. */
static struct dimmer_pattern pattern_of(const struct led_predictor *predictor,
                                        const struct dimmer *chip, unsigned led)
{
    struct dimmer_pattern pattern = dimmer_pattern(chip, led);
    if (!predictor->core->setup.sees_drive) {
        pattern.lit = pattern.lit == DIMMER_LOW ? DIMMER_LOW : DIMMER_RELEASED;
        pattern.dark = pattern.dark == DIMMER_LOW ? DIMMER_LOW : DIMMER_RELEASED;
    }
    return pattern;
}

static bool same_wave(struct dimmer_wave a, struct dimmer_wave b)
{
    return a.period == b.period && a.on == b.on;
}

static bool same_pattern(const struct dimmer_pattern *a, const struct dimmer_pattern *b)
{
    if (pattern_is_steady(a) && pattern_is_steady(b))
        return pattern_drive(a) == pattern_drive(b);
    return same_wave(a->pwm, b->pwm) && same_wave(a->group, b->group) && a->lit == b->lit &&
           a->dark == b->dark;
}

static bool can_check(const struct led_predictor *predictor, unsigned led, uint16_t known)
{
    const struct dimmer_pattern pattern = pattern_of(predictor, predictor->chip, led);
    const bool held_low = pattern_is_steady(&pattern) && pattern_drive(&pattern) == DIMMER_LOW;
    return !(registers_behind(predictor->chip, led) & ~known) && !has(predictor->frozen, led) &&
           (held_low || !has(predictor->core->setup.inputs, led));
}

static void follow_sleep(struct led_predictor *predictor, uint64_t now, uint16_t known)
{
    if (registers_of_mode(predictor->chip) & ~known) {
        predictor->asleep = true;
        predictor->frozen = UINT16_MAX;
        return;
    }
    const bool asleep = is_asleep(predictor->chip);
    if (asleep == predictor->asleep)
        return;
    predictor->asleep = asleep;
    predictor->frozen = 0;
    if (!asleep) {
        predictor->awake_at = now + WAKE_TIME;
        restart_running(predictor, UINT16_MAX, predictor->awake_at);
        return;
    }
    for (unsigned led = 0; led < led_count(predictor); led++) {
        const struct expectation *expected = &predictor->checkers[led].expected;
        if (!pattern_is_steady(&expected->pattern) || most(expected->from, expected->settled) > now)
            predictor->frozen |= bit(led);
    }
}

static void pause_led(struct led_predictor *predictor, unsigned led, uint64_t now)
{
    led_checker_expect(&predictor->checkers[led], now,
                       (struct expectation){.from = DIMMER_NEVER, .settled = DIMMER_NEVER});
    predictor->paused |= bit(led);
}

void predictor_foresee(struct led_predictor *predictor, uint64_t now, const struct dimmer *after)
{
    const struct dimmer *before = predictor->chip;
    const unsigned pointer = dimmer_pointer(before);
    for (unsigned led = 0; led < led_count(predictor); led++) {
        const struct dimmer_pattern old = pattern_of(predictor, before, led);
        const struct dimmer_pattern next = pattern_of(predictor, after, led);
        const uint16_t behind = registers_behind(before, led);
        /* An equal wave from another counter has another phase. */
        if (!same_pattern(&old, &next) || behind != registers_behind(after, led) ||
            (has(behind, pointer) && write_upsets(before, pointer, pattern_is_steady(&old))))
            pause_led(predictor, led, now);
    }
}

void predictor_pause(struct led_predictor *predictor, uint64_t now, uint16_t known)
{
    follow_sleep(predictor, now, known);
    for (unsigned led = 0; led < led_count(predictor); led++) {
        const struct led_checker *checker = &predictor->checkers[led];
        const struct dimmer_pattern pattern = pattern_of(predictor, predictor->chip, led);
        /* A write may restart a counter even if it changes no value. */
        const bool restarted = !pattern_is_steady(&pattern) &&
                               (registers_behind(predictor->chip, led) & predictor->written);
        const bool checked = checker->expected.from != DIMMER_NEVER;
        if (restarted || !same_pattern(&pattern, &checker->expected.pattern) ||
            checked != can_check(predictor, led, known))
            pause_led(predictor, led, now);
    }
    predictor->written = 0;
}

/*
 * A counter may finish its period with the old values, or take up the new ones at its next step.
 * After that step, a pulse can only begin where a period does.
 */
static struct expectation expectation_of(const struct led_predictor *predictor, unsigned led,
                                         uint64_t now)
{
    struct expectation next = {.pattern = pattern_of(predictor, predictor->chip, led)};
    next.wave = predictor->chip->kind != DIMMER_PCA9632 &&
                led_source(predictor->chip, led) == SELECTS_SECOND_WAVE;
    const uint16_t behind = predictor->asleep ? 0 : registers_behind(predictor->chip, led);
    next.from = next.settled = most(now, predictor->asleep ? 0 : predictor->awake_at);
    for (unsigned pointer = 0; pointer < DIMMER_MAX_REGISTERS; pointer++) {
        if (!has(behind, pointer))
            continue;
        const uint64_t since = predictor->running[pointer].since;
        const uint64_t period = longest(predictor, predictor->running[pointer].ticks);
        next.from = most(next.from, since + period / PWM_STEPS);
        next.settled = most(next.settled, since + period);
    }
    if (!pattern_is_steady(&next.pattern) && next.pattern.group.period > 1)
        next.from += longest(predictor, next.pattern.pwm.period);
    next.from += delay(predictor);
    next.settled += delay(predictor);
    return next;
}

void predictor_update(struct led_predictor *predictor, uint64_t now, uint16_t known)
{
    predictor_pause(predictor, now, known);
    for (unsigned led = 0; led < led_count(predictor); led++) {
        if (!has(predictor->paused, led))
            continue;
        struct expectation next = expectation_of(predictor, led, now);
        if (!can_check(predictor, led, known))
            next.from = DIMMER_NEVER;
        led_checker_expect(&predictor->checkers[led], now, next);
    }
    predictor->paused = 0;
}

void predictor_finish(struct led_predictor *predictor, uint64_t now)
{
    for (unsigned led = 0; led < led_count(predictor); led++)
        led_checker_expect(&predictor->checkers[led], now,
                           (struct expectation){.from = DIMMER_NEVER});
}

void predictor_open_input(struct led_predictor *predictor, uint64_t now)
{
    predictor->opened_at = now;
    predictor->was_low = predictor->was_high = 0;
    note_wires(predictor);
}

uint16_t predictor_input(const struct led_predictor *predictor, uint16_t *levels)
{
    const uint16_t moved = predictor->was_low & predictor->was_high;
    uint16_t certain = 0;
    *levels = (uint16_t)~predictor->was_low;
    for (unsigned led = 0; led < led_count(predictor); led++) {
        const struct expectation *expected = &predictor->checkers[led].expected;
        const bool steady = pattern_is_steady(&expected->pattern) &&
                            most(expected->from, expected->settled) <= predictor->opened_at;
        const bool seen = has(predictor->pins.visible, led) || !has(predictor->was_high, led);
        if (!seen && steady && pattern_drive(&expected->pattern) == DIMMER_LOW) {
            certain |= bit(led);
            *levels &= (uint16_t)~bit(led);
        } else if (seen || (steady && predictor->core->setup.knows_pulls)) {
            certain |= bit(led) & (uint16_t)~moved;
        }
    }
    return certain;
}
