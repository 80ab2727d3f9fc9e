/*
 * Constrained-random tests. A test is a script, and a pure function of the struct below and CLK_HZ.
 * The answers that it expects are the model's.
 */
#ifndef TEST_RANDOM_TEST_H
#define TEST_RANDOM_TEST_H

#include "sim/chip.h"

/* A bus holds one chip of a kind, or is mixed: every kind, and at times a second PCA9632. */
enum { MIXED_BUS = DIMMER_KINDS, RANDOM_BUSES };

struct random_test {
    uint64_t seed;
    unsigned bus; /* a dimmer_kind, or MIXED_BUS */
    uint64_t index;
    /*
     * Only whole transfers, within the datasheet's timing and its rules for the host. Nothing that
     * is expected then depends on the phase of an LED's wave.
     */
    bool legal;
    const struct chip_list *chips; /* if not NULL, these in place of `bus` at random addresses */
};

/* For script_parse(). The caller frees it. */
char *random_script(const struct random_test *test);
/* "pca9532" or "mixed" */
const char *random_bus_name(unsigned bus);

#endif
