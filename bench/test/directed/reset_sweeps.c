/* The end of a reset, against whatever the lines are doing just then. */
#include "test/directed/directed_steps.h"

enum { OTHER_DEVICE = 0x2a, AROUND_RESET = 5 };

/* What a chip would answer if it had seen a START. */
static void tempt(struct sequencer *sequencer)
{
    const struct item bait = message_of(target(sequencer)->address, NULL, 0);
    spell(sequencer, &bait, 0, slots_of(&bait));
    free_bus(sequencer);
}

static void reset_in_slot(struct sequencer *sequencer, size_t slot, bool scl, bool sda, uint64_t ps)
{
    const struct item other = message_of(OTHER_DEVICE, NULL, 0);
    put_start(sequencer);
    spell(sequencer, &other, 0, slot);
    if (scl)
        raise_scl(sequencer, sda);
    else
        set_line(sequencer, STEP_SDA, sda);
    wait_for(sequencer, sequencer->limits->high);
    put_reset(sequencer, ps);
    wait_for(sequencer, sequencer->limits->low);
    tempt(sequencer);
}

/* SDA falls, with SCL high, so many clocks before a reset or after it. */
static void start_near_reset(struct sequencer *sequencer, uint64_t ps, bool before, uint64_t clocks)
{
    wait_clocks(sequencer, 1);
    if (!before)
        put_reset(sequencer, ps);
    else
        set_line(sequencer, STEP_SDA, false);
    wait_clocks(sequencer, clocks);
    if (before)
        put_reset(sequencer, ps);
    else
        set_line(sequencer, STEP_SDA, false);
    wait_for(sequencer, sequencer->limits->low);
    tempt(sequencer);
}

/* A slow SCL reads high so many clocks into a reset of three, and SDA falls just after that. */
static void rise_in_reset(struct sequencer *sequencer, uint64_t clocks, bool sda)
{
    const uint64_t clock = clock_time(&sequencer->builder.sim, 1);
    struct bus_timing timing = sequencer->builder.controller.timing;
    timing.rise = clocks * clock;
    WRITE_STEP(sequencer, .kind = STEP_TIMING, .timing = timing);
    set_line(sequencer, STEP_SCL, false);
    set_line(sequencer, STEP_SDA, sda);
    wait_for(sequencer, sequencer->limits->low);
    set_line(sequencer, STEP_SCL, true);
    put_reset(sequencer, 3 * clock);
    set_line(sequencer, STEP_SDA, false);
    wait_for(sequencer, sequencer->limits->low);
    use_top_speed(sequencer);
    tempt(sequencer);
}

/* SCL rises so many clocks before a short reset. A START follows, with a spike on SCL so many in.
 */
static void spike_after_reset(struct sequencer *sequencer, uint64_t before, uint64_t after)
{
    set_line(sequencer, STEP_SCL, false);
    wait_for(sequencer, sequencer->limits->low);
    wait_clocks(sequencer, 1);
    set_line(sequencer, STEP_SCL, true);
    wait_clocks(sequencer, before);
    put_reset(sequencer, NS);
    set_line(sequencer, STEP_SDA, false);
    wait_clocks(sequencer, after);
    set_line(sequencer, STEP_SCL, false);
    wait_clocks(sequencer, 1);
    set_line(sequencer, STEP_SCL, true);
    wait_for(sequencer, sequencer->limits->low);
    tempt(sequencer);
}

/* A reset cuts a change of that line short in its filter, and a START of so many clocks follows. */
static void reset_in_filter(struct sequencer *sequencer, enum step_kind line, uint64_t before,
                            uint64_t hold)
{
    set_line(sequencer, line, false);
    wait_for(sequencer, sequencer->limits->low);
    wait_clocks(sequencer, 1);
    set_line(sequencer, line, true);
    wait_clocks(sequencer, before);
    put_reset(sequencer, NS);
    set_line(sequencer, STEP_SDA, false);
    wait_clocks(sequencer, hold);
    set_line(sequencer, STEP_SCL, false);
    wait_for(sequencer, sequencer->limits->low);
    tempt(sequencer);
}

void sweep_reset_ends(struct sequencer *sequencer)
{
    const uint64_t clock = clock_time(&sequencer->builder.sim, 1);
    const uint64_t widths[] = {NS, clock, 2 * clock, US};
    for (size_t slot = 0; slot < SLOTS_A_BYTE; slot++)
        for (unsigned lines = 0; lines < 8; lines++)
            reset_in_slot(sequencer, slot, lines & 1, lines & 2, lines & 4 ? NS : US);
    for (size_t i = 0; i < COUNT(widths); i++)
        for (uint64_t clocks = 0; clocks < 2 * AROUND_RESET; clocks++)
            start_near_reset(sequencer, widths[i], clocks % 2, clocks / 2);
    /* A START that is still on its way through the filter, or just decided. */
    for (uint64_t clocks = AROUND_RESET; clocks <= 2 * widest(sequencer); clocks++)
        start_near_reset(sequencer, NS, true, clocks);
    for (uint64_t clocks = 0; clocks < 2 * AROUND_RESET; clocks++)
        rise_in_reset(sequencer, 1 + clocks / 2, clocks % 2);
    for (uint64_t turn = 0; turn < 3 * 3; turn++)
        spike_after_reset(sequencer, 1 + turn / 3, turn % 3);
    const uint64_t filter = filter_clocks(target(sequencer)->kind, sequencer->builder.sim.clock_hz);
    for (uint64_t hold = 1; hold <= widest(sequencer); hold++)
        for (unsigned turn = 0; turn < 4; turn++)
            reset_in_filter(sequencer, turn % 2 ? STEP_SDA : STEP_SCL, turn / 2 ? 3 : filter + 1,
                            hold);
}
