#include "test/directed/directed_steps.h"

struct item message_of(unsigned address, const unsigned *bytes, size_t count)
{
    struct item item = {.address = (uint8_t)address, .length = (uint16_t)count};
    for (size_t i = 0; i < count; i++)
        item.data[i] = (uint8_t)bytes[i];
    return item;
}

struct item read_of(unsigned address, unsigned length)
{
    return (struct item){.address = (uint8_t)address, .length = (uint16_t)length, .read = true};
}

void put(struct sequencer *sequencer, struct item item)
{
    write_transfer(sequencer, &item, 1);
}

void put_open(struct sequencer *sequencer, struct item item)
{
    put_start(sequencer);
    spell(sequencer, &item, 0, slots_of(&item));
}

void probe(struct sequencer *sequencer, unsigned address, bool read)
{
    put(sequencer, read ? read_of(address, 1) : message_of(address, NULL, 0));
}

void put_start(struct sequencer *sequencer)
{
    WRITE_STEP(sequencer, .kind = STEP_START);
}

void free_bus(struct sequencer *sequencer)
{
    WRITE_STEP(sequencer, .kind = STEP_STOP);
    for (unsigned slot = 0; slot < SLOTS_A_BYTE && !sequencer->builder.sim.sda; slot++)
        WRITE_STEP(sequencer, .kind = STEP_STOP);
}

void put_reset(struct sequencer *sequencer, uint64_t ps)
{
    WRITE_STEP(sequencer, .kind = STEP_RESET, .time = ps);
}

void put_software_reset(struct sequencer *sequencer)
{
    put(sequencer, MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2));
}

void light_leds(struct sequencer *sequencer)
{
    if (is_asleep(target(sequencer)))
        PUT(sequencer, AT_MODE1, 0);
    PUT(sequencer, selector_of(target(sequencer)->kind, 0), ALL_ON);
}

void use_top_speed(struct sequencer *sequencer)
{
    const uint64_t hz = target_info(sequencer)->max_bus_hz;
    WRITE_STEP(sequencer, .kind = STEP_TIMING, .timing = bus_timing_at(hz), .speed = hz);
}

void wait_ticks(struct sequencer *sequencer, uint64_t ticks)
{
    const uint32_t hz = target_info(sequencer)->oscillator_hz;
    wait_clocks(sequencer, ticks * ((sequencer->builder.sim.clock_hz + hz / 2) / hz));
}

uint64_t widest(const struct sequencer *sequencer)
{
    return filter_clocks(target(sequencer)->kind, sequencer->builder.sim.clock_hz) + 3;
}
