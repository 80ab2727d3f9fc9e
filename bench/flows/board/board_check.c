#include "flows/board/board_check.h"

#include "flows/board/board_player.h"

/* The board cannot go back, so each round plays the script afresh. A wide split keeps them few. */
#define SPLIT 64

/* Looks again at the clocks after `seen->good`, until it has looked at one clock at a time. */
static bool narrow(struct link *link, const struct script *script, size_t chip,
                   struct board_result *seen, bool *exact, struct error *error)
{
    for (*exact = false; !*exact && seen->good < seen->clock;) {
        const uint64_t stride = (seen->clock - seen->good + SPLIT - 1) / SPLIT;
        const struct checkpoints checks = {seen->good ? seen->good : stride, stride, seen->clock};
        struct board_result again;
        if (!board_play(link, script, chip, checks, &again, error))
            return false;
        if (!again.differs || again.good < seen->good)
            break;
        *seen = again;
        *exact = stride == 1;
    }
    return true;
}

bool board_check(struct link *link, const struct script *script, size_t chip,
                 struct outcome *outcome, struct error *error)
{
    const struct checkpoints none = {DIMMER_NEVER, 0, DIMMER_NEVER};
    struct board_result seen;
    bool exact = false;
    if (!board_play(link, script, chip, none, &seen, error) ||
        (seen.differs && !narrow(link, script, chip, &seen, &exact, error)))
        return false;

    const uint64_t time = clock_time(seen.clock);
    *outcome = (struct outcome){
        .verdict = PASSED,
        .step = seen.step,
        .clock = seen.clock,
        .time = time,
        .mismatch = {chip, seen.clock, time, seen.view, seen.view},
    };
    if (exact && seen.pins != link_pins(&seen.view)) {
        outcome->verdict = MISMATCHED;
        link_unpack_pins(seen.pins, &outcome->mismatch.device);
    } else if (seen.differs) {
        outcome->verdict = CHECK_FAILED;
        error_set(
            &outcome->cause,
            "%s is erratic: played again, it did otherwise. It agreed at clock %s, then differed",
            chip_name(script->chips.at[chip]).text, format_count(seen.good).text);
    }
    return true;
}
