/* Checks of the control register, auto-increment and the registers' contents. */
#include "flows/conform/checks/sequence.h"

#define POINTER_BITS 0x0fu

/* How the pointer moves: on by one, but from `last` to `first`, and from the very last to 0. */
struct route {
    unsigned flags, last, first;
};

static struct route through_all(const struct sheet *sheet)
{
    return (struct route){increment_all(sheet), sheet->info->registers - 1u, 0};
}

static unsigned after(const struct sheet *sheet, struct route route, unsigned pointer)
{
    return pointer == route.last ? route.first : (pointer + 1) % sheet->info->registers;
}

static void write_along(struct sheet *sheet, struct route route, unsigned pointer, unsigned count)
{
    begin_write(sheet, route.flags | pointer);
    for (; count--; pointer = after(sheet, route, pointer)) {
        sheet->held[pointer] = fresh_value(sheet, pointer);
        say(sheet, "send 0x%02x  # %s", sheet->held[pointer], sheet->info->register_names[pointer]);
    }
    say(sheet, "stop");
    check_registers(sheet);
}

/* INPUT, and the AI bits in MODE1, have checks of their own. */
static void read_along(struct sheet *sheet, struct route route, unsigned pointer, unsigned count)
{
    begin_write(sheet, route.flags | pointer);
    begin_read(sheet);
    for (; count--; pointer = after(sheet, route, pointer)) {
        const char *const answer = count ? "ack" : "nack";
        const char *const name = sheet->info->register_names[pointer];
        if (pointer < sheet->info->inputs || (!pointer && route.flags != increment_all(sheet)))
            say(sheet, "recv %s  # %s", answer, name);
        else
            say(sheet, "recv %s = 0x%02x  # %s", answer, sheet->held[pointer], name);
    }
    say(sheet, "stop");
}

static void control_default(struct sheet *sheet)
{
    if (!sheet->pca9632)
        say(sheet, "pull led0\nwait 2us");
    for (unsigned resets = 0; resets < 2; resets++) {
        if (resets)
            say(sheet, "w1@ 0x%02x\nreset 2us\nwait 100us", sheet->pca9632 ? 0x05 : 0x15);
        say(sheet, "r3@ = %s", sheet->pca9632 ? "0x91 0x01 0x00" : "0xfe 0xfe 0xfe");
    }
}

static void pointer_select(struct sheet *sheet)
{
    fill_registers(sheet);
    for (unsigned pointer = sheet->info->registers; pointer-- > sheet->info->inputs;)
        check_register(sheet, pointer);
}

static void pointer_kept(struct sheet *sheet)
{
    fill_registers(sheet);
    for (unsigned pointer = scratch_register(sheet); pointer < sheet->info->registers; pointer++) {
        say(sheet, "w1@ 0x%02x\nr1@ = 0x%02x", pointer, sheet->held[pointer]);
        say(sheet, "w1@ 0x%02x\nw0@0x20 = nack\nw0@ \nr1@ = 0x%02x", pointer, sheet->held[pointer]);
    }
}

static void increment_off(struct sheet *sheet)
{
    fill_registers(sheet);
    for (unsigned pointer = sheet->info->inputs; pointer < sheet->info->registers; pointer++) {
        const struct route still = {0, pointer, pointer};
        write_along(sheet, still, pointer, 3);
        read_along(sheet, still, pointer, 3);
    }
}

static void increment_write(struct sheet *sheet)
{
    const unsigned end = sheet->info->registers, pointer = scratch_register(sheet);
    for (unsigned from = sheet->info->inputs; from < end; from++)
        write_along(sheet, through_all(sheet), from, end - from);
    say(sheet, "w2@ 0x%02x 0x00\nr1@ = 0x%02x", increment_all(sheet) | pointer,
        sheet->held[pointer + 1]);
}

static void increment_read(struct sheet *sheet)
{
    const unsigned end = sheet->info->registers;
    fill_registers(sheet);
    for (unsigned from = sheet->info->inputs; from < end; from++)
        read_along(sheet, through_all(sheet), from, end - from);
    say(sheet, "# Each read goes on from where the last ended");
    say(sheet, "w1@ 0x%02x", increment_all(sheet) | sheet->info->inputs);
    for (unsigned pointer = sheet->info->inputs; pointer < end; pointer++)
        say(sheet, "r1@ = 0x%02x", sheet->held[pointer]);
}

static void increment_wrap(struct sheet *sheet)
{
    const struct route route = through_all(sheet);
    write_along(sheet, route, route.last, 2 * sheet->info->registers);
    read_along(sheet, route, route.last, 2 * sheet->info->registers);
}

/* The pointer may begin outside the range, and then finds its way in. */
static void increment_within(struct sheet *sheet, struct route route)
{
    for (unsigned from = 0; from < sheet->info->registers; from++) {
        write_along(sheet, route, from, 20);
        read_along(sheet, route, from, 20);
    }
}

static void increment_individual(struct sheet *sheet)
{
    increment_within(sheet, (struct route){0xa0, AT_PWM0 + 3, AT_PWM0});
}

static void increment_group(struct sheet *sheet)
{
    increment_within(sheet, (struct route){0xc0, AT_GRPFREQ, AT_GRPPWM});
}

static void increment_both(struct sheet *sheet)
{
    increment_within(sheet, (struct route){0xe0, AT_GRPFREQ, AT_PWM0});
}

static const unsigned pca9632_increments[] = {0x00, 0x80, 0xa0, 0xc0, 0xe0};

static void refuse_control(struct sheet *sheet, unsigned control)
{
    say(sheet, "start\nsend 0x%02x\nsend 0x%02x = nack\nstop", sheet->address << 1, control);
}

static void pointer_refused(struct sheet *sheet)
{
    for (size_t i = 0; i < COUNT(pca9632_increments); i++)
        for (unsigned pointer = sheet->info->registers; pointer <= POINTER_BITS; pointer++)
            refuse_control(sheet, pca9632_increments[i] | pointer);
    check_registers(sheet);
}

static void increment_reserved(struct sheet *sheet)
{
    for (unsigned flags = 0x20; flags < 0x80; flags += 0x20)
        refuse_control(sheet, flags | AT_PWM0);
}

static void control_refused(struct sheet *sheet)
{
    set_register(sheet, AT_PWM0, 0x35);
    refuse_control(sheet, 0x8d);
    say(sheet, "r2@ = 0x35 0x35");
}

static void control_unused(struct sheet *sheet)
{
    const unsigned unused = sheet->pca9632 ? 0x10 : sheet->info->leds == 8 ? 0xe8 : 0xe0;
    const unsigned pointer = scratch_register(sheet);
    for (unsigned bit = 1; bit <= 0x80; bit <<= 1) {
        const struct route still = {bit, pointer, pointer};
        if (!(bit & unused))
            continue;
        write_along(sheet, still, pointer, 2);
        read_along(sheet, still, pointer, 2);
    }
}

static void pointer_past_end(struct sheet *sheet)
{
    const unsigned last = sheet->info->leds == 8 ? POINTER_BITS / 2 : POINTER_BITS;
    for (unsigned pointer = sheet->info->registers; pointer <= last; pointer++)
        say(sheet, "w2@ 0x%02x 0x35\nw1@ 0x%02x r1 = 0xff", pointer, pointer);
    check_registers(sheet);
    say(sheet, "pull led0\nw1@ 0x%02x r2 = 0xff 0xfe", increment_all(sheet) | last);
}

static void increment_from_0(struct sheet *sheet)
{
    fill_registers(sheet);
    read_along(sheet, through_all(sheet), 0, sheet->info->registers);
}

static void register_write(struct sheet *sheet)
{
    for (unsigned pointer = sheet->info->inputs; pointer < sheet->info->registers; pointer++) {
        for (unsigned bit = 1; bit <= 0x80; bit <<= 1) {
            set_register(sheet, pointer, storable(sheet, pointer, bit));
            check_register(sheet, pointer);
            set_register(sheet, pointer, storable(sheet, pointer, ~bit & 0xff));
            check_registers(sheet);
        }
    }
}

static void write_moment(struct sheet *sheet)
{
    wake(sheet);
    if (sheet->pca9632)
        set_register(sheet, AT_MODE2, sheet->held[AT_MODE2] | OCH_BIT);
    begin_write(sheet, first_selector(sheet));
    say(sheet, "bits 0000000\nsda 1\nwait 5us\nscl 1\nwait 5us\nexpect led0 z");
    say(sheet, "scl 0\nwait 5us\nexpect led0 low\nbits 1\nstop");
}

static void register_read_only(struct sheet *sheet)
{
    say(sheet, "w2@ 0x01 0xc1\nw1@ 0x01 r1 = 0x01");
    for (unsigned pointer = AT_SUBADR1; pointer < sheet->info->registers; pointer++)
        say(sheet, "w2@ 0x%02x 0x55\nw1@ 0x%02x r1 = 0x54", pointer, pointer);
}

static void mode1_mirror(struct sheet *sheet)
{
    for (size_t i = 0; i < COUNT(pca9632_increments); i++) {
        const unsigned flags = pca9632_increments[i];
        say(sheet, "w2@ 0x00 0x%02x\nw1@ 0x%02x r1 = 0x%02x", (~flags & 0xe0) | 0x11, flags,
            flags | 0x11);
    }
    say(sheet, "w2@ 0x80 0x11\nr2@ = 0x01 0x00");
}

static void mode2_outne(struct sheet *sheet)
{
    light_all(sheet);
    select_sources(sheet, 0x11);
    for (unsigned outne = 0; outne < 4; outne++) {
        set_register(sheet, AT_MODE2, outne);
        check_register(sheet, AT_MODE2);
        expect_leds(sheet, 0x5);
    }
}

static void check_inputs(struct sheet *sheet, unsigned low)
{
    for (unsigned i = 0; i < sheet->info->inputs; i++)
        say(sheet, "w1@ 0x%02x r1 = 0x%02x  # %s", i, ~low >> 8 * i & 0xff,
            sheet->info->register_names[i]);
}

static void input_level(struct sheet *sheet)
{
    check_inputs(sheet, 0);
    for (unsigned led = 0; led < sheet->info->leds; led++) {
        say(sheet, "pull led%u", led);
        check_inputs(sheet, 1u << led);
        say(sheet, "release led%u", led);
        select_sources(sheet, UINT32_C(1) << 2 * led);
        check_inputs(sheet, 1u << led);
        select_sources(sheet, 0);
    }
    say(sheet, "# Each byte of a read samples the pins again");
    begin_write(sheet, 0);
    begin_read(sheet);
    say(sheet, "bits 1111\npull led1\nbits 11110\nrecv nack = 0xfd\nstop");
}

static void input_write(struct sheet *sheet)
{
    for (unsigned pointer = 0; pointer < sheet->info->inputs; pointer++)
        say(sheet, "w2@ 0x%02x 0x35", pointer);
    check_inputs(sheet, 0);
    check_registers(sheet);
}

const struct check register_checks[] = {
    {"control-default", control_default, 1},
    {"pointer-select", pointer_select, 1},
    {"pointer-kept", pointer_kept, 1},
    {"increment-off", increment_off, 1},
    {"increment-write", increment_write, 1},
    {"increment-read", increment_read, 1},
    {"increment-wrap", increment_wrap, 1},
    {"increment-individual", increment_individual, 1},
    {"increment-group", increment_group, 1},
    {"increment-both", increment_both, 1},
    {"pointer-refused", pointer_refused, 1},
    {"increment-reserved", increment_reserved, 1},
    {"control-refused", control_refused, 1},
    {"control-unused", control_unused, 1},
    {"pointer-past-end", pointer_past_end, 1},
    {"increment-from-0", increment_from_0, 1},
    {"register-defaults", check_registers, 1},
    {"register-write", register_write, 1},
    {"write-moment", write_moment, 1},
    {"register-read-only", register_read_only, 1},
    {"mode1-mirror", mode1_mirror, 1},
    {"mode2-outne", mode2_outne, 1},
    {"input-level", input_level, 1},
    {"input-write", input_write, 1},
    {0},
};
