/* Checks a capture against the model, and reports on it. */
#ifndef FLOWS_REPLAY_CHECK_H
#define FLOWS_REPLAY_CHECK_H

#include "base/evidence.h"
#include "flows/capture/capture.h"

#include <stdio.h>

#define MAX_KEPT_FINDINGS 20

struct replay {
    struct pin_checker_setup setup;
    struct pin_counts counts;
    struct evidence evidence;
    bool chip_seen; /* its own address was judged, or its LEDs followed a group address */
    uint16_t unmet; /* LEDs that the user named, and that were not measured */
    struct finding findings[MAX_KEPT_FINDINGS]; /* the earliest, in order of time */
    size_t kept;
    uint64_t of_kind[FINDING_KINDS];
    bool low_unasked; /* an LED wire was low where the chip should have let it go */
    struct warning_log warnings;
};

/* The chip must be able to have the address in `setup`. */
bool replay_capture(struct replay *replay, struct capture *capture, struct pin_checker_setup setup,
                    struct error *error);

void replay_report(FILE *out, const struct replay *replay, const struct capture *capture);
void replay_report_warnings(FILE *out, struct replay *replay, const struct capture *capture);

#endif
