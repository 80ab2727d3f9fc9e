#include "flows/conform/checks/sequence.h"

#include <stdarg.h>
#include <stdlib.h>

#define LOOSE_PERIOD_PPM (UINT64_C(10) * PPM_PER_PERCENT)
#define LOOSE_LATENCY    (100 * US)
#define ROUNDING_PPM     20
#define CAT9532_VALID    (900 * NS) /* its t_AA; the model keeps to NXP's shorter limit */

void say(struct sheet *sheet, const char *format, ...)
{
    char *text;
    va_list values;
    va_start(values, format);
    if (vasprintf(&text, format, values) < 0)
        abort();
    va_end(values);
    for (const char *c = text; *c; c++) {
        fputc(*c, sheet->out);
        if (c[0] == '@' && c[1] == ' ')
            fprintf(sheet->out, "0x%02x", sheet->address);
    }
    fputc('\n', sheet->out);
    free(text);
}

void wait_time(struct sheet *sheet, uint64_t ps)
{
    say(sheet, "wait %s", format_exact_time(ps).text);
}

void set_timing(struct sheet *sheet, struct bus_timing timing)
{
    say(sheet, "timing low %s high %s hold %s fall %s", format_exact_time(timing.low).text,
        format_exact_time(timing.high).text, format_exact_time(timing.hold).text,
        format_exact_time(timing.fall).text);
}

/* The waits grow, so that no length of what comes between them can cancel them out. */
void shift_phase(struct sheet *sheet)
{
    wait_time(sheet, (++sheet->shifts * 7 % 83 + 1) * NS);
}

const struct bus_limits *fastest_mode(const struct sheet *sheet)
{
    return sheet->pca9632 ? &fast_mode_plus : &fast_mode;
}

uint64_t valid_time(const struct sheet *sheet)
{
    return sheet->terms->chip.kind == DIMMER_CAT9532 ? CAT9532_VALID : sheet->info->valid_ns * NS;
}

void begin_write(struct sheet *sheet, unsigned control)
{
    say(sheet, "start\nsend 0x%02x\nsend 0x%02x", sheet->address << 1, control);
}

void begin_read(struct sheet *sheet)
{
    say(sheet, "start\nsend 0x%02x", sheet->address << 1 | 1);
}

void send_bits(struct sheet *sheet, unsigned byte, unsigned count)
{
    char bits[9] = "";
    for (unsigned i = 0; i < count; i++)
        bits[i] = byte << i & 0x80 ? '1' : '0';
    if (count)
        say(sheet, "bits %s", bits);
}

unsigned increment_all(const struct sheet *sheet)
{
    return sheet->pca9632 ? 0x80 : 0x10;
}

unsigned scratch_register(const struct sheet *sheet)
{
    return sheet->pca9632 ? AT_PWM0 : sheet->info->inputs;
}

unsigned first_selector(const struct sheet *sheet)
{
    return sheet->pca9632 ? AT_LEDOUT : sheet->info->inputs + (unsigned)PAST_INPUT_LS0;
}

uint8_t storable(const struct sheet *sheet, unsigned pointer, unsigned value)
{
    if (sheet->pca9632 && pointer == AT_MODE1)
        return (value & 0x1f) | 0x80;
    if (sheet->pca9632 && pointer == AT_MODE2)
        return (value & 0x3c) | 0x01;
    if (sheet->pca9632 && pointer >= AT_SUBADR1)
        return (uint8_t)((value & 0xfe) | (value & 0xf0 ? 0 : 0x10)); /* no reserved address */
    return (uint8_t)value;
}

uint8_t fresh_value(struct sheet *sheet, unsigned pointer)
{
    uint8_t value;
    do
        value = storable(sheet, pointer, sheet->drawn += 0x35);
    while (value == sheet->held[pointer]);
    return value;
}

void set_register(struct sheet *sheet, unsigned pointer, unsigned value)
{
    say(sheet, "w2@ 0x%02x 0x%02x  # %s", pointer, value, sheet->info->register_names[pointer]);
    sheet->held[pointer] = (uint8_t)value;
}

/* With AI = 100, MODE1 reads the same whether or not it mirrors those bits. */
void check_register(struct sheet *sheet, unsigned pointer)
{
    say(sheet, "w1@ 0x%02x r1 = 0x%02x  # %s",
        sheet->pca9632 && pointer == AT_MODE1 ? increment_all(sheet) : pointer,
        sheet->held[pointer], sheet->info->register_names[pointer]);
}

void fill_registers(struct sheet *sheet)
{
    for (unsigned pointer = sheet->info->inputs; pointer < sheet->info->registers; pointer++)
        set_register(sheet, pointer, fresh_value(sheet, pointer));
}

void check_registers(struct sheet *sheet)
{
    for (unsigned pointer = sheet->info->inputs; pointer < sheet->info->registers; pointer++)
        check_register(sheet, pointer);
}

void hold_defaults(struct sheet *sheet)
{
    struct dimmer fresh;
    dimmer_init(&fresh, sheet->terms->chip.kind, sheet->address, CLK_HZ);
    for (unsigned pointer = 0; pointer < sheet->info->registers; pointer++)
        sheet->held[pointer] = dimmer_peek(&fresh, pointer);
}

void wake(struct sheet *sheet)
{
    if (!sheet->pca9632)
        return;
    set_register(sheet, AT_MODE1, sheet->held[AT_MODE1] & ~(unsigned)SLEEP_BIT);
    say(sheet, "wait 500us");
}

void select_sources(struct sheet *sheet, uint32_t selectors)
{
    for (unsigned i = 0; i < sheet->info->leds / 4u; i++)
        set_register(sheet, first_selector(sheet) + i, selectors >> 8 * i & 0xff);
}

void light_all(struct sheet *sheet)
{
    wake(sheet);
    select_sources(sheet, 0x55555555);
    expect_leds(sheet, UINT16_MAX);
}

static uint64_t loose_latency(const struct sheet *sheet)
{
    return sheet->terms->latency > LOOSE_LATENCY ? sheet->terms->latency : LOOSE_LATENCY;
}

void expect_leds(struct sheet *sheet, unsigned low)
{
    wait_time(sheet, loose_latency(sheet));
    for (unsigned led = 0; led < sheet->info->leds; led++)
        say(sheet, "expect led%u %s", led, low >> led & 1 ? "low" : "z");
}

void judge_waves(struct sheet *sheet, uint64_t period_ppm)
{
    sheet->judged = true;
    sheet->allowance.period_ppm = period_ppm < MAX_PERIOD_PPM ? period_ppm : MAX_PERIOD_PPM;
    sheet->allowance.latency = loose_latency(sheet);
}

void judge_loosely(struct sheet *sheet)
{
    judge_waves(sheet, sheet->terms->period_ppm + LOOSE_PERIOD_PPM);
}

uint64_t divider_error(const struct sheet *sheet)
{
    const int64_t hz = sheet->info->oscillator_hz, divider = (CLK_HZ + hz / 2) / hz;
    return (uint64_t)llabs(divider * hz - CLK_HZ) * PPM_WHOLE / CLK_HZ + ROUNDING_PPM;
}

uint64_t ticks_time(const struct sheet *sheet, uint64_t ticks)
{
    return ticks * (SECOND / US) / sheet->info->oscillator_hz * US;
}

uint64_t longest_time(const struct sheet *sheet, uint64_t ticks)
{
    return ticks_time(sheet, ticks * (PPM_WHOLE + sheet->allowance.period_ppm) / PPM_WHOLE + 1);
}

void watch_wave(struct sheet *sheet, uint64_t old, uint64_t period)
{
    wait_time(sheet, longest_time(sheet, old + 2 * period + period / 16) + loose_latency(sheet));
}
