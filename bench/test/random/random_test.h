/*
 * Constrained-random tests. A test is a script, and a pure function of the struct below.
 * The answers that it expects are the model's.
 */
#ifndef TEST_RANDOM_TEST_H
#define TEST_RANDOM_TEST_H

#include "test/player.h"

/* A bus holds one chip of a kind, or is mixed: every kind, and at times a second PCA9632. */
enum { MIXED_BUS = DIMMER_KINDS, RANDOM_BUSES };

enum traffic {
    HOSTILE,
    /*
     * Only whole transfers, within the datasheet's timing and its rules for the host. Nothing that
     * is expected then depends on the phase of an LED's wave.
     */
    LEGAL,
    /* For one chip of any design: legal, clear of our choices, and with a `judge` line. */
    JUDGED,
};

struct random_test {
    uint64_t seed;
    unsigned bus; /* a dimmer_kind, or MIXED_BUS */
    uint64_t index;
    enum traffic traffic;
    const struct dut *dut;             /* whose parameters it is for; NULL for the built-in RTL */
    const struct allowance *allowance; /* of JUDGED traffic; NULL for the datasheet's */
    const struct chip_list *chips; /* if not NULL, these in place of `bus` at random addresses */
};

/* For script_parse(). The caller frees it. */
char *random_script(const struct random_test *test);
/* judged_traffic.c: rewrites a legal test of one chip, and frees it */
char *judged_script(char *legal, const struct random_test *test);
/* "pca9532" or "mixed" */
const char *random_bus_name(unsigned bus);

/*
 * shrinker.c: gives the text of a script that passes on the model and has the same verdict on
 * `dut`, or NULL if the failure does not repeat. It depends on its arguments alone. `title` becomes
 * a comment.
 */
char *shrink(const struct script *script, const struct dut *dut, const struct outcome *outcome,
             const char *title);

#endif
