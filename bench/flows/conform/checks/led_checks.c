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

static unsigned prescaler_of(const struct sheet *sheet, unsigned channel)
{
    return sheet->info->inputs + 2 * channel;
}

static unsigned duty_of(const struct sheet *sheet, unsigned channel)
{
    return prescaler_of(sheet, channel) + 1;
}

/* Each LED in turn is the odd one out, and then none is. */
static void single_out(struct sheet *sheet, unsigned odd, unsigned rest)
{
    const uint32_t all = UINT32_C(0x55555555) * rest;
    judge_loosely(sheet);
    sheet->allowance.latency = sheet->terms->latency;
    wake(sheet);
    for (unsigned led = 0; sheet->pca9632 && led < sheet->info->leds; led++)
        set_register(sheet, AT_PWM0 + led, 0x80);
    for (unsigned led = 0; led < sheet->info->leds; led++) {
        select_sources(sheet, all ^ (odd ^ rest) << 2 * led);
        wait_time(sheet, sheet->terms->latency + 100 * US);
    }
    select_sources(sheet, UINT32_C(0x55555555) * odd);
    say(sheet, "wait 15ms");
}

static void led_off(struct sheet *sheet)
{
    single_out(sheet, OFF, ON);
}

static void led_on(struct sheet *sheet)
{
    single_out(sheet, ON, OFF);
}

/* Every LED has every source, and any two LEDs have different ones at some time. */
static void led_blink(struct sheet *sheet)
{
    judge_loosely(sheet);
    set_register(sheet, duty_of(sheet, 0), 0x40);
    set_register(sheet, duty_of(sheet, 1), 0xc0);
    for (unsigned round = 0; round < 8; round++) {
        uint32_t selectors = 0;
        for (unsigned led = 0; led < sheet->info->leds; led++)
            selectors |= ((round < 4 ? led : led / 4) + round) % 4 << 2 * led;
        select_sources(sheet, selectors);
        watch_wave(sheet, PWM_TICKS, PWM_TICKS);
    }
}

static void blink_period(struct sheet *sheet)
{
    const uint8_t *const values = prescalers[sheet->part];
    judge_waves(sheet, sheet->terms->period_ppm);
    select_sources(sheet, ONE_LED_A_CHANNEL);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        set_register(sheet, prescaler_of(sheet, channel), values[channel]);
    watch_wave(sheet, PWM_TICKS, PWM_TICKS * (1u + values[values[1] > values[0]]));
}

static void blink_duty(struct sheet *sheet)
{
    judge_loosely(sheet);
    select_sources(sheet, ONE_LED_A_CHANNEL);
    for (unsigned value = 0; value < PWM_TICKS; value++) {
        set_register(sheet, duty_of(sheet, 0), value);
        set_register(sheet, duty_of(sheet, 1), value ^ 0xff);
        watch_wave(sheet, PWM_TICKS, PWM_TICKS);
    }
}

/* The judge sees to it that the other channel runs on. */
static void blink_restart(struct sheet *sheet)
{
    enum { LIT = 64, ROUNDS = 4 };
    judge_loosely(sheet);
    const uint64_t latest = longest_time(sheet, LIT + 2);
    const uint64_t earliest = 2 * ticks_time(sheet, LIT - 2) - latest;
    select_sources(sheet, ONE_LED_A_CHANNEL);
    for (unsigned round = 0; round < CHANNELS * ROUNDS; round++) {
        const unsigned channel = round / ROUNDS;
        wait_time(sheet, ticks_time(sheet, PWM_TICKS + 45 * round));
        set_register(sheet, duty_of(sheet, channel), LIT);
        say(sheet, "wait 100us\nexpect led%u low", channel);
        wait_time(sheet, earliest - 100 * US);
        say(sheet, "expect led%u low", channel);
        wait_time(sheet, latest - earliest);
        say(sheet, "expect led%u z", channel);
    }
}

/* A restart lights the LED, which otherwise is dark nearly all the time. */
static void blink_free(struct sheet *sheet)
{
    select_sources(sheet, ONE_LED_A_CHANNEL);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        say(sheet, "wait 2ms");
        set_register(sheet, duty_of(sheet, channel), 3);
        say(sheet, "wait 15us\nexpect led%u z", channel);
    }
}

static void oscillator(struct sheet *sheet)
{
    judge_waves(sheet, divider_error(sheet));
    wake(sheet);
    if (sheet->pca9632)
        set_register(sheet, AT_PWM0, 0x80);
    select_sources(sheet, BLINK0);
    watch_wave(sheet, PWM_TICKS, 2 * PWM_TICKS);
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
