/*
 * When the waves reach the pins. Time is only added up until a pin is due to change or a register
 * is written; then the whole span is worked out in one go.
 */
#include "private.h"

#include <string.h>

enum { PCA9632_LEDS = 0x0f };

/* Clocks from a cause to the pins. */
enum { FROM_LIT = 1, FROM_WANTED = 2, FROM_COPY = 3 };

struct drive {
    uint16_t driven, level;
};

/* What the pins take at the next edge. */
static struct drive next_drive(const struct dimmer *chip)
{
    if (!is_pca9632(chip))
        return (struct drive){.driven = chip->out.wanted};
    const uint8_t mode = chip->stored[MODE2];
    const uint16_t low = mode & MODE2_INVRT ? chip->out.lit ^ PCA9632_LEDS : chip->out.lit;
    if (mode & MODE2_OUTDRV)
        return (struct drive){.driven = PCA9632_LEDS, .level = low ^ PCA9632_LEDS};
    return (struct drive){.driven = low};
}

static void run_oscillator(struct dimmer *chip, uint64_t clocks)
{
    struct dimmer_outputs *out = &chip->out;
    if (clocks < out->to_tick) {
        out->to_tick -= (uint32_t)clocks;
        return;
    }
    const uint64_t after_tick = clocks - out->to_tick;
    const uint64_t more_ticks = quotient(after_tick, chip->divider);
    out->to_tick = chip->divider - (uint32_t)(after_tick - more_ticks * chip->divider);
    dimmer_waves_advance(chip, 1 + more_ticks);
    dimmer_waves_evaluate(chip);
}

/* A span of one clock or more with no register changing. Only its end can show on the pins. */
static void run_span(struct dimmer *chip, uint64_t clocks)
{
    struct dimmer_outputs *out = &chip->out;
    if (clocks >= FROM_WANTED) {
        run_oscillator(chip, clocks - FROM_WANTED);
        out->lit = out->wanted;
        run_oscillator(chip, 1);
    }
    const struct drive drive = next_drive(chip);
    out->driven = drive.driven;
    out->level = drive.level;
    out->lit = out->wanted;
    run_oscillator(chip, 1);
}

static void take_copy(struct dimmer *chip)
{
    memcpy(chip->out.working, chip->stored, sizeof chip->stored);
    chip->out.copy_due = false;
    dimmer_waves_evaluate(chip);
}

static void run(struct dimmer *chip, uint64_t clocks)
{
    chip->out.waking -= (uint32_t)sooner(clocks, chip->out.waking);
    if (clocks && chip->out.copy_due) {
        run_span(chip, 1);
        take_copy(chip);
        clocks--;
    }
    if (clocks)
        run_span(chip, clocks);
}

/* Leaves `horizon` to be planned again. */
static void catch_up(struct dimmer *chip)
{
    run(chip, chip->out.elapsed);
    chip->out.elapsed = 0;
}

static uint64_t clocks_to_change(const struct dimmer *chip)
{
    const struct dimmer_outputs *out = &chip->out;
    const struct drive drive = next_drive(chip);
    if (drive.driven != out->driven || drive.level != out->level)
        return FROM_LIT;
    if (is_pca9632(chip) && out->wanted != out->lit)
        return FROM_WANTED;
    if (out->copy_due)
        return FROM_COPY;
    if (out->steady_ticks == DIMMER_NEVER)
        return DIMMER_NEVER;
    return out->to_tick + (out->steady_ticks - 1) * chip->divider +
           (is_pca9632(chip) ? FROM_WANTED : FROM_LIT);
}

static void plan(struct dimmer *chip)
{
    chip->out.horizon = clocks_to_change(chip);
}

static void cross_horizon(struct dimmer *chip, uint64_t clocks)
{
    if (clocks > UINT64_MAX - chip->out.elapsed)
        catch_up(chip);
    chip->out.elapsed += clocks;
    catch_up(chip);
    plan(chip);
}

void dimmer_advance(struct dimmer *chip, uint64_t clocks)
{
    if (clocks < chip->out.horizon - chip->out.elapsed)
        chip->out.elapsed += clocks;
    else
        cross_horizon(chip, clocks);
}

uint64_t dimmer_quiet(const struct dimmer *chip)
{
    const struct dimmer_outputs *out = &chip->out;
    return out->horizon == DIMMER_NEVER ? DIMMER_NEVER : out->horizon - out->elapsed - 1;
}

enum dimmer_drive dimmer_led(const struct dimmer *chip, unsigned led)
{
    if (led >= DIMMER_MAX_LEDS || !(chip->out.driven >> led & 1))
        return DIMMER_RELEASED;
    return chip->out.level >> led & 1 ? DIMMER_HIGH : DIMMER_LOW;
}

void dimmer_outputs_reset(struct dimmer *chip, uint32_t held)
{
    chip->out = (struct dimmer_outputs){.to_tick = held + chip->divider};
    take_copy(chip);
    plan(chip);
}

static bool copy_is_stale(const struct dimmer *chip)
{
    const size_t size = LEDOUT - LED_PWM0 + 1;
    return memcmp(&chip->out.working[LED_PWM0], &chip->stored[LED_PWM0], size) != 0;
}

static void store_pca9632(struct dimmer *chip, unsigned place, uint8_t value, bool at_once)
{
    struct dimmer_outputs *out = &chip->out;
    const bool slept = is_asleep(chip);
    /* The chip layer lets bytes follow each other with no clock between them. */
    if (out->copy_due)
        take_copy(chip);
    const bool sets_led = place >= LED_PWM0 && place <= LEDOUT && value != chip->stored[place];
    chip->stored[place] = value;
    out->set_asleep = is_asleep(chip) && (out->set_asleep || (sets_led && !at_once));
    if (at_once)
        out->working[place] = value;
    out->copy_due = (chip->stored[MODE2] & MODE2_OCH) && copy_is_stale(chip);
    if (slept != is_asleep(chip))
        out->waking = slept && !at_once ? chip->wake_clocks : 0;
}

static void store_channels(struct dimmer *chip, unsigned place, uint8_t value)
{
    chip->stored[place] = value;
    if (variant_of(chip)->pwm_write_restarts && (place == PWM0 || place == PWM1))
        chip->out.counters[place / PER_CHANNEL].count = 0;
}

void dimmer_outputs_store(struct dimmer *chip, unsigned place, uint8_t value, bool at_once)
{
    catch_up(chip);
    if (is_pca9632(chip))
        store_pca9632(chip, place, value, at_once);
    else
        store_channels(chip, place, value);
    dimmer_waves_evaluate(chip);
    plan(chip);
}

bool dimmer_outputs_await_stop(const struct dimmer *chip)
{
    return is_pca9632(chip) && copy_is_stale(chip);
}

void dimmer_outputs_stop(struct dimmer *chip)
{
    if (!dimmer_outputs_await_stop(chip))
        return;
    catch_up(chip);
    take_copy(chip);
    plan(chip);
}

bool dimmer_outputs_waking(const struct dimmer *chip)
{
    return chip->out.elapsed < chip->out.waking;
}

uint32_t dimmer_outputs_to_tick(struct dimmer *chip)
{
    catch_up(chip);
    plan(chip);
    return chip->out.to_tick;
}
