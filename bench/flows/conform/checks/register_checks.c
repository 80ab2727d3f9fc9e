/* Checks of the control register, auto-increment and the registers' contents. */
#include "flows/conform/checks/sequence.h"

#define POINTER_BITS 0x0fu

/* How the pointer moves: on by one, but from `last` to `first`, and from the very last to 0. */
struct route {
    unsigned flags, last, first;
};

static struct route through_all(const struct sequence *seq)
{
    return (struct route){increment_all(seq), seq->info->registers - 1u, 0};
}

static unsigned after(const struct sequence *seq, struct route route, unsigned pointer)
{
    return pointer == route.last ? route.first : (pointer + 1) % seq->info->registers;
}

static void write_along(struct sequence *seq, struct route route, unsigned pointer, unsigned count)
{
    begin_write(seq, route.flags | pointer);
    for (; count--; pointer = after(seq, route, pointer)) {
        seq->held[pointer] = fresh_value(seq, pointer);
        emit(seq, "send 0x%02x  # %s", seq->held[pointer], seq->info->register_names[pointer]);
    }
    emit(seq, "stop");
    check_registers(seq);
}

/* INPUT, and the AI bits in MODE1, have checks of their own. */
static void read_along(struct sequence *seq, struct route route, unsigned pointer, unsigned count)
{
    begin_write(seq, route.flags | pointer);
    begin_read(seq);
    for (; count--; pointer = after(seq, route, pointer)) {
        const char *const answer = count ? "ack" : "nack";
        const char *const name = seq->info->register_names[pointer];
        if (pointer < seq->info->inputs || (!pointer && route.flags != increment_all(seq)))
            emit(seq, "recv %s  # %s", answer, name);
        else
            emit(seq, "recv %s = 0x%02x  # %s", answer, seq->held[pointer], name);
    }
    emit(seq, "stop");
}

/* What INPUT0 then reads. */
static unsigned pull_first_led(struct sequence *seq)
{
    if (seq->missing.led_inputs)
        return 0xff;
    emit(seq, "pull led0\nwait 2us");
    return 0xfe;
}

static void control_default(struct sequence *seq)
{
    const unsigned input = seq->pca9632 ? 0 : pull_first_led(seq);
    for (unsigned resets = 0; resets <= !seq->missing.reset; resets++) {
        if (resets)
            emit(seq, "w1@ 0x%02x\nreset 2us\nwait 100us", seq->pca9632 ? 0x05 : 0x15);
        if (seq->pca9632)
            emit(seq, "r3@ = 0x91 0x01 0x00");
        else
            emit(seq, "r3@ = 0x%02x=", input);
    }
}

static void pointer_select(struct sequence *seq)
{
    fill_registers(seq);
    for (unsigned pointer = seq->info->registers; pointer-- > seq->info->inputs;)
        check_register(seq, pointer);
}

static void pointer_kept(struct sequence *seq)
{
    fill_registers(seq);
    for (unsigned pointer = scratch_register(seq); pointer < seq->info->registers; pointer++) {
        emit(seq, "w1@ 0x%02x\nr1@ = 0x%02x", pointer, seq->held[pointer]);
        emit(seq, "w1@ 0x%02x\nw0@0x20 = nack\nw0@ \nr1@ = 0x%02x", pointer, seq->held[pointer]);
    }
}

static void increment_off(struct sequence *seq)
{
    fill_registers(seq);
    for (unsigned pointer = seq->info->inputs; pointer < seq->info->registers; pointer++) {
        const struct route still = {0, pointer, pointer};
        write_along(seq, still, pointer, 3);
        read_along(seq, still, pointer, 3);
    }
}

static void increment_write(struct sequence *seq)
{
    const unsigned end = seq->info->registers, pointer = scratch_register(seq);
    for (unsigned from = seq->info->inputs; from < end; from++)
        write_along(seq, through_all(seq), from, end - from);
    emit(seq, "w2@ 0x%02x 0x00\nr1@ = 0x%02x", increment_all(seq) | pointer,
         seq->held[pointer + 1]);
}

static void increment_read(struct sequence *seq)
{
    const unsigned end = seq->info->registers;
    fill_registers(seq);
    for (unsigned from = seq->info->inputs; from < end; from++)
        read_along(seq, through_all(seq), from, end - from);
    emit(seq, "# Each read goes on from where the last ended");
    emit(seq, "w1@ 0x%02x", increment_all(seq) | seq->info->inputs);
    for (unsigned pointer = seq->info->inputs; pointer < end; pointer++)
        emit(seq, "r1@ = 0x%02x", seq->held[pointer]);
}

static void increment_wrap(struct sequence *seq)
{
    const struct route route = through_all(seq);
    write_along(seq, route, route.last, 2 * seq->info->registers);
    read_along(seq, route, route.last, 2 * seq->info->registers);
}

/* The pointer may begin outside the range, and then finds its way in. */
static void increment_within(struct sequence *seq, struct route route)
{
    for (unsigned from = 0; from < seq->info->registers; from++) {
        write_along(seq, route, from, 20);
        read_along(seq, route, from, 20);
    }
}

static void increment_individual(struct sequence *seq)
{
    increment_within(seq, (struct route){0xa0, AT_PWM0 + 3, AT_PWM0});
}

static void increment_group(struct sequence *seq)
{
    increment_within(seq, (struct route){0xc0, AT_GRPFREQ, AT_GRPPWM});
}

static void increment_both(struct sequence *seq)
{
    increment_within(seq, (struct route){0xe0, AT_GRPFREQ, AT_PWM0});
}

static const unsigned pca9632_increments[] = {0x00, 0x80, 0xa0, 0xc0, 0xe0};

static void refuse_control(struct sequence *seq, unsigned control)
{
    emit(seq, "start\nsend 0x%02x\nsend 0x%02x = nack\nstop", seq->address << 1, control);
}

static void pointer_refused(struct sequence *seq)
{
    for (size_t i = 0; i < COUNT(pca9632_increments); i++)
        for (unsigned pointer = seq->info->registers; pointer <= POINTER_BITS; pointer++)
            refuse_control(seq, pca9632_increments[i] | pointer);
    check_registers(seq);
}

static void increment_reserved(struct sequence *seq)
{
    for (unsigned flags = 0x20; flags < 0x80; flags += 0x20)
        refuse_control(seq, flags | AT_PWM0);
}

static void control_refused(struct sequence *seq)
{
    set_register(seq, AT_PWM0, 0x35);
    refuse_control(seq, 0x8d);
    emit(seq, "r2@ = 0x35 0x35");
}

static void control_unused(struct sequence *seq)
{
    const unsigned unused = seq->pca9632 ? 0x10 : seq->info->leds == 8 ? 0xe8 : 0xe0;
    const unsigned pointer = scratch_register(seq);
    for (unsigned bit = 1; bit <= 0x80; bit <<= 1) {
        const struct route still = {bit, pointer, pointer};
        if (!(bit & unused))
            continue;
        write_along(seq, still, pointer, 2);
        read_along(seq, still, pointer, 2);
    }
}

static void pointer_past_end(struct sequence *seq)
{
    const unsigned last = seq->info->leds == 8 ? POINTER_BITS / 2 : POINTER_BITS;
    for (unsigned pointer = seq->info->registers; pointer <= last; pointer++)
        emit(seq, "w2@ 0x%02x 0x35\nw1@ 0x%02x r1 = 0xff", pointer, pointer);
    check_registers(seq);
    const unsigned input = pull_first_led(seq);
    emit(seq, "w1@ 0x%02x r2 = 0xff 0x%02x", increment_all(seq) | last, input);
}

static void increment_from_0(struct sequence *seq)
{
    fill_registers(seq);
    read_along(seq, through_all(seq), 0, seq->info->registers);
}

static void register_write(struct sequence *seq)
{
    for (unsigned pointer = seq->info->inputs; pointer < seq->info->registers; pointer++) {
        for (unsigned bit = 1; bit <= 0x80; bit <<= 1) {
            set_register(seq, pointer, storable(seq, pointer, bit));
            check_register(seq, pointer);
            set_register(seq, pointer, storable(seq, pointer, ~bit & 0xff));
            check_registers(seq);
        }
    }
}

static void write_moment(struct sequence *seq)
{
    wake(seq);
    if (seq->pca9632)
        set_register(seq, AT_MODE2, seq->held[AT_MODE2] | OCH_BIT);
    begin_write(seq, selector_of(seq->config->chip.kind, 0));
    emit(seq, "bits 0000000\nsda 1\nwait 5us\nscl 1\nwait 5us\nexpect led0 z");
    emit(seq, "scl 0\nwait 5us\nexpect led0 low\nbits 1\nstop");
}

static void register_read_only(struct sequence *seq)
{
    emit(seq, "w2@ 0x01 0xc1\nw1@ 0x01 r1 = 0x01");
    for (unsigned pointer = AT_SUBADR1; pointer < seq->info->registers; pointer++)
        emit(seq, "w2@ 0x%02x 0x55\nw1@ 0x%02x r1 = 0x54", pointer, pointer);
}

static void mode1_mirror(struct sequence *seq)
{
    for (size_t i = 0; i < COUNT(pca9632_increments); i++) {
        const unsigned flags = pca9632_increments[i];
        emit(seq, "w2@ 0x00 0x%02x\nw1@ 0x%02x r1 = 0x%02x", (~flags & 0xe0) | 0x11, flags,
             flags | 0x11);
    }
    emit(seq, "w2@ 0x80 0x11\nr2@ = 0x01 0x00");
}

static void mode2_outne(struct sequence *seq)
{
    light_all(seq);
    select_sources(seq, 0x11);
    for (unsigned outne = 0; outne < 4; outne++) {
        set_register(seq, AT_MODE2, outne);
        check_register(seq, AT_MODE2);
        expect_leds(seq, 0x5);
    }
}

static void check_inputs(struct sequence *seq, unsigned low)
{
    for (unsigned i = 0; i < seq->info->inputs; i++)
        emit(seq, "w1@ 0x%02x r1 = 0x%02x  # %s", i, ~low >> 8 * i & 0xff,
             seq->info->register_names[i]);
}

static void input_level(struct sequence *seq)
{
    check_inputs(seq, 0);
    for (unsigned led = 0; led < seq->info->leds; led++) {
        emit(seq, "pull led%u", led);
        check_inputs(seq, 1u << led);
        emit(seq, "release led%u", led);
        select_sources(seq, UINT32_C(1) << 2 * led);
        check_inputs(seq, 1u << led);
        select_sources(seq, 0);
    }
    emit(seq, "# Each byte of a read samples the pins again");
    begin_write(seq, 0);
    begin_read(seq);
    emit(seq, "bits 1111\npull led1\nbits 11110\nrecv nack = 0xfd\nstop");
}

static void input_write(struct sequence *seq)
{
    for (unsigned pointer = 0; pointer < seq->info->inputs; pointer++)
        emit(seq, "w2@ 0x%02x 0x35", pointer);
    check_inputs(seq, 0);
    check_registers(seq);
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
