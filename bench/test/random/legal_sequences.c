/* The moves of a controller that keeps to the datasheet. Hostile tests use them too. */
#include "test/random/sequencer.h"

#define SLOWEST_PERIOD (25 * US)
#define LONGEST_RESET  (3 * US)

/* Half of the time the limit itself. */
static uint64_t from_limit(struct author *author, uint64_t limit, uint64_t furthest)
{
    return one_in(&author->dice, 2) ? limit : time_between(author, limit, furthest);
}

void move_timing(struct author *author)
{
    struct dice *const dice = &author->dice;
    const struct bus_limits *const limits = one_in(dice, 4) ? &fast_mode : author->limits;
    const uint64_t slowest = one_in(dice, 6) ? SLOWEST_PERIOD : limits->period * 3 / 2;
    const uint64_t period = from_limit(author, limits->period, slowest);

    struct bus_timing timing = {0};
    if (one_in(dice, 2)) {
        const uint64_t longest = author->limits->fall;
        timing.fall = one_in(dice, 2) ? longest : time_between(author, 0, longest);
    }
    const uint64_t spare = period - timing.fall - limits->low - limits->high;
    const uint64_t to_low = one_in(dice, 3) ? spare : from_limit(author, 0, spare);
    timing.low = limits->low + to_low;
    timing.high = limits->high + spare - to_low;
    const uint64_t latest = timing.fall + timing.low - limits->set_up;
    timing.hold = one_in(dice, 3) ? latest : from_limit(author, 0, latest);
    /* A slow fall that suits the others is more than a PCA9632 on their bus can bridge. */
    for (size_t i = 0; author->legal && i < author->scribe.sim.count; i++) {
        const uint64_t bridged = dimmer_info(author->scribe.sim.chips[i].id.kind)->hold_ns * NS;
        if (timing.hold + bridged < timing.fall)
            timing.hold = timing.fall - bridged;
    }
    WRITE_STEP(author, .kind = STEP_TIMING, .timing = timing);
}

void move_write(struct author *author)
{
    struct draft draft = draft_write(author);
    write_transfer(author, &draft, 1);
}

void move_read(struct author *author)
{
    struct draft drafts[2];
    drafts[0] = draft_write(author);
    drafts[1] = draft_read(author);
    drafts[0].length = 1;
    drafts[0].address = drafts[1].address;
    const bool keeps_pointer = one_in(&author->dice, 4);
    write_transfer(author, drafts + keeps_pointer, 2u - keeps_pointer);
}

/* Messages joined by repeated STARTs. What a read gives before a write's STOP is a choice. */
void move_chain(struct author *author)
{
    struct draft drafts[3];
    const size_t count = between(&author->dice, 2, COUNT(drafts));
    for (size_t i = 0; i < count; i++) {
        const bool reads = (!author->legal || !i) && one_in(&author->dice, 3);
        drafts[i] = reads ? draft_read(author) : draft_write(author);
        author->chip = (uint8_t)below(&author->dice, author->scribe.sim.count);
    }
    write_transfer(author, drafts, count);
}

void move_program(struct author *author)
{
    struct draft draft = draft_program(author);
    write_transfer(author, &draft, 1);
    if (subject(author)->kind != DIMMER_PCA9632)
        return;
    struct draft wake = {{AT_MODE1, draw_value(author) & (uint8_t)~SLEEP_BIT}, 2, draft.address, 0};
    write_transfer(author, &wake, 1);
}

void move_software_reset(struct author *author)
{
    struct draft draft = draft_software_reset(author);
    write_transfer(author, &draft, 1);
}

/* A chip with no RESET pin is powered on again, which takes longer. */
void move_reset(struct author *author)
{
    uint64_t shortest = 0;
    for (size_t i = 0; i < author->scribe.sim.count; i++) {
        const uint64_t pulse = dimmer_info(author->scribe.sim.chips[i].id.kind)->reset_ns * NS;
        const uint64_t needed = pulse ? pulse : POWER_ON_RESET;
        shortest = needed > shortest ? needed : shortest;
    }
    WRITE_STEP(author, .kind = STEP_RESET, .time = from_limit(author, shortest, LONGEST_RESET));
}

void move_pull(struct author *author)
{
    const uint8_t led = (uint8_t)below(&author->dice, dimmer_info(subject(author)->kind)->leds);
    const bool pulled = author->scribe.sim.chips[author->chip].pulled >> led & 1;
    WRITE_STEP(author, .kind = pulled ? STEP_RELEASE : STEP_PULL, .chip = author->chip, .led = led);
}

void move_watch(struct author *author)
{
    if (dimmer_quiet(subject(author)) == DIMMER_NEVER)
        move_program(author);
    const uint64_t time = time_between(author, 0, author->patience);
    author->patience -= time;
    wait_for(author, time + US);
}
