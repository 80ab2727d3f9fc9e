#include "flows/capture/replay_check.h"

#include "check/pins/register_roles.h"

/* A period is judged when it ends but dated from its start, so findings come out of order. */
static void keep_finding(void *context, const struct finding *finding)
{
    struct replay *const replay = context;
    replay->of_kind[finding->kind]++;
    replay->low_unasked |= finding->kind == FINDING_LEVEL && finding->seen == DIMMER_LOW;

    size_t at = replay->kept;
    for (; at && replay->findings[at - 1].time > finding->time; at--)
        if (at < MAX_KEPT_FINDINGS)
            replay->findings[at] = replay->findings[at - 1];
    if (at < MAX_KEPT_FINDINGS)
        replay->findings[at] = *finding;
    replay->kept += replay->kept < MAX_KEPT_FINDINGS;
}

static void weigh(struct replay *replay, const struct capture *capture)
{
    const struct pin_counts *const counts = &replay->counts;
    struct evidence *const evidence = &replay->evidence;
    /* Any device may answer a group address or the software reset, and any idle pin is high. */
    replay->chip_seen = counts->own_acks;
    for (unsigned led = 0; led < DIMMER_MAX_LEDS; led++) {
        const struct led_counts *const seen = &counts->leds[led];
        const uint64_t periods = seen->periods + seen->group_periods;
        evidence->compared[COMPARED_PINS] += seen->levels + periods;
        replay->chip_seen |= seen->lows + periods > 0;
        /* Its level before a wave was set says nothing of that wave. */
        if (has(capture->named_leds, led) && !periods &&
            (seen->unmeasured || !(seen->levels + seen->inputs)))
            replay->unmet |= bit(led);
    }
    evidence->compared[COMPARED_ACKS] = counts->acks;
    evidence->compared[COMPARED_BYTES] = counts->reads;
    evidence->differences = counts->findings;
    evidence->incomplete = !replay->chip_seen || replay->unmet;
}

bool replay_capture(struct replay *replay, struct capture *capture, struct pin_checker_setup setup,
                    struct error *error)
{
    setup.found = keep_finding;
    setup.warnings = &replay->warnings;
    setup.context = replay;
    *replay = (struct replay){.setup = setup};

    struct pin_checker *const checker = pin_checker_open(&setup);
    const struct pin_sample *pins;
    bool read;
    while ((read = capture_next(capture, &pins, error)) && pins) {
        pin_checker_feed(checker, pins);
        /* Afterwards, since the first levels are no edges and so cannot be late. */
        pin_checker_set_sampling(checker, capture->resolution);
    }
    replay->counts = pin_checker_close(checker, capture->pins.time);
    weigh(replay, capture);
    return read;
}
