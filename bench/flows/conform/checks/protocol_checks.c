/* Checks of acknowledges, aborted bytes and addresses. */
#include "flows/conform/checks/sequence.h"

#define ALL_CALL_ADDRESS 0x70
#define AT_ALLCALLADR    (AT_SUBADR1 + 3)
/* The clock pulse under a START or STOP would be the eighth, on which a design may store a byte. */
#define SURELY_PARTIAL 6

static void bus_ack(struct sheet *sheet)
{
    for (unsigned byte = 0; byte <= 0xff; byte += 0x33) {
        begin_write(sheet, scratch_register(sheet));
        say(sheet, "wait 2us\nexpect sda z\nsend 0x%02x\nwait 2us\nexpect sda z\nstop", byte);
    }
    say(sheet, "w0@ \nw300@ 0x%02x 0x00+", scratch_register(sheet));
}

/* After a STOP, bytes mean nothing until a START. After a START, an address is due. */
static void cut_short(struct sheet *sheet, bool by_stop, bool nothing_stored)
{
    if (by_stop)
        say(sheet, "stop\nsend 0x%02x = nack\nsend 0x00 = nack\nstop", sheet->address << 1);
    if (nothing_stored)
        check_register(sheet, scratch_register(sheet));
    set_register(sheet, scratch_register(sheet), fresh_value(sheet, scratch_register(sheet)));
    check_register(sheet, scratch_register(sheet));
}

static void abort_bytes(struct sheet *sheet, bool by_stop)
{
    const unsigned pointer = scratch_register(sheet);
    for (unsigned bits = 0; bits < 8; bits++) {
        say(sheet, "# After %u bits of an address, a control byte, data and a read", bits);
        /* A START with no clock pulse after it is not a legal message. */
        if (bits) {
            say(sheet, "start");
            send_bits(sheet, (unsigned)sheet->address << 1, bits);
            cut_short(sheet, by_stop, true);
        }
        say(sheet, "start\nsend 0x%02x", sheet->address << 1);
        send_bits(sheet, pointer + 1, bits);
        cut_short(sheet, by_stop, true);

        begin_write(sheet, pointer);
        send_bits(sheet, ~(unsigned)sheet->held[pointer], bits);
        cut_short(sheet, by_stop, bits <= SURELY_PARTIAL);

        set_register(sheet, pointer, 0x80u >> bits); /* so that SDA is free just then */
        begin_write(sheet, pointer);
        begin_read(sheet);
        send_bits(sheet, 0xff, bits);
        cut_short(sheet, by_stop, true);
    }
    check_registers(sheet);
}

static void bus_start(struct sheet *sheet)
{
    abort_bytes(sheet, false);
}

static void bus_stop(struct sheet *sheet)
{
    abort_bytes(sheet, true);
}

static void bus_nack(struct sheet *sheet)
{
    const unsigned pointer = scratch_register(sheet);
    set_register(sheet, pointer, 0);
    begin_write(sheet, pointer);
    begin_read(sheet);
    say(sheet, "recv nack = 0x00\nrecv ack = 0xff\nrecv nack = 0xff\nstop");
    for (unsigned bits = 0; bits <= 8; bits++) {
        begin_write(sheet, pointer);
        begin_read(sheet);
        send_bits(sheet, 0xff, bits);
        say(sheet, "bits 111111111\nwait 2us\nexpect sda z\nstop");
        check_register(sheet, pointer);
    }
}

static void answers_at(struct sheet *sheet, unsigned address)
{
    const unsigned pointer = scratch_register(sheet);
    sheet->held[pointer] = fresh_value(sheet, pointer);
    say(sheet, "w2@0x%02x 0x%02x 0x%02x", address, pointer, sheet->held[pointer]);
    say(sheet, "w1@0x%02x 0x%02x r1 = 0x%02x", address, pointer, sheet->held[pointer]);
    check_register(sheet, pointer);
}

static void silent_at(struct sheet *sheet, unsigned address)
{
    say(sheet, "w0@0x%02x = nack\nr1@0x%02x = nack", address, address);
}

static void address_own(struct sheet *sheet)
{
    answers_at(sheet, sheet->address);
}

static void address_other(struct sheet *sheet)
{
    const unsigned pointer = scratch_register(sheet), own = (unsigned)sheet->address << 1;
    for (unsigned address = 0; address <= MAX_ADDRESS; address++) {
        const bool special = address == ALL_CALL_ADDRESS || address == SOFTWARE_RESET_ADDRESS;
        if (address != sheet->address && !(sheet->pca9632 && special))
            silent_at(sheet, address);
    }
    say(sheet, "# Another chip's transfers, first on their own and then after a repeated START");
    for (unsigned repeated = 0; repeated < 2; repeated++) {
        for (unsigned reads = 0; reads < 2; reads++) {
            if (repeated)
                begin_write(sheet, pointer);
            say(sheet, "start");
            send_bits(sheet, (own ^ 2) | reads, 8);
            say(sheet, "bits 0\nsend 0x%02x = nack\nsend 0x%02x = nack", own, pointer);
            say(sheet, "recv ack = 0xff\nsend 0x%02x = nack\nrecv nack = 0xff\nstop", own | 1);
        }
    }
    check_registers(sheet);
}

/* ALLCALL is bit 0 of MODE1, and SUB3 to SUB1 are bits 1 to 3. */
static void group_address(struct sheet *sheet, unsigned pointer)
{
    const unsigned enable = 1u << (AT_ALLCALLADR - pointer), asleep = 0x80 | SLEEP_BIT;
    const unsigned addresses[] = {sheet->held[pointer] >> 1u, 0x2a, 0x55};
    for (size_t i = 0; i < COUNT(addresses); i++) {
        if (i)
            set_register(sheet, pointer, addresses[i] << 1);
        set_register(sheet, AT_MODE1, asleep | enable);
        answers_at(sheet, addresses[i]);
        for (unsigned bit = 0; i && bit < 7; bit++)
            silent_at(sheet, addresses[i] ^ 1u << bit);
        if (i)
            silent_at(sheet, addresses[i - 1]);
        set_register(sheet, AT_MODE1, asleep | (0x0f & ~enable));
        silent_at(sheet, addresses[i]);
    }
    set_register(sheet, pointer, addresses[0] << 1);
}

static void all_call(struct sheet *sheet)
{
    answers_at(sheet, ALL_CALL_ADDRESS);
    group_address(sheet, AT_ALLCALLADR);
}

static void sub_call(struct sheet *sheet)
{
    for (unsigned pointer = AT_SUBADR1; pointer < AT_ALLCALLADR; pointer++)
        group_address(sheet, pointer);
}

const struct check protocol_checks[] = {
    {"bus-ack", bus_ack, 1},
    {"bus-start", bus_start, 1},
    {"bus-stop", bus_stop, 1},
    {"bus-nack", bus_nack, 1},
    {"address-own", address_own, EACH_STRAP},
    {"address-other", address_other, EACH_STRAP},
    {"all-call", all_call, 1},
    {"sub-call", sub_call, 1},
    {0},
};
