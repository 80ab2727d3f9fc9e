/* Checks of the PCA9632's brightness, blinking, output stage and sleep. */
#include "flows/conform/checks/sequence.h"

enum { LEDS = 4, DIMMING_TICKS = 2048, BLINK_TICKS = 16384 };
enum { ALL_ON = 0x55, ALL_INDIVIDUAL = 0xaa, ALL_GROUPED = 0xff, ONE_OF_EACH = 0xe4 };
enum { BRIGHT_TO_DIM = 0x0340c1ff };

/* The datasheet's 190 Hz, 41 ms, 1/24 s and 10.73 s are up to this much slower than whole ticks. */
#define GROUP_SPREAD_PPM (UINT64_C(3) * PPM_PER_PERCENT)

/* A lost bit shows in its own value. The top one shows in FFh, as does too short a counter. */
static const uint8_t frequencies[] = {0x00, 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0xff};

/* GRPFREQ, then GRPPWM. Any two bits of GRPPWM differ in some row of each speed. */
static const uint8_t blink_duties[][2] = {
    {0, 0x03}, {0, 0x07}, {0, 0x0b}, {0, 0x13}, {0, 0x23}, {0, 0x43},
    {0, 0x83}, {0, 0xff}, {2, 0xc3}, {4, 0xaa}, {4, 0xcd}, {4, 0xf1},
};

static void set_mode2(struct sheet *sheet, unsigned bits)
{
    set_register(sheet, AT_MODE2, storable(sheet, AT_MODE2, bits));
}

/* A byte for each LED, the first in the lowest. */
static void set_brightnesses(struct sheet *sheet, uint32_t values)
{
    for (unsigned led = 0; led < LEDS; led++)
        set_register(sheet, AT_PWM0 + led, values >> 8 * led & 0xff);
}

/* The judge can tell a group's period only after it has seen a gap begin and end. */
static void watch_group(struct sheet *sheet, uint64_t old, uint64_t period)
{
    const uint64_t gap = period * (PWM_TICKS - (sheet->held[AT_GRPPWM] & 0xf0u)) / PWM_TICKS;
    watch_wave(sheet, old + gap + 2 * PWM_TICKS, period);
}

static void watch_dimming(struct sheet *sheet)
{
    watch_group(sheet, DIMMING_TICKS, DIMMING_TICKS);
}

static void pwm_individual(struct sheet *sheet)
{
    judge_waves(sheet, sheet->terms->period_ppm);
    wake(sheet);
    set_register(sheet, AT_GRPPWM, 0x40);
    select_sources(sheet, ALL_INDIVIDUAL);
    for (unsigned value = 0; value < PWM_TICKS; value++) {
        if (value == PWM_TICKS / 2)
            set_mode2(sheet, DMBLNK_BIT);
        set_brightnesses(sheet, UINT32_C(0x01010101) * value ^ 0xffaa5500);
        watch_wave(sheet, PWM_TICKS, PWM_TICKS);
    }
}

/* The second time round, one LED is all but always on, which shows the group's edges best. */
static void group_dimming(struct sheet *sheet)
{
    judge_waves(sheet, sheet->terms->period_ppm + GROUP_SPREAD_PPM);
    wake(sheet);
    set_register(sheet, AT_GRPFREQ, 0x35);
    wait_time(sheet, longest_time(sheet, BLINK_TICKS));
    select_sources(sheet, ALL_GROUPED);
    for (unsigned round = 0; round < 32; round++) {
        const uint32_t values = UINT32_C(0x01010101) * (round * 0x1d & 0xff) ^ 0xc3824100;
        set_brightnesses(sheet,
                         round < 16 ? values : values | UINT32_C(0xfc) << 8 * (round % LEDS));
        set_register(sheet, AT_GRPPWM, round < 16 ? 0xc0 : (round * 0x11 & 0xff) ^ 0x0f);
        watch_dimming(sheet);
    }
}

static void group_dimming_rate(struct sheet *sheet)
{
    judge_waves(sheet, divider_error(sheet));
    wake(sheet);
    set_brightnesses(sheet, 0xfc);
    select_sources(sheet, ALL_GROUPED);
    watch_dimming(sheet);
}

/* Returns the period, in ticks. */
static uint64_t begin_blinking(struct sheet *sheet, uint32_t brightnesses, unsigned frequency,
                               unsigned duty)
{
    wake(sheet);
    set_mode2(sheet, DMBLNK_BIT);
    set_brightnesses(sheet, brightnesses);
    set_register(sheet, AT_GRPFREQ, frequency);
    set_register(sheet, AT_GRPPWM, duty);
    select_sources(sheet, ALL_GROUPED);
    return (uint64_t)BLINK_TICKS * (frequency + 1);
}

/* A slow blink is timed by its gap, which takes half as long to find as a whole period does. */
static void group_blink_period(struct sheet *sheet)
{
    judge_waves(sheet, sheet->terms->period_ppm + GROUP_SPREAD_PPM);
    const unsigned frequency = frequencies[sheet->part];
    const uint64_t period = begin_blinking(sheet, BRIGHT_TO_DIM, frequency, 0xf0),
                   gap = period / 16;
    if (frequency < 8) {
        watch_group(sheet, BLINK_TICKS, period);
        return;
    }
    wait_time(sheet, longest_time(sheet, BLINK_TICKS));
    say(sheet, "measure led0 %s gap %s  # a sixteenth of the period",
        format_exact_time(longest_time(sheet, period + gap)).text,
        format_exact_time(ticks_time(sheet, gap)).text);
}

static void group_blink_duty(struct sheet *sheet)
{
    const uint8_t *const row = blink_duties[sheet->part];
    judge_loosely(sheet);
    watch_group(sheet, BLINK_TICKS, begin_blinking(sheet, BRIGHT_TO_DIM, row[0], row[1]));
}

static void group_blink_unit(struct sheet *sheet)
{
    judge_waves(sheet, divider_error(sheet));
    watch_group(sheet, BLINK_TICKS, begin_blinking(sheet, BRIGHT_TO_DIM, 3, 0xf3));
}

/* Every LED with every source. */
static void output_stage(struct sheet *sheet, unsigned mode2)
{
    judge_loosely(sheet);
    wake(sheet);
    set_mode2(sheet, mode2);
    set_brightnesses(sheet, 0x30609cd0);
    set_register(sheet, AT_GRPPWM, 0xc0);
    for (unsigned round = 0; round < LEDS; round++) {
        select_sources(sheet, ONE_OF_EACH * 0x101u >> 2 * round & 0xff);
        watch_dimming(sheet);
    }
}

static void output_default(struct sheet *sheet)
{
    expect_leds(sheet, 0);
    light_all(sheet);
    select_sources(sheet, 0);
    expect_leds(sheet, 0);
}

static void output_invert(struct sheet *sheet)
{
    output_stage(sheet, sheet->part ? INVRT_BIT | OUTDRV_BIT : INVRT_BIT);
}

static void output_drive(struct sheet *sheet)
{
    output_stage(sheet, sheet->part ? 0 : OUTDRV_BIT);
}

/* Writes a register, and puts off the STOP with repeated STARTs, which keep the time-out away. */
static void write_and_linger(struct sheet *sheet, unsigned pointer, unsigned value, unsigned starts)
{
    begin_write(sheet, pointer);
    say(sheet, "send 0x%02x  # %s", value, sheet->info->register_names[pointer]);
    while (starts--) {
        say(sheet, "wait 10ms");
        begin_write(sheet, pointer);
    }
    say(sheet, "wait 1ms\nstop\nwait 15ms");
}

/* The judge knows when each write should show. */
static void change_outputs(struct sheet *sheet, unsigned mode2)
{
    judge_loosely(sheet);
    sheet->allowance.latency = sheet->terms->latency;
    wake(sheet);
    set_mode2(sheet, mode2);
    write_and_linger(sheet, AT_LEDOUT, ALL_ON, 1);
    select_sources(sheet, ALL_INDIVIDUAL);
    for (unsigned led = 0; led < LEDS; led++)
        write_and_linger(sheet, AT_PWM0 + led, 0xfc, 1);
    set_register(sheet, AT_GRPPWM, 0);
    select_sources(sheet, ALL_GROUPED);
    write_and_linger(sheet, AT_GRPPWM, 0xc0, 2);
    select_sources(sheet, 0);
    set_mode2(sheet, mode2 | DMBLNK_BIT);
    set_register(sheet, AT_GRPFREQ, 1);
    select_sources(sheet, ALL_GROUPED);
    write_and_linger(sheet, AT_GRPFREQ, 0, 30);
}

static void change_on_stop(struct sheet *sheet)
{
    change_outputs(sheet, 0);
}

static void change_on_ack(struct sheet *sheet)
{
    change_outputs(sheet, OCH_BIT);
}

static void change_any_stop(struct sheet *sheet)
{
    wake(sheet);
    begin_write(sheet, AT_LEDOUT);
    say(sheet, "send 0x%02x", ALL_ON);
    begin_read(sheet);
    say(sheet, "recv nack = 0x%02x\nw0@0x20 = nack", ALL_ON);
    expect_leds(sheet, UINT16_MAX);
}

static void mode_on_ack(struct sheet *sheet)
{
    wake(sheet);
    begin_write(sheet, AT_MODE2);
    say(sheet, "send 0x%02x", storable(sheet, AT_MODE2, INVRT_BIT));
    expect_leds(sheet, UINT16_MAX);
    say(sheet, "stop\nw2@ 0x00 0x00 w0@0x70 = nack");
}

static void sleep_holds_writes(struct sheet *sheet)
{
    for (unsigned woken = 0; woken < 2; woken++) {
        say(sheet, "# %s", woken ? "After a time awake" : "From power-on");
        set_brightnesses(sheet, 0x80808080);
        for (unsigned source = ALL_ON; source <= ALL_GROUPED; source += ALL_ON) {
            select_sources(sheet, source);
            for (unsigned led = 0; led < LEDS; led++)
                say(sheet, "measure led%u 1.5ms mean 0%%", led);
        }
        select_sources(sheet, 0);
        wake(sheet);
        set_register(sheet, AT_MODE1, sheet->held[AT_MODE1] | SLEEP_BIT);
        say(sheet, "wait 1ms");
    }
}

/*
 * Sleep may leave an LED lit or dark, and a script cannot expect either. So this one flashes for
 * one part in 65,536 of its time, and SLEEP is set well after the flash with which a count may
 * start.
 */
static void sleep_stops_blinking(struct sheet *sheet)
{
    const uint64_t period = begin_blinking(sheet, 0x01, 4, 1);
    const struct figure window = format_exact_time(ticks_time(sheet, 2 * period));
    say(sheet, "wait 20ms");
    set_register(sheet, AT_MODE1, sheet->held[AT_MODE1] | SLEEP_BIT);
    say(sheet, "wait 1ms\nmeasure led0 %s gap %s  # no flash", window.text, window.text);
}

static void sleep_holds(struct sheet *sheet)
{
    if (sheet->part)
        sleep_stops_blinking(sheet);
    else
        sleep_holds_writes(sheet);
}

static void sleep_wake(struct sheet *sheet)
{
    judge_loosely(sheet);
    set_brightnesses(sheet, 0xfc400000);
    set_register(sheet, AT_GRPPWM, 0x80);
    select_sources(sheet, ONE_OF_EACH);
    wake(sheet);
    say(sheet, "expect led1 low");
    watch_dimming(sheet);
}

static void sleep_state(struct sheet *sheet)
{
    wake(sheet);
    select_sources(sheet, 0x05);
    set_register(sheet, AT_MODE1, sheet->held[AT_MODE1] | SLEEP_BIT);
    expect_leds(sheet, 0x3);
    set_mode2(sheet, INVRT_BIT | OUTDRV_BIT);
    say(sheet, "wait 100us\nexpect led0 high\nexpect led3 low");
    set_mode2(sheet, 0);
    select_sources(sheet, 0x50);
    set_register(sheet, AT_MODE1, sheet->held[AT_MODE1] & ~(unsigned)SLEEP_BIT);
    expect_leds(sheet, 0xc);
}

const struct check pca9632_led_checks[] = {
    {"pwm-individual", pwm_individual, 1},
    {"group-dimming", group_dimming, 1},
    {"group-dimming-rate", group_dimming_rate, 1},
    {"group-blink-period", group_blink_period, COUNT(frequencies)},
    {"group-blink-duty", group_blink_duty, COUNT(blink_duties)},
    {"group-blink-unit", group_blink_unit, 1},
    {"output-default", output_default, 1},
    {"output-invert", output_invert, 2},
    {"output-drive", output_drive, 2},
    {"change-on-stop", change_on_stop, 1},
    {"change-on-ack", change_on_ack, 1},
    {"change-any-stop", change_any_stop, 1},
    {"mode-on-ack", mode_on_ack, 1},
    {"sleep", sleep_holds, 2},
    {"sleep-wake", sleep_wake, 1},
    {"sleep-state", sleep_state, 1},
    {0},
};
