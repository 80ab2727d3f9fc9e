#include "flows/capture/replay_check.h"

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

static void keep_warning(void *context, uint64_t time, enum dimmer_warning warning)
{
    struct replay *const replay = context;
    if (!replay->warnings[warning].count++)
        replay->warnings[warning].first = time;
}

bool replay_capture(struct replay *replay, struct capture *capture, struct pin_checker_setup setup,
                    struct error *error)
{
    setup.found = keep_finding;
    setup.warned = keep_warning;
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
    return read;
}

bool replay_passed(const struct replay *replay)
{
    return replay->counts.acks && !replay->counts.findings;
}
