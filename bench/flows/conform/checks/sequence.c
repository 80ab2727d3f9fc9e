#include "flows/conform/checks/sequence.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define LOOSE_LATENCY (100 * US)
#define ROUNDING_PPM  20

void emit(struct sequence *seq, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *const text = vformat_text(format, values);
    va_end(values);
    for (const char *c = text; *c; c++) {
        fputc(*c, seq->out);
        if (c[0] == '@' && c[1] == ' ')
            fprintf(seq->out, "0x%02x", seq->address);
    }
    fputc('\n', seq->out);
    free(text);
}

void wait_time(struct sequence *seq, uint64_t ps)
{
    SCRIPT_WRITE(seq->out, .kind = STEP_WAIT, .time = ps);
}

void set_timing(struct sequence *seq, struct bus_timing timing)
{
    SCRIPT_WRITE(seq->out, .kind = STEP_TIMING, .timing = timing);
}

/* The waits grow, so that no length of what comes between them can cancel them out. */
void shift_phase(struct sequence *seq)
{
    wait_time(seq, (++seq->shifts * 7 % 83 + 1) * NS);
}

uint64_t time_limit(const struct sequence *seq, const char *wording, uint64_t datasheet,
                    uint64_t easiest)
{
    struct time_limits *const limits = seq->config->limits;
    if (!limits)
        return datasheet;
    size_t i = 0;
    while (i < limits->count && strcmp(limits->at[i].wording, wording) != 0)
        i++;
    if (i == limits->count)
        limits->at[limits->count++] = (struct time_limit){wording, datasheet, easiest, easiest};
    return limits->at[i].tried;
}

const struct bus_limits *fastest_mode(const struct sequence *seq)
{
    return seq->pca9632 ? &fast_mode_plus : &fast_mode;
}

static void begin_message(struct sequence *seq, bool read)
{
    SCRIPT_WRITE(seq->out, .kind = STEP_START);
    SCRIPT_WRITE(seq->out, .kind = STEP_SEND, .byte = (uint8_t)(seq->address << 1 | read),
                 .ack = true);
}

void begin_write(struct sequence *seq, unsigned control)
{
    begin_message(seq, false);
    SCRIPT_WRITE(seq->out, .kind = STEP_SEND, .byte = (uint8_t)control, .ack = true);
}

void begin_read(struct sequence *seq)
{
    begin_message(seq, true);
}

void send_bits(struct sequence *seq, unsigned byte, unsigned count)
{
    char bits[9] = "";
    for (unsigned i = 0; i < count; i++)
        bits[i] = byte << i & 0x80 ? '1' : '0';
    if (count)
        SCRIPT_WRITE(seq->out, .kind = STEP_BITS, .bits = bits);
}

unsigned increment_all(const struct sequence *seq)
{
    return seq->pca9632 ? 0x80 : 0x10;
}

unsigned scratch_register(const struct sequence *seq)
{
    return seq->pca9632 ? AT_PWM0 : seq->info->inputs;
}

uint8_t storable(const struct sequence *seq, unsigned pointer, unsigned value)
{
    if (seq->pca9632 && pointer == AT_MODE1)
        return (value & 0x1f) | 0x80;
    if (seq->pca9632 && pointer == AT_MODE2)
        return (value & 0x3c) | 0x01;
    if (seq->pca9632 && pointer >= AT_SUBADR1)
        return (uint8_t)((value & 0xfe) | (value & 0xf0 ? 0 : 0x10)); /* no reserved address */
    return (uint8_t)value;
}

uint8_t fresh_value(struct sequence *seq, unsigned pointer)
{
    uint8_t value;
    do
        value = storable(seq, pointer, seq->drawn += 0x35);
    while (value == seq->held[pointer]);
    return value;
}

static void put_access(struct sequence *seq, unsigned pointer, struct transfer transfer)
{
    const struct step step = {
        .kind = STEP_TRANSFER, .ack = true, .checked = true, .transfer = transfer};
    script_write(seq->out, NULL, &step, seq->info->register_names[pointer]);
}

void set_register(struct sequence *seq, unsigned pointer, unsigned value)
{
    struct message write = {(uint8_t[]){(uint8_t)pointer, (uint8_t)value}, 2, seq->address, false};
    put_access(seq, pointer, (struct transfer){&write, 1});
    seq->held[pointer] = (uint8_t)value;
}

/* With AI = 100, MODE1 reads the same whether or not it mirrors those bits. */
void check_register(struct sequence *seq, unsigned pointer)
{
    uint8_t control = (uint8_t)(seq->pca9632 && pointer == AT_MODE1 ? increment_all(seq) : pointer);
    struct message messages[] = {{&control, 1, seq->address, false},
                                 {&seq->held[pointer], 1, seq->address, true}};
    put_access(seq, pointer, (struct transfer){messages, COUNT(messages)});
}

void fill_registers(struct sequence *seq)
{
    for (unsigned pointer = seq->info->inputs; pointer < seq->info->registers; pointer++)
        set_register(seq, pointer, fresh_value(seq, pointer));
}

void check_registers(struct sequence *seq)
{
    for (unsigned pointer = seq->info->inputs; pointer < seq->info->registers; pointer++)
        check_register(seq, pointer);
}

void hold_defaults(struct sequence *seq)
{
    struct dimmer fresh;
    dimmer_init(&fresh, seq->config->chip.kind, seq->address, seq->config->clock_hz);
    for (unsigned pointer = 0; pointer < seq->info->registers; pointer++)
        seq->held[pointer] = dimmer_peek(&fresh, pointer);
}

void wake(struct sequence *seq)
{
    if (!seq->pca9632)
        return;
    set_register(seq, AT_MODE1, seq->held[AT_MODE1] & ~(unsigned)SLEEP_BIT);
    wait_time(seq, 500 * US);
}

void select_sources(struct sequence *seq, uint32_t selectors)
{
    for (unsigned i = 0; i < seq->info->leds / 4u; i++)
        set_register(seq, selector_of(seq->config->chip.kind, 0) + i, selectors >> 8 * i & 0xff);
}

void light_all(struct sequence *seq)
{
    wake(seq);
    select_sources(seq, 0x55555555);
    expect_leds(seq, UINT16_MAX);
}

static uint64_t loose_latency(const struct sequence *seq)
{
    return seq->config->latency > LOOSE_LATENCY ? seq->config->latency : LOOSE_LATENCY;
}

void expect_leds(struct sequence *seq, unsigned low)
{
    wait_time(seq, loose_latency(seq));
    for (unsigned led = 0; led < seq->info->leds; led++)
        SCRIPT_WRITE(seq->out, .kind = STEP_EXPECT_LED, .led = (uint8_t)led,
                     .drive = low >> led & 1 ? DIMMER_LOW : DIMMER_RELEASED);
}

void check_waves(struct sequence *seq, uint64_t period_ppm)
{
    seq->judged = true;
    seq->allowance.period_ppm = period_ppm < MAX_PERIOD_PPM ? period_ppm : MAX_PERIOD_PPM;
    seq->allowance.latency = loose_latency(seq);
}

void check_pins(struct sequence *seq)
{
    check_waves(seq, seq->config->period_ppm + LOOSE_PERIOD_PPM);
}

void check_latency(struct sequence *seq)
{
    check_pins(seq);
    seq->allowance.latency =
        time_limit(seq, "its LEDs follow after", seq->config->latency, loose_latency(seq));
}

uint64_t divider_error(const struct sequence *seq)
{
    const int64_t clock_hz = seq->config->clock_hz;
    const int64_t hz = seq->info->oscillator_hz, divider = (clock_hz + hz / 2) / hz;
    return (uint64_t)llabs(divider * hz - clock_hz) * PPM_WHOLE / (uint64_t)clock_hz + ROUNDING_PPM;
}

uint64_t ticks_time(const struct sequence *seq, uint64_t ticks)
{
    return ticks * (SECOND / US) / seq->info->oscillator_hz * US;
}

uint64_t longest_time(const struct sequence *seq, uint64_t ticks)
{
    return ticks_time(seq, ticks * (PPM_WHOLE + seq->allowance.period_ppm) / PPM_WHOLE + 1);
}

void watch_wave(struct sequence *seq, uint64_t old, uint64_t period)
{
    wait_time(seq, longest_time(seq, old + 2 * period + period / 16) + loose_latency(seq));
}
