/* A bus that stands still: what starts, restarts and ends the time-out, or that there is none. */
#include "test/directed/directed_steps.h"

#define PAST_TIMER_WRAP (42 * MS) /* of the 14 bits that a timer needs */
#define PART_WAY        (20 * MS)

enum { READ_PATTERN = 0x54, LAST_BIT = 7, ACK_BIT = 8 };

/* Moves SCL at the last edge that saves the transfer, or at the first that does not. With no
 * time-out, it moves when a timer would have run out, or wrapped. */
static void end_stall(struct sequencer *sequencer, bool too_late)
{
    wait_for(sequencer, sequencer->limits->low);
    const uint64_t edges = edges_to_time_out(sequencer);
    if (edges)
        aim_at(sequencer, edges - !too_late);
    else
        wait_for(sequencer, too_late ? PAST_TIMER_WRAP : PAST_TIME_OUT);
    flip_line(sequencer, STEP_SCL);
    wait_for(sequencer, sequencer->limits->low);
}

/* The message goes on afterwards, to show whether the chip still follows it. */
static void stall(struct sequencer *sequencer, const struct item *item, size_t slot, bool scl,
                  bool too_late)
{
    const bool armed = item->address == SOFTWARE_RESET_ADDRESS && slot >= 3 * SLOTS_A_BYTE;
    PUT(sequencer, selector_of(target(sequencer)->kind, 0), READ_PATTERN);
    PUT(sequencer, increment_of(sequencer) | selector_of(target(sequencer)->kind, 0));
    put_start(sequencer);
    spell(sequencer, item, 0, slot);
    if (scl)
        raise_scl(sequencer, level_of(item, slot));
    else
        set_line(sequencer, STEP_SDA, level_of(item, slot));
    end_stall(sequencer, too_late);
    if (!armed)
        spell(sequencer, item, slot + 1, slots_of(item));
    free_bus(sequencer);
}

static bool can_time_out(const struct sequencer *sequencer)
{
    return targets_pca9632(sequencer) && sequencer->builder.sim.chips[0].model.bus_timeout;
}

/* The first slot of that byte in which SDA has that level. */
static size_t slot_with(const struct item *item, size_t byte, bool sda)
{
    size_t slot = byte * SLOTS_A_BYTE;
    if (item->read && byte)
        return slot + sda;
    while (level_of(item, slot) != sda)
        slot++;
    return slot;
}

/* Each state with each way of holding the bus. With a time-out: either side of it, awake or not. */
void sweep_stalls(struct sequencer *sequencer)
{
    const struct item write = MESSAGE(sequencer, selector_of(target(sequencer)->kind, 0), 0x14, 1);
    const struct item read = read_of(write.address, 2);
    const struct item call = MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2);
    const struct item armed = MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2, KEY2);
    const struct {
        const struct item *item;
        size_t byte;
    } states[] = {{&write, 0}, {&write, 1}, {&write, 2}, {&read, 1},
                  {&call, 1},  {&call, 2},  {&armed, 3}};
    const size_t count = targets_pca9632(sequencer) ? COUNT(states) : 4;
    for (unsigned turn = 0; turn < (can_time_out(sequencer) ? 4u : 2u); turn++) {
        for (size_t i = 0; i < 3 * count; i++) {
            const struct item *const item = states[i / 3].item;
            if (targets_pca9632(sequencer))
                PUT(sequencer, AT_MODE1, turn / 2 ? SLEEP_BIT : 0);
            stall(sequencer, item, slot_with(item, states[i / 3].byte, i % 3 == 1), i % 3 == 2,
                  turn % 2);
        }
    }
}

void hold_acknowledge(struct sequencer *sequencer)
{
    const struct item item = MESSAGE(sequencer, AT_LEDOUT, ALL_ON);
    stall(sequencer, &item, ACK_BIT, false, true);
    /* On slow wires, only the chip itself knows that SDA is low. */
    struct bus_timing timing = sequencer->builder.controller.timing;
    timing.rise = sequencer->limits->rise;
    WRITE_STEP(sequencer, .kind = STEP_TIMING, .timing = timing);
    stall(sequencer, &item, ACK_BIT, true, true);
}

/* Something happens part of the way through a stall, and may or may not restart the timer. */
static void nudge(struct sequencer *sequencer, bool scl, bool sda, enum step_kind line, uint64_t ps)
{
    const struct item item = MESSAGE(sequencer, AT_LEDOUT, 0x14, 0x41);
    const size_t slot = slot_with(&item, 2, sda);
    const struct sim *const sim = &sequencer->builder.sim;
    for (unsigned too_late = 0; too_late < 2; too_late++) {
        put_start(sequencer);
        spell(sequencer, &item, 0, slot);
        if (scl)
            raise_scl(sequencer, sda);
        else
            set_line(sequencer, STEP_SDA, sda);
        /* Just before a clock edge, so that a spike is sampled. */
        const uint64_t edge = clock_time(sim, clocks_in(sim, sim->now + PART_WAY));
        wait_for(sequencer, (edge - sim->now - SPIKE_LIMIT / 2) / NS * NS);
        flip_line(sequencer, line);
        if (ps) {
            wait_for(sequencer, ps);
            flip_line(sequencer, line);
        }
        end_stall(sequencer, too_late);
        const bool started = scl && line == STEP_SDA && ps != SPIKE_LIMIT;
        spell(sequencer, &item, started ? 0 : slot + 1, slots_of(&item));
        free_bus(sequencer);
    }
}

/* The bus is held for that long, in a transfer or not, and a START follows with no STOP. */
static void recover(struct sequencer *sequencer, bool in_transfer, enum step_kind line, uint64_t ps)
{
    if (in_transfer)
        PUT_OPEN(sequencer, AT_PWM0);
    set_line(sequencer, line, false);
    wait_for(sequencer, ps);
    PUT(sequencer, AT_PWM0, (unsigned)(ps / MS));
}

void sweep_timer(struct sequencer *sequencer)
{
    const struct item write = MESSAGE(sequencer, AI_ALL | AT_PWM0, 0x14, 0x40);
    const struct item read = read_of(write.address, 2);
    light_leds(sequencer);
    for (unsigned lines = 0; lines < 4; lines++) {
        nudge(sequencer, lines & 1, lines & 2, STEP_SCL, 0);
        if (lines != 1) /* which would be a STOP */
            nudge(sequencer, lines & 1, lines & 2, STEP_SDA, 0);
    }
    for (size_t turn = 0; turn < 2 * 3 * SLOTS_A_BYTE; turn++)
        stall(sequencer, &write, turn / 2, turn % 2, false);
    for (size_t turn = 0; turn < 2 * 2 * SLOTS_A_BYTE; turn++)
        stall(sequencer, &read, turn / 2, turn % 2, false);
    if (!can_time_out(sequencer))
        return;
    for (unsigned lines = 0; lines < 3; lines++) {
        nudge(sequencer, lines & 1, lines & 2, STEP_SCL, SPIKE_LIMIT);
        nudge(sequencer, lines & 1, lines & 2, STEP_SDA, SPIKE_LIMIT);
    }
    nudge(sequencer, true, false, STEP_SDA, US);
    /* The edges that write or fetch a byte, on the very edge of the time-out. */
    for (unsigned too_late = 0; too_late < 2; too_late++) {
        for (size_t byte = 0; byte < 3; byte++) {
            stall(sequencer, &write, byte * SLOTS_A_BYTE + LAST_BIT, true, too_late);
            stall(sequencer, &write, byte * SLOTS_A_BYTE + ACK_BIT, byte % 2, too_late);
        }
        for (size_t byte = 0; byte < 2; byte++) {
            stall(sequencer, &read, byte * SLOTS_A_BYTE + ACK_BIT, false, too_late);
            put_start(sequencer);
            spell(sequencer, &write, 0, 2 * SLOTS_A_BYTE);
            put_start(sequencer);
            spell(sequencer, &read, 0, byte * SLOTS_A_BYTE + ACK_BIT);
            raise_scl(sequencer, !byte);
            end_stall(sequencer, too_late);
            free_bus(sequencer);
        }
    }
    for (unsigned way = 0; way < 4; way++) {
        recover(sequencer, way & 1, way & 2 ? STEP_SDA : STEP_SCL, PAST_TIME_OUT);
        recover(sequencer, way & 1, way & 2 ? STEP_SDA : STEP_SCL, PAST_TIMER_WRAP);
    }
}
