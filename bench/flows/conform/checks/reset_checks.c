/* Checks of the RESET pin, power-on and the software reset. */
#include "flows/conform/checks/sequence.h"

#define PHASES 12
/* Long enough for a reset that is sampled, and for a design that is slow to come out of it. */
#define GENTLE_RESET "reset 2us\nwait 100us"
#define RESET_KEYS   "start\nsend 0x06\nsend 0xa5\nsend 0x5a"

/* Leaves the chip pulling SDA. */
static void begin_reading_zeros(struct sheet *sheet)
{
    set_register(sheet, scratch_register(sheet), 0);
    begin_write(sheet, scratch_register(sheet));
    begin_read(sheet);
    say(sheet, "wait 2us\nexpect sda low");
}

static void check_defaults(struct sheet *sheet)
{
    hold_defaults(sheet);
    check_registers(sheet);
}

/* Twice, with each bit that can be set both ways. */
static void check_all_is_reset(struct sheet *sheet, const char *reset)
{
    for (unsigned flip = 0; flip <= 0xff; flip += 0xff) {
        for (unsigned at = sheet->info->inputs; at < sheet->info->registers; at++)
            set_register(sheet, at, storable(sheet, at, 0x5a ^ flip));
        say(sheet, "%s", reset);
        check_defaults(sheet);
    }
    light_all(sheet);
    say(sheet, "%s", reset);
    expect_leds(sheet, 0);
    hold_defaults(sheet);
    wake(sheet);
    expect_leds(sheet, 0);
}

static void reset_state(struct sheet *sheet)
{
    check_all_is_reset(sheet, GENTLE_RESET);
    begin_write(sheet, scratch_register(sheet));
    say(sheet, GENTLE_RESET "\nsend 0x35 = nack\nstop");
    begin_reading_zeros(sheet);
    say(sheet, GENTLE_RESET "\nrecv nack = 0xff\nstop");
    check_defaults(sheet);
}

static void reset_pulse(struct sheet *sheet)
{
    for (unsigned i = 0; i < PHASES; i++) {
        fill_registers(sheet);
        shift_phase(sheet);
        say(sheet, "reset %uns\nwait 100us", sheet->info->reset_ns);
        check_defaults(sheet);
    }
}

static void reset_release(struct sheet *sheet)
{
    for (unsigned i = 0; i < PHASES; i++) {
        light_all(sheet);
        begin_reading_zeros(sheet);
        shift_phase(sheet);
        say(sheet, "reset 400ns\nexpect sda z");
        for (unsigned led = 0; led < sheet->info->leds; led++)
            say(sheet, "expect led%u z", led);
        say(sheet, "wait 100us\nstop");
    }
}

static void reset_recovery(struct sheet *sheet)
{
    const unsigned pointer = scratch_register(sheet);
    set_timing(sheet, (struct bus_timing){2 * US, fast_mode.high, US, 0});
    for (unsigned i = 0; i < PHASES; i++) {
        shift_phase(sheet);
        say(sheet, "reset 2us");
        set_register(sheet, pointer, fresh_value(sheet, pointer));
        check_register(sheet, pointer);
    }
}

static void software_reset(struct sheet *sheet)
{
    check_all_is_reset(sheet, "w2@0x03 0xa5 0x5a");
    say(sheet, "# Nothing happens before the STOP, and the chip is ready t_BUF after it");
    light_all(sheet);
    say(sheet, RESET_KEYS);
    expect_leds(sheet, UINT16_MAX);
    say(sheet, "speed 1MHz\nstop\nr2@ = 0x91 0x01");
}

static void software_reset_refused(struct sheet *sheet)
{
    static const char *const attempts[] = {
        "r1@0x03 = nack",
        "w0@0x03",
        "w1@0x03 0xa5",
        "w1@0x03 0x5a = nack",
        "w3@0x03 0xa5 0x5a 0x5a = nack",
    };
    set_register(sheet, AT_PWM0, 0x35);
    for (size_t i = 0; i < COUNT(attempts); i++) {
        say(sheet, "%s", attempts[i]);
        check_register(sheet, AT_PWM0);
    }
    for (unsigned bit = 1; bit <= 0x80; bit <<= 1) {
        say(sheet, "w1@0x03 0x%02x = nack", 0xa5 ^ bit);
        say(sheet, "start\nsend 0x06\nsend 0xa5\nsend 0x%02x = nack\nstop", 0x5a ^ bit);
        check_register(sheet, AT_PWM0);
    }
    check_registers(sheet);
}

static void software_reset_restart(struct sheet *sheet)
{
    set_register(sheet, AT_PWM0, 0x35);
    say(sheet, RESET_KEYS);
    check_register(sheet, AT_PWM0);
    check_register(sheet, AT_PWM0);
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
