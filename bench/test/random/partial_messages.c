/* Messages a bit at a time, and lines moved at a chosen edge of the clock. */
#include "test/random/sequencer.h"

size_t slots_of(const struct item *item)
{
    return SLOTS_A_BYTE * (item->length + 1u);
}

/* Byte 0 is the address. */
static uint8_t byte_of(const struct item *item, size_t byte)
{
    if (!byte)
        return (uint8_t)(item->address << 1 | item->read);
    return item->read ? UINT8_MAX : item->data[byte - 1];
}

bool level_of(const struct item *item, size_t slot)
{
    const size_t byte = slot / SLOTS_A_BYTE, bit = slot % SLOTS_A_BYTE;
    if (bit == SLOTS_A_BYTE - 1)
        return !item->read || !byte || byte == item->length;
    return byte_of(item, byte) << bit & 0x80;
}

void spell(struct sequencer *sequencer, const struct item *item, size_t slot, size_t end)
{
    while (slot < end) {
        const size_t byte = slot / SLOTS_A_BYTE, next = (byte + 1) * SLOTS_A_BYTE;
        if (slot % SLOTS_A_BYTE || next > end) {
            char bits[SLOTS_A_BYTE] = "";
            for (char *bit = bits; slot < next && slot < end; slot++)
                *bit++ = level_of(item, slot) ? '1' : '0';
            WRITE_STEP(sequencer, .kind = STEP_BITS, .bits = bits);
            continue;
        }
        if (byte && item->read)
            WRITE_STEP(sequencer, .kind = STEP_RECV, .ack = byte < item->length, .checked = true);
        else
            WRITE_STEP(sequencer, .kind = STEP_SEND, .byte = byte_of(item, byte));
        slot = next;
    }
}

void set_line(struct sequencer *sequencer, enum step_kind line, bool level)
{
    WRITE_STEP(sequencer, .kind = line, .level = level);
}

void flip_line(struct sequencer *sequencer, enum step_kind line)
{
    const struct sim *const sim = &sequencer->builder.sim;
    set_line(sequencer, line, !(line == STEP_SCL ? sim->controller_scl : sim->controller_sda));
}

void raise_scl(struct sequencer *sequencer, bool level)
{
    const struct bus_timing *const timing = &sequencer->builder.controller.timing;
    wait_for(sequencer, timing->fall + timing->low / 2);
    set_line(sequencer, STEP_SDA, level);
    wait_for(sequencer, timing->low / 2);
    set_line(sequencer, STEP_SCL, true);
    if (timing->rise)
        wait_for(sequencer, timing->rise);
}

uint64_t edges_to_time_out(const struct sequencer *sequencer)
{
    const uint64_t limit = clocks_in(&sequencer->builder.sim, PAST_TIME_OUT);
    uint64_t busy = 0, idle = limit;
    while (idle - busy > 1) {
        struct dimmer_pins pins = sequencer->builder.sim.chips[sequencer->chip].model;
        const uint64_t middle = (busy + idle) / 2;
        dimmer_pins_advance(&pins, middle);
        *(dimmer_state(&pins.chip) == DIMMER_IDLE ? &idle : &busy) = middle;
    }
    return idle == limit || !busy ? 0 : idle;
}

void wait_clocks(struct sequencer *sequencer, uint64_t clocks)
{
    const struct sim *const sim = &sequencer->builder.sim;
    if (clocks)
        wait_for(sequencer, (clock_time(sim, sim->clock + clocks) - sim->now + NS - 1) / NS * NS);
}

void aim_at(struct sequencer *sequencer, uint64_t edges)
{
    const uint64_t acting = acting_clocks(target(sequencer)->kind, sequencer->builder.sim.clock_hz);
    wait_clocks(sequencer, edges - least(edges, acting));
}
