/* The scripts that check each requirement of the test plan at a design's pins. */
#ifndef FLOWS_CHECK_LIST_H
#define FLOWS_CHECK_LIST_H

#include "check/test_plan.h"
#include "sim/chip.h"

/* What the user has asked for. */
struct conform_config {
    struct chip_id chip;
    bool one_strap; /* the design need answer only at that address */
    uint64_t period_ppm, latency;
    uint64_t seed;
};

/* It is checked after the plan's own. */
extern const struct requirement random_traffic;

/* How many scripts the requirement has: 0 if none is written for it. */
unsigned check_parts(const struct requirement *requirement, const struct conform_config *config);
/* The caller frees it. */
char *check_script(const struct requirement *requirement, unsigned part,
                   const struct conform_config *config);

#endif
