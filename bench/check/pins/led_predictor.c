#include "check/pins/led_predictor.h"

#include "base/units.h"
#include "check/pins/register_roles.h"

#define WAKE_TIME (500 * US)

static unsigned led_count(const struct outputs *outputs)
{
    return dimmer_info(outputs->chip->kind)->leds;
}

static uint64_t longest(const struct outputs *outputs, uint32_t ticks)
{
    return (uint64_t)(ticks * outputs->judge->longest_tick);
}

static uint64_t delay(const struct outputs *outputs)
{
    return outputs->judge->setup.latency + outputs->judge->setup.resolution;
}

void outputs_init(struct outputs *outputs, struct judge *judge, const struct dimmer *chip)
{
    *outputs = (struct outputs){.judge = judge, .chip = chip, .paused = UINT16_MAX};
    outputs->asleep = is_asleep(chip);
    for (unsigned led = 0; led < DIMMER_MAX_LEDS; led++)
        outputs->watches[led] = (struct watch){.judge = judge, .led = led};
}

static void note_wires(struct outputs *outputs)
{
    const struct tolerant_pins *pins = &outputs->pins;
    const uint16_t low = (pins->low & pins->visible) | pins->pulled;
    outputs->was_low |= low;
    outputs->was_high |= (uint16_t)~low;
}

void outputs_see(struct outputs *outputs, const struct tolerant_pins *pins)
{
    const struct tolerant_setup *setup = &outputs->judge->setup;
    const unsigned hidden = setup->sees_drive ? 0 : pins->pulled;
    for (unsigned led = 0, count = led_count(outputs); led < count; led++) {
        const enum dimmer_drive drive = has(pins->low, led)    ? DIMMER_LOW
                                        : has(pins->high, led) ? DIMMER_HIGH
                                                               : DIMMER_RELEASED;
        watch_see(&outputs->watches[led], pins->time, has(pins->visible & ~hidden, led), drive);
    }
    outputs->pins = *pins;
    note_wires(outputs);
}

void outputs_note_write(struct outputs *outputs, uint64_t now, unsigned pointer, uint16_t known)
{
    const uint32_t ticks = period_set_by(outputs->chip, pointer, known);
    if (!ticks)
        return;
    uint32_t *running = &outputs->running[pointer].ticks;
    const bool ran_out = !outputs->asleep && !has(outputs->uncommitted, pointer) &&
                         now > outputs->running[pointer].since + longest(outputs, *running);
    if (ran_out || ticks > *running)
        *running = ticks;
    outputs->running[pointer].since = now;
    outputs->written |= bit(pointer);
    if (outputs->chip->kind == DIMMER_PCA9632)
        outputs->uncommitted |= bit(pointer);
}

static void restart_running(struct outputs *outputs, uint16_t registers, uint64_t now)
{
    for (unsigned pointer = 0; pointer < DIMMER_MAX_REGISTERS; pointer++)
        if (has(registers, pointer))
            outputs->running[pointer].since = now;
}

void outputs_note_stop(struct outputs *outputs, uint64_t now)
{
    restart_running(outputs, outputs->uncommitted, now);
    outputs->written |= outputs->uncommitted;
    outputs->uncommitted = 0;
}

void outputs_note_reset(struct outputs *outputs)
{
    for (unsigned pointer = 0; pointer < DIMMER_MAX_REGISTERS; pointer++)
        outputs->running[pointer].ticks = 0;
    outputs->uncommitted = outputs->frozen = 0;
    outputs->asleep = is_asleep(outputs->chip);
}

/* The model's pattern, as far as the source can tell it. */
static struct dimmer_pattern pattern_of(const struct outputs *outputs, const struct dimmer *chip,
                                        unsigned led)
{
    struct dimmer_pattern pattern = dimmer_pattern(chip, led);
    if (!outputs->judge->setup.sees_drive) {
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

static bool can_judge(const struct outputs *outputs, unsigned led, uint16_t known)
{
    const struct dimmer_pattern pattern = pattern_of(outputs, outputs->chip, led);
    const bool held_low = pattern_is_steady(&pattern) && pattern_drive(&pattern) == DIMMER_LOW;
    return !(registers_behind(outputs->chip, led) & ~known) && !has(outputs->frozen, led) &&
           (held_low || !has(outputs->judge->setup.inputs, led));
}

static void follow_sleep(struct outputs *outputs, uint64_t now, uint16_t known)
{
    if (registers_of_mode(outputs->chip) & ~known) {
        outputs->asleep = true;
        outputs->frozen = UINT16_MAX;
        return;
    }
    const bool asleep = is_asleep(outputs->chip);
    if (asleep == outputs->asleep)
        return;
    outputs->asleep = asleep;
    outputs->frozen = 0;
    if (!asleep) {
        outputs->awake_at = now + WAKE_TIME;
        restart_running(outputs, UINT16_MAX, outputs->awake_at);
        return;
    }
    for (unsigned led = 0; led < led_count(outputs); led++) {
        const struct expectation *expected = &outputs->watches[led].expected;
        if (!pattern_is_steady(&expected->pattern) ||
            later(expected->from, expected->settled) > now)
            outputs->frozen |= bit(led);
    }
}

static void pause_led(struct outputs *outputs, unsigned led, uint64_t now)
{
    watch_expect(&outputs->watches[led], now,
                 (struct expectation){.from = DIMMER_NEVER, .settled = DIMMER_NEVER});
    outputs->paused |= bit(led);
}

void outputs_foresee(struct outputs *outputs, uint64_t now, const struct dimmer *after)
{
    const struct dimmer *before = outputs->chip;
    const unsigned pointer = dimmer_pointer(before);
    for (unsigned led = 0; led < led_count(outputs); led++) {
        const struct dimmer_pattern old = pattern_of(outputs, before, led);
        const struct dimmer_pattern next = pattern_of(outputs, after, led);
        const uint16_t behind = registers_behind(before, led);
        /* An equal wave from another counter has another phase. */
        if (!same_pattern(&old, &next) || behind != registers_behind(after, led) ||
            (has(behind, pointer) && write_upsets(before, pointer, pattern_is_steady(&old))))
            pause_led(outputs, led, now);
    }
}

void outputs_pause(struct outputs *outputs, uint64_t now, uint16_t known)
{
    follow_sleep(outputs, now, known);
    for (unsigned led = 0; led < led_count(outputs); led++) {
        const struct watch *watch = &outputs->watches[led];
        const struct dimmer_pattern pattern = pattern_of(outputs, outputs->chip, led);
        /* A write may restart a counter even if it changes no value. */
        const bool restarted = !pattern_is_steady(&pattern) &&
                               (registers_behind(outputs->chip, led) & outputs->written);
        const bool judged = watch->expected.from != DIMMER_NEVER;
        if (restarted || !same_pattern(&pattern, &watch->expected.pattern) ||
            judged != can_judge(outputs, led, known))
            pause_led(outputs, led, now);
    }
    outputs->written = 0;
}

/*
 * A counter may finish its period with the old values, or take up the new ones at its next step.
 * After that step, a pulse can only begin where a period does.
 */
static struct expectation expectation_of(const struct outputs *outputs, unsigned led, uint64_t now)
{
    struct expectation next = {.pattern = pattern_of(outputs, outputs->chip, led)};
    const uint16_t behind = outputs->asleep ? 0 : registers_behind(outputs->chip, led);
    next.from = next.settled = later(now, outputs->asleep ? 0 : outputs->awake_at);
    for (unsigned pointer = 0; pointer < DIMMER_MAX_REGISTERS; pointer++) {
        if (!has(behind, pointer))
            continue;
        const uint64_t since = outputs->running[pointer].since;
        const uint64_t period = longest(outputs, outputs->running[pointer].ticks);
        next.from = later(next.from, since + period / PWM_STEPS);
        next.settled = later(next.settled, since + period);
    }
    if (!pattern_is_steady(&next.pattern) && next.pattern.group.period > 1)
        next.from += longest(outputs, next.pattern.pwm.period);
    next.from += delay(outputs);
    next.settled += delay(outputs);
    return next;
}

void outputs_update(struct outputs *outputs, uint64_t now, uint16_t known)
{
    outputs_pause(outputs, now, known);
    for (unsigned led = 0; led < led_count(outputs); led++) {
        if (!has(outputs->paused, led))
            continue;
        struct expectation next = expectation_of(outputs, led, now);
        if (!can_judge(outputs, led, known))
            next.from = DIMMER_NEVER;
        watch_expect(&outputs->watches[led], now, next);
    }
    outputs->paused = 0;
}

void outputs_finish(struct outputs *outputs, uint64_t now)
{
    for (unsigned led = 0; led < led_count(outputs); led++)
        watch_expect(&outputs->watches[led], now, (struct expectation){.from = DIMMER_NEVER});
}

void outputs_open_input(struct outputs *outputs, uint64_t now)
{
    outputs->opened_at = now;
    outputs->was_low = outputs->was_high = 0;
    note_wires(outputs);
}

uint16_t outputs_input(const struct outputs *outputs, uint16_t *levels)
{
    const uint16_t moved = outputs->was_low & outputs->was_high;
    uint16_t certain = 0;
    *levels = (uint16_t)~outputs->was_low;
    for (unsigned led = 0; led < led_count(outputs); led++) {
        const struct expectation *expected = &outputs->watches[led].expected;
        const bool steady = pattern_is_steady(&expected->pattern) &&
                            later(expected->from, expected->settled) <= outputs->opened_at;
        const bool seen = has(outputs->pins.visible, led) || !has(outputs->was_high, led);
        if (!seen && steady && pattern_drive(&expected->pattern) == DIMMER_LOW) {
            certain |= bit(led);
            *levels &= (uint16_t)~bit(led);
        } else if (seen || (steady && outputs->judge->setup.knows_pulls)) {
            certain |= bit(led) & (uint16_t)~moved;
        }
    }
    return certain;
}
