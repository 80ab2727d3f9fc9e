/* Plays a script on a simulated bus, and decides whether it passed. */
#ifndef TEST_PLAYER_H
#define TEST_PLAYER_H

#include "base/evidence.h"
#include "check/coverage/cover_points.h"
#include "sim/controller.h"
#include "test/script/script.h"

#include <stdio.h>

enum ending {
    PASSED,
    CHECK_FAILED, /* the script expected something else */
    MISMATCHED,   /* a device differed from its model */
    UNCHECKED,    /* nothing was compared */
};

struct outcome {
    enum ending ending;
    const struct step *step; /* where it ended; NULL in the power-on reset */
    uint64_t clock, time;    /* when */
    struct evidence evidence;
    struct error cause; /* of CHECK_FAILED and UNCHECKED */
    int led;            /* that a `judge` line found fault with, or -1 */
    size_t chip;        /* likewise */
    struct mismatch mismatch;
    struct error left_out; /* what a `judge` line could not judge, or "" */
};

/* Any may be NULL. */
struct play_outputs {
    FILE *results;         /* unchecked reads and measurements */
    FILE *warnings;        /* broken host rules, each once a chip */
    struct hits *coverage; /* is added to */
};

/* If not, a run would check nothing of the device file that the user named. */
bool dut_supplies_any(const struct dut *dut, const struct chip_list *chips);

/* Plays a step that gets no answer. It ignores the others. */
void play_stimulus(struct controller *controller, const struct step *step);
/* Powers on `sim`, which is newly opened with the script's chips, and plays until a failure. */
struct outcome play_on(struct sim *sim, const struct script *script, struct play_outputs outputs);
/* The same on a bus of its own. */
struct outcome play(const struct script *script, const struct dut *dut,
                    struct play_outputs outputs);

#endif
