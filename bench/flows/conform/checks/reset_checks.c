/* Checks of the RESET pin, power-on and the software reset. */
#include "flows/conform/checks/sequence.h"

#define PHASES 12
#define SLACK  (100 * US)
/* Long enough for a reset that is sampled, and for a design that is slow to come out of it. */
#define GENTLE_RESET "reset 2us\nwait 100us"
#define RESET_KEYS   "start\nsend 0x06\nsend 0xa5\nsend 0x5a"

/* Leaves the chip pulling SDA. */
static void begin_reading_zeros(struct sequence *seq)
{
    set_register(seq, scratch_register(seq), 0);
    begin_write(seq, scratch_register(seq));
    begin_read(seq);
    emit(seq, "wait 2us\nexpect sda low");
}

static void check_defaults(struct sequence *seq)
{
    hold_defaults(seq);
    check_registers(seq);
}

/* Twice, with each bit that can be set both ways. */
static void check_all_is_reset(struct sequence *seq, const char *reset)
{
    for (unsigned flip = 0; flip <= 0xff; flip += 0xff) {
        for (unsigned at = seq->info->inputs; at < seq->info->registers; at++)
            set_register(seq, at, storable(seq, at, 0x5a ^ flip));
        emit(seq, "%s", reset);
        check_defaults(seq);
    }
    light_all(seq);
    emit(seq, "%s", reset);
    expect_leds(seq, 0);
    hold_defaults(seq);
    wake(seq);
    expect_leds(seq, 0);
}

static void reset_state(struct sequence *seq)
{
    check_all_is_reset(seq, GENTLE_RESET);
    begin_write(seq, scratch_register(seq));
    emit(seq, GENTLE_RESET "\nsend 0x35 = nack\nstop");
    begin_reading_zeros(seq);
    emit(seq, GENTLE_RESET "\nrecv nack = 0xff\nstop");
    check_defaults(seq);
}

static void reset_pulse(struct sequence *seq)
{
    for (unsigned i = 0; i < PHASES; i++) {
        fill_registers(seq);
        shift_phase(seq);
        SCRIPT_WRITE(
            seq->out, .kind = STEP_RESET,
            .time = time_limit(seq, "it needs a RESET pulse of", seq->info->reset_ns * NS, SLACK));
        emit(seq, "wait 100us");
        check_defaults(seq);
    }
}

static void reset_release(struct sequence *seq)
{
    for (unsigned i = 0; i < PHASES; i++) {
        light_all(seq);
        begin_reading_zeros(seq);
        shift_phase(seq);
        SCRIPT_WRITE(seq->out, .kind = STEP_RESET,
                     .time = time_limit(seq, "it releases its pins after", 400 * NS, SLACK));
        emit(seq, "expect sda z");
        for (unsigned led = 0; led < seq->info->leds; led++)
            emit(seq, "expect led%u z", led);
        emit(seq, "wait 100us\nstop");
    }
}

static void reset_recovery(struct sequence *seq)
{
    const unsigned pointer = scratch_register(seq);
    const uint64_t recovery = time_limit(seq, "it is ready for a START after", 0, SLACK);
    set_timing(seq, (struct bus_timing){2 * US, fast_mode.high, US, 0, 0});
    for (unsigned i = 0; i < PHASES; i++) {
        shift_phase(seq);
        emit(seq, "reset 2us");
        if (recovery)
            wait_time(seq, recovery);
        set_register(seq, pointer, fresh_value(seq, pointer));
        check_register(seq, pointer);
    }
}

static void software_reset(struct sequence *seq)
{
    check_all_is_reset(seq, "w2@0x03 0xa5 0x5a");
    emit(seq, "# Nothing happens before the STOP, and the chip is ready t_BUF after it");
    light_all(seq);
    emit(seq, RESET_KEYS);
    expect_leds(seq, UINT16_MAX);
    emit(seq, "speed 1MHz\nstop\nr2@ = 0x91 0x01");
}

static void software_reset_refused(struct sequence *seq)
{
    static const char *const attempts[] = {
        "r1@0x03 = nack",
        "w0@0x03",
        "w1@0x03 0xa5",
        "w1@0x03 0x5a = nack",
        "w3@0x03 0xa5 0x5a 0x5a = nack",
    };
    set_register(seq, AT_PWM0, 0x35);
    for (size_t i = 0; i < COUNT(attempts); i++) {
        emit(seq, "%s", attempts[i]);
        check_register(seq, AT_PWM0);
    }
    for (unsigned bit = 1; bit <= 0x80; bit <<= 1) {
        emit(seq, "w1@0x03 0x%02x = nack", 0xa5 ^ bit);
        emit(seq, "start\nsend 0x06\nsend 0xa5\nsend 0x%02x = nack\nstop", 0x5a ^ bit);
        check_register(seq, AT_PWM0);
    }
    check_registers(seq);
}

static void software_reset_restart(struct sequence *seq)
{
    set_register(seq, AT_PWM0, 0x35);
    emit(seq, RESET_KEYS);
    check_register(seq, AT_PWM0);
    check_register(seq, AT_PWM0);
}

const struct check reset_checks[] = {
    {"reset-state", reset_state, 1},
    {"reset-pulse", reset_pulse, 1},
    {"reset-release", reset_release, 1},
    {"reset-recovery", reset_recovery, 1},
    {"software-reset", software_reset, 1},
    {"software-reset-refused", software_reset_refused, 1},
    {"software-reset-restart", software_reset_restart, 1},
    {0},
};
