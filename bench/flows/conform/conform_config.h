/* What the user has asked conform for. */
#ifndef FLOWS_CONFORM_CONFIG_H
#define FLOWS_CONFORM_CONFIG_H

#include "sim/chip.h"

struct conform_config {
    struct chip_id chip;
    bool one_strap; /* the design need answer only at that address */
    uint64_t period_ppm, latency;
    uint64_t seed;
};

#endif
