/* What the user has asked conform for. */
#ifndef FLOWS_CONFORM_CONFIG_H
#define FLOWS_CONFORM_CONFIG_H

#include "sim/chip.h"
#include "sim/device/dut.h"

/* The time limits that a check works at. They are eased to measure a design that has failed it. */
struct time_limits {
    struct time_limit {
        const char *wording; /* before the time that was measured */
        uint64_t datasheet, easiest, tried;
    } at[4];
    size_t count;
};

struct conform_config {
    struct chip_id chip;
    bool one_strap; /* the design need answer only at that address */
    uint32_t clock_hz;
    uint64_t period_ppm, latency;
    uint64_t seed;
    const struct dut *dut;      /* NULL for one that has every pin */
    struct time_limits *limits; /* NULL for the datasheet's */
};

#endif
