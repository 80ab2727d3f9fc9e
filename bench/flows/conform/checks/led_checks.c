/* Checks of LEDs that are on or off, and of the two blink channels of the chips that have them. */
#include "flows/conform/checks/sequence.h"

enum { OFF, ON, BLINK0, BLINK1 };
enum { CHANNELS = 2 };

/* LED0 follows the first channel, and LED1 the second. */
#define ONE_LED_A_CHANNEL (BLINK0 | BLINK1 << 2)

/* A lost bit shows in its own value. The top one shows in FFh, as does too short a counter. */
static const uint8_t prescalers[][CHANNELS] = {
    {0x00, 0x00}, {0x01, 0x02}, {0x02, 0x01}, {0x04, 0x08}, {0x08, 0x04},
    {0x10, 0x10}, {0x20, 0x20}, {0x40, 0x40}, {0xff, 0xff},
};

static unsigned prescaler_of(const struct sequence *seq, unsigned channel)
{
    return seq->info->inputs + 2 * channel;
}

static unsigned duty_of(const struct sequence *seq, unsigned channel)
{
    return prescaler_of(seq, channel) + 1;
}

/* Each LED in turn is the odd one out, and then none is. */
static void single_out(struct sequence *seq, unsigned odd, unsigned rest)
{
    const uint32_t all = UINT32_C(0x55555555) * rest;
    check_latency(seq);
    wake(seq);
    for (unsigned led = 0; seq->pca9632 && led < seq->info->leds; led++)
        set_register(seq, AT_PWM0 + led, 0x80);
    for (unsigned led = 0; led < seq->info->leds; led++) {
        select_sources(seq, all ^ (odd ^ rest) << 2 * led);
        wait_time(seq, seq->config->latency + 100 * US);
    }
    select_sources(seq, UINT32_C(0x55555555) * odd);
    emit(seq, "wait 15ms");
}

static void led_off(struct sequence *seq)
{
    single_out(seq, OFF, ON);
}

static void led_on(struct sequence *seq)
{
    single_out(seq, ON, OFF);
}

/* Every LED has every source, and any two LEDs have different ones at some time. */
static void led_blink(struct sequence *seq)
{
    check_pins(seq);
    set_register(seq, duty_of(seq, 0), 0x40);
    set_register(seq, duty_of(seq, 1), 0xc0);
    for (unsigned round = 0; round < 8; round++) {
        uint32_t selectors = 0;
        for (unsigned led = 0; led < seq->info->leds; led++)
            selectors |= ((round < 4 ? led : led / 4) + round) % 4 << 2 * led;
        select_sources(seq, selectors);
        watch_wave(seq, PWM_STEPS, PWM_STEPS);
    }
}

static void blink_period(struct sequence *seq)
{
    const uint8_t *const values = prescalers[seq->part];
    check_waves(seq, seq->config->period_ppm);
    select_sources(seq, ONE_LED_A_CHANNEL);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        set_register(seq, prescaler_of(seq, channel), values[channel]);
    watch_wave(seq, PWM_STEPS, PWM_STEPS * (1u + values[values[1] > values[0]]));
}

static void blink_duty(struct sequence *seq)
{
    check_pins(seq);
    select_sources(seq, ONE_LED_A_CHANNEL);
    for (unsigned value = 0; value < PWM_STEPS; value++) {
        set_register(seq, duty_of(seq, 0), value);
        set_register(seq, duty_of(seq, 1), value ^ 0xff);
        watch_wave(seq, PWM_STEPS, PWM_STEPS);
    }
}

/* The judge sees to it that the other channel runs on. */
static void blink_restart(struct sequence *seq)
{
    enum { LIT = 64, ROUNDS = 4 };
    check_pins(seq);
    const uint64_t latest = longest_time(seq, LIT + 2);
    const uint64_t earliest = 2 * ticks_time(seq, LIT - 2) - latest;
    select_sources(seq, ONE_LED_A_CHANNEL);
    for (unsigned round = 0; round < CHANNELS * ROUNDS; round++) {
        const unsigned channel = round / ROUNDS;
        wait_time(seq, ticks_time(seq, PWM_STEPS + 45 * round));
        set_register(seq, duty_of(seq, channel), LIT);
        emit(seq, "wait 100us\nexpect led%u low", channel);
        wait_time(seq, earliest - 100 * US);
        emit(seq, "expect led%u low", channel);
        wait_time(seq, latest - earliest);
        emit(seq, "expect led%u z", channel);
    }
}

/* A restart lights the LED, which otherwise is dark nearly all the time. */
static void blink_free(struct sequence *seq)
{
    select_sources(seq, ONE_LED_A_CHANNEL);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        emit(seq, "wait 2ms");
        set_register(seq, duty_of(seq, channel), 3);
        emit(seq, "wait 15us\nexpect led%u z", channel);
    }
}

static void oscillator(struct sequence *seq)
{
    check_waves(seq, divider_error(seq));
    wake(seq);
    if (seq->pca9632)
        set_register(seq, AT_PWM0, 0x80);
    select_sources(seq, BLINK0);
    watch_wave(seq, PWM_STEPS, 2 * PWM_STEPS);
}

const struct check led_checks[] = {
    {"led-off", led_off, 1},
    {"led-on", led_on, 1},
    {"led-blink", led_blink, 1},
    {"blink-period", blink_period, COUNT(prescalers)},
    {"blink-duty", blink_duty, 1},
    {"blink-restart", blink_restart, 1},
    {"blink-free", blink_free, 1},
    {"oscillator", oscillator, 1},
    {0},
};
