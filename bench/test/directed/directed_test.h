/*
 * Directed tests: sweeps too long to write by hand, which close the cover points whatever the seed.
 * Like a random test, each is a script that expects the model's answers.
 */
#ifndef TEST_DIRECTED_TEST_H
#define TEST_DIRECTED_TEST_H

#include "test/random/sequencer.h"

#define MAX_DIRECTED_SCRIPT (1u << 18) /* bytes */

/* The RTL's parameters. A sequence runs again on each build that changes one that it depends on. */
enum { ON_CLOCK = 1, ON_TIME_OUT = 2 };

struct directed_sequence {
    const char *name;
    void (*make)(struct sequencer *sequencer);
    unsigned kinds; /* bits 1 << dimmer_kind */
    unsigned depends;
    unsigned milliseconds; /* roughly, over all its chips */
    bool fills_bus;        /* with a chip at each address that the pins can give */
};

/* Ends with one that has no name. */
extern const struct directed_sequence directed_sequences[];

struct directed_test {
    const struct directed_sequence *sequence;
    enum dimmer_kind kind;
};

struct chip_list directed_chips(const struct directed_test *test);
/* For script_parse(), with the parameters of `dut`. The caller frees it. */
char *directed_script(const struct directed_test *test, const struct dut *dut);

#endif
