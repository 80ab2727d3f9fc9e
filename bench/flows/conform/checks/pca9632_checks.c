/* Checks of the PCA9632's brightness, blinking, output stage and sleep. */
#include "flows/conform/checks/sequence.h"

enum { LEDS = 4 };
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

static void set_mode2(struct sequence *seq, unsigned bits)
{
    set_register(seq, AT_MODE2, storable(seq, AT_MODE2, bits));
}

/* A byte for each LED, the first in the lowest. */
static void set_brightnesses(struct sequence *seq, uint32_t values)
{
    for (unsigned led = 0; led < LEDS; led++)
        set_register(seq, AT_PWM0 + led, values >> 8 * led & 0xff);
}

/* The judge can tell a group's period only after it has seen a gap begin and end. */
static void watch_group(struct sequence *seq, uint64_t old, uint64_t period)
{
    const uint64_t gap = period * (PWM_STEPS - (seq->held[AT_GRPPWM] & 0xf0u)) / PWM_STEPS;
    watch_wave(seq, old + gap + 2 * PWM_STEPS, period);
}

static void watch_dimming(struct sequence *seq)
{
    watch_group(seq, DIMMING_TICKS, DIMMING_TICKS);
}

static void pwm_individual(struct sequence *seq)
{
    check_waves(seq, seq->config->period_ppm);
    wake(seq);
    set_register(seq, AT_GRPPWM, 0x40);
    select_sources(seq, ALL_INDIVIDUAL);
    for (unsigned value = 0; value < PWM_STEPS; value++) {
        if (value == PWM_STEPS / 2)
            set_mode2(seq, DMBLNK_BIT);
        set_brightnesses(seq, UINT32_C(0x01010101) * value ^ 0xffaa5500);
        watch_wave(seq, PWM_STEPS, PWM_STEPS);
    }
}

/* The second time round, one LED is all but always on, which shows the group's edges best. */
static void group_dimming(struct sequence *seq)
{
    check_waves(seq, seq->config->period_ppm + GROUP_SPREAD_PPM);
    wake(seq);
    set_register(seq, AT_GRPFREQ, 0x35);
    wait_time(seq, longest_time(seq, BLINK_TICKS));
    select_sources(seq, ALL_GROUPED);
    for (unsigned round = 0; round < 32; round++) {
        const uint32_t values = UINT32_C(0x01010101) * (round * 0x1d & 0xff) ^ 0xc3824100;
        set_brightnesses(seq, round < 16 ? values : values | UINT32_C(0xfc) << 8 * (round % LEDS));
        set_register(seq, AT_GRPPWM, round < 16 ? 0xc0 : (round * 0x11 & 0xff) ^ 0x0f);
        watch_dimming(seq);
    }
}

static void group_dimming_rate(struct sequence *seq)
{
    check_waves(seq, divider_error(seq));
    wake(seq);
    set_brightnesses(seq, 0xfc);
    select_sources(seq, ALL_GROUPED);
    watch_dimming(seq);
}

/* Returns the period, in ticks. */
static uint64_t begin_blinking(struct sequence *seq, uint32_t brightnesses, unsigned frequency,
                               unsigned duty)
{
    wake(seq);
    set_mode2(seq, DMBLNK_BIT);
    set_brightnesses(seq, brightnesses);
    set_register(seq, AT_GRPFREQ, frequency);
    set_register(seq, AT_GRPPWM, duty);
    select_sources(seq, ALL_GROUPED);
    return (uint64_t)BLINK_TICKS * (frequency + 1);
}

/* A slow blink is timed by its gap, which takes half as long to find as a whole period does. */
static void group_blink_period(struct sequence *seq)
{
    check_waves(seq, seq->config->period_ppm + GROUP_SPREAD_PPM);
    const unsigned frequency = frequencies[seq->part];
    const uint64_t period = begin_blinking(seq, BRIGHT_TO_DIM, frequency, 0xf0), gap = period / 16;
    if (frequency < 8) {
        watch_group(seq, BLINK_TICKS, period);
        return;
    }
    wait_time(seq, longest_time(seq, BLINK_TICKS));
    emit(seq, "measure led0 %s gap %s  # a sixteenth of the period",
         format_exact_time(longest_time(seq, period + gap)).text,
         format_exact_time(ticks_time(seq, gap)).text);
}

static void group_blink_duty(struct sequence *seq)
{
    const uint8_t *const row = blink_duties[seq->part];
    check_pins(seq);
    watch_group(seq, BLINK_TICKS, begin_blinking(seq, BRIGHT_TO_DIM, row[0], row[1]));
}

static void group_blink_unit(struct sequence *seq)
{
    check_waves(seq, divider_error(seq));
    watch_group(seq, BLINK_TICKS, begin_blinking(seq, BRIGHT_TO_DIM, 3, 0xf3));
}

/* Every LED with every source. */
static void output_stage(struct sequence *seq, unsigned mode2)
{
    check_pins(seq);
    wake(seq);
    set_mode2(seq, mode2);
    set_brightnesses(seq, 0x30609cd0);
    set_register(seq, AT_GRPPWM, 0xc0);
    for (unsigned round = 0; round < LEDS; round++) {
        select_sources(seq, ONE_OF_EACH * 0x101u >> 2 * round & 0xff);
        watch_dimming(seq);
    }
}

static void output_default(struct sequence *seq)
{
    expect_leds(seq, 0);
    light_all(seq);
    select_sources(seq, 0);
    expect_leds(seq, 0);
}

static void output_invert(struct sequence *seq)
{
    output_stage(seq, seq->part ? INVRT_BIT | OUTDRV_BIT : INVRT_BIT);
}

static void output_drive(struct sequence *seq)
{
    output_stage(seq, seq->part ? 0 : OUTDRV_BIT);
}

/* Writes a register, and puts off the STOP with repeated STARTs, which keep the time-out away. */
static void write_and_linger(struct sequence *seq, unsigned pointer, unsigned value,
                             unsigned starts)
{
    begin_write(seq, pointer);
    emit(seq, "send 0x%02x  # %s", value, seq->info->register_names[pointer]);
    while (starts--) {
        emit(seq, "wait 10ms");
        begin_write(seq, pointer);
    }
    emit(seq, "wait 1ms\nstop\nwait 15ms");
}

/* The judge knows when each write should show. */
static void change_outputs(struct sequence *seq, unsigned mode2)
{
    check_latency(seq);
    wake(seq);
    set_mode2(seq, mode2);
    write_and_linger(seq, AT_LEDOUT, ALL_ON, 1);
    select_sources(seq, ALL_INDIVIDUAL);
    for (unsigned led = 0; led < LEDS; led++)
        write_and_linger(seq, AT_PWM0 + led, 0xfc, 1);
    set_register(seq, AT_GRPPWM, 0);
    select_sources(seq, ALL_GROUPED);
    write_and_linger(seq, AT_GRPPWM, 0xc0, 2);
    select_sources(seq, 0);
    set_mode2(seq, mode2 | DMBLNK_BIT);
    set_register(seq, AT_GRPFREQ, 1);
    select_sources(seq, ALL_GROUPED);
    write_and_linger(seq, AT_GRPFREQ, 0, 30);
}

static void change_on_stop(struct sequence *seq)
{
    change_outputs(seq, 0);
}

static void change_on_ack(struct sequence *seq)
{
    change_outputs(seq, OCH_BIT);
}

static void change_any_stop(struct sequence *seq)
{
    wake(seq);
    begin_write(seq, AT_LEDOUT);
    emit(seq, "send 0x%02x", ALL_ON);
    begin_read(seq);
    emit(seq, "recv nack = 0x%02x\nw0@0x20 = nack", ALL_ON);
    expect_leds(seq, UINT16_MAX);
}

static void mode_on_ack(struct sequence *seq)
{
    wake(seq);
    begin_write(seq, AT_MODE2);
    emit(seq, "send 0x%02x", storable(seq, AT_MODE2, INVRT_BIT));
    expect_leds(seq, UINT16_MAX);
    emit(seq, "stop\nw2@ 0x00 0x00 w0@0x70 = nack");
}

static void sleep_holds_writes(struct sequence *seq)
{
    for (unsigned woken = 0; woken < 2; woken++) {
        emit(seq, "# %s", woken ? "After a time awake" : "From power-on");
        set_brightnesses(seq, 0x80808080);
        for (unsigned source = ALL_ON; source <= ALL_GROUPED; source += ALL_ON) {
            select_sources(seq, source);
            for (unsigned led = 0; led < LEDS; led++)
                emit(seq, "measure led%u 1.5ms mean 0%%", led);
        }
        select_sources(seq, 0);
        wake(seq);
        set_register(seq, AT_MODE1, seq->held[AT_MODE1] | SLEEP_BIT);
        emit(seq, "wait 1ms");
    }
}

/*
 * Sleep may leave an LED lit or dark, and a script cannot expect either. So this one flashes for
 * one part in 65,536 of its time, and SLEEP is set well after the flash with which a count may
 * start.
 */
static void sleep_stops_blinking(struct sequence *seq)
{
    const uint64_t period = begin_blinking(seq, 0x01, 4, 1);
    const struct figure window = format_exact_time(ticks_time(seq, 2 * period));
    emit(seq, "wait 20ms");
    set_register(seq, AT_MODE1, seq->held[AT_MODE1] | SLEEP_BIT);
    emit(seq, "wait 1ms\nmeasure led0 %s gap %s  # no flash", window.text, window.text);
}

static void sleep_holds(struct sequence *seq)
{
    if (seq->part)
        sleep_stops_blinking(seq);
    else
        sleep_holds_writes(seq);
}

static void sleep_wake(struct sequence *seq)
{
    check_pins(seq);
    set_brightnesses(seq, 0xfc400000);
    set_register(seq, AT_GRPPWM, 0x80);
    select_sources(seq, ONE_OF_EACH);
    wake(seq);
    emit(seq, "expect led1 low");
    watch_dimming(seq);
}

static void sleep_state(struct sequence *seq)
{
    wake(seq);
    select_sources(seq, 0x05);
    set_register(seq, AT_MODE1, seq->held[AT_MODE1] | SLEEP_BIT);
    expect_leds(seq, 0x3);
    set_mode2(seq, INVRT_BIT | OUTDRV_BIT);
    emit(seq, "wait 100us\nexpect led0 high\nexpect led3 low");
    set_mode2(seq, 0);
    select_sources(seq, 0x50);
    set_register(seq, AT_MODE1, seq->held[AT_MODE1] & ~(unsigned)SLEEP_BIT);
    expect_leds(seq, 0xc);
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
