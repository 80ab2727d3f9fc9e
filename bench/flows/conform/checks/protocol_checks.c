/* Checks of acknowledges, aborted bytes and addresses. */
#include "flows/conform/checks/sequence.h"

#define ALL_CALL_ADDRESS 0x70
#define AT_ALLCALLADR    (AT_SUBADR1 + 3)
/* The clock pulse under a START or STOP would be the eighth, on which a design may store a byte. */
#define SURELY_PARTIAL 6

static void bus_ack(struct sequence *seq)
{
    for (unsigned byte = 0; byte <= 0xff; byte += 0x33) {
        begin_write(seq, scratch_register(seq));
        emit(seq, "wait 2us\nexpect sda z\nsend 0x%02x\nwait 2us\nexpect sda z\nstop", byte);
    }
    emit(seq, "w0@ \nw300@ 0x%02x 0x00+", scratch_register(seq));
}

/* After a STOP, bytes mean nothing until a START. After a START, an address is due. */
static void cut_short(struct sequence *seq, bool by_stop, bool nothing_stored)
{
    if (by_stop)
        emit(seq, "stop\nsend 0x%02x = nack\nsend 0x00 = nack\nstop", seq->address << 1);
    if (nothing_stored)
        check_register(seq, scratch_register(seq));
    set_register(seq, scratch_register(seq), fresh_value(seq, scratch_register(seq)));
    check_register(seq, scratch_register(seq));
}

static void abort_bytes(struct sequence *seq, bool by_stop)
{
    const unsigned pointer = scratch_register(seq);
    for (unsigned bits = 0; bits < 8; bits++) {
        emit(seq, "# After %u bits of an address, a control byte, data and a read", bits);
        /* A START with no clock pulse after it is not a legal message. */
        if (bits) {
            emit(seq, "start");
            send_bits(seq, (unsigned)seq->address << 1, bits);
            cut_short(seq, by_stop, true);
        }
        emit(seq, "start\nsend 0x%02x", seq->address << 1);
        send_bits(seq, pointer + 1, bits);
        cut_short(seq, by_stop, true);

        begin_write(seq, pointer);
        send_bits(seq, ~(unsigned)seq->held[pointer], bits);
        cut_short(seq, by_stop, bits <= SURELY_PARTIAL);

        set_register(seq, pointer, 0x80u >> bits); /* so that SDA is free just then */
        begin_write(seq, pointer);
        begin_read(seq);
        send_bits(seq, 0xff, bits);
        cut_short(seq, by_stop, true);
    }
    check_registers(seq);
}

static void bus_start(struct sequence *seq)
{
    abort_bytes(seq, false);
}

static void bus_stop(struct sequence *seq)
{
    abort_bytes(seq, true);
}

static void bus_nack(struct sequence *seq)
{
    const unsigned pointer = scratch_register(seq);
    set_register(seq, pointer, 0);
    begin_write(seq, pointer);
    begin_read(seq);
    emit(seq, "recv nack = 0x00\nrecv ack = 0xff\nrecv nack = 0xff\nstop");
    for (unsigned bits = 0; bits <= 8; bits++) {
        begin_write(seq, pointer);
        begin_read(seq);
        send_bits(seq, 0xff, bits);
        emit(seq, "bits 111111111\nwait 2us\nexpect sda z\nstop");
        check_register(seq, pointer);
    }
}

static void answers_at(struct sequence *seq, unsigned address)
{
    const unsigned pointer = scratch_register(seq);
    seq->held[pointer] = fresh_value(seq, pointer);
    emit(seq, "w2@0x%02x 0x%02x 0x%02x", address, pointer, seq->held[pointer]);
    emit(seq, "w1@0x%02x 0x%02x r1 = 0x%02x", address, pointer, seq->held[pointer]);
    check_register(seq, pointer);
}

static void silent_at(struct sequence *seq, unsigned address)
{
    emit(seq, "w0@0x%02x = nack\nr1@0x%02x = nack", address, address);
}

static void address_own(struct sequence *seq)
{
    answers_at(seq, seq->address);
}

static void address_other(struct sequence *seq)
{
    const unsigned pointer = scratch_register(seq), own = (unsigned)seq->address << 1;
    for (unsigned address = 0; address <= MAX_ADDRESS; address++) {
        const bool special = address == ALL_CALL_ADDRESS || address == SOFTWARE_RESET_ADDRESS;
        if (address != seq->address && !(seq->pca9632 && special))
            silent_at(seq, address);
    }
    emit(seq, "# Another chip's transfers, first on their own and then after a repeated START");
    for (unsigned repeated = 0; repeated < 2; repeated++) {
        for (unsigned reads = 0; reads < 2; reads++) {
            if (repeated)
                begin_write(seq, pointer);
            emit(seq, "start");
            send_bits(seq, (own ^ 2) | reads, 8);
            emit(seq, "bits 0\nsend 0x%02x = nack\nsend 0x%02x = nack", own, pointer);
            emit(seq, "recv ack = 0xff\nsend 0x%02x = nack\nrecv nack = 0xff\nstop", own | 1);
        }
    }
    check_registers(seq);
}

/* ALLCALL is bit 0 of MODE1, and SUB3 to SUB1 are bits 1 to 3. */
static void group_address(struct sequence *seq, unsigned pointer)
{
    const unsigned enable = 1u << (AT_ALLCALLADR - pointer), asleep = 0x80 | SLEEP_BIT;
    const unsigned addresses[] = {seq->held[pointer] >> 1u, 0x2a, 0x55};
    for (size_t i = 0; i < COUNT(addresses); i++) {
        if (i)
            set_register(seq, pointer, addresses[i] << 1);
        set_register(seq, AT_MODE1, asleep | enable);
        answers_at(seq, addresses[i]);
        for (unsigned bit = 0; i && bit < 7; bit++)
            silent_at(seq, addresses[i] ^ 1u << bit);
        if (i)
            silent_at(seq, addresses[i - 1]);
        set_register(seq, AT_MODE1, asleep | (0x0f & ~enable));
        silent_at(seq, addresses[i]);
    }
    set_register(seq, pointer, addresses[0] << 1);
}

static void all_call(struct sequence *seq)
{
    answers_at(seq, ALL_CALL_ADDRESS);
    group_address(seq, AT_ALLCALLADR);
}

static void sub_call(struct sequence *seq)
{
    for (unsigned pointer = AT_SUBADR1; pointer < AT_ALLCALLADR; pointer++)
        group_address(seq, pointer);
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
