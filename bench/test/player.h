/* Plays a script on a simulated bus, and decides whether it passed. */
#ifndef TEST_PLAYER_H
#define TEST_PLAYER_H

#include "test/script/script.h"
#include "sim/sim.h"

enum verdict {
    PASSED,
    CHECK_FAILED, /* the script expected something else */
    MISMATCHED,   /* a device differed from its model */
};

struct outcome {
    enum verdict verdict;
    const struct step *step; /* where it ended; NULL in the power-on reset */
    uint64_t clock, time;    /* when */
    uint64_t compared;       /* clocks, summed over the chips in lockstep */
    struct error cause;      /* of CHECK_FAILED */
    struct mismatch mismatch;
};

/* Either may be NULL. */
struct play_streams {
    FILE *results;  /* unchecked reads and measurements */
    FILE *warnings; /* broken host rules, each once a chip */
};

/* If not, a run would check nothing of the device file that the user named. */
bool dut_supplies_any(const struct dut *dut, const struct chip_list *chips);

/* Powers on `sim`, which is newly opened with the script's chips, and plays until a failure. */
struct outcome play_on(struct sim *sim, const struct script *script, struct play_streams streams);
/* The same on a bus of its own. */
struct outcome play(const struct script *script, const struct dut *dut,
                    struct play_streams streams);

#endif
