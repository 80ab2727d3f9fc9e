/* A script's `judge` line: the tolerant checker watches every chip from power-on to the end. */
#ifndef CHECK_BUS_CHECKER_H
#define CHECK_BUS_CHECKER_H

#include "test/script/script.h"
#include "sim/sim.h"

struct judging {
    struct sim *sim;
    struct judged_chip {
        struct judging *judging;
        struct chip_id id;
        struct tolerant *checker;
        bool pulls_sda;
    } chips[MAX_CHIPS];
    uint64_t valid;
    bool scl, rst_n;
    uint64_t fell_at, reset_at; /* when each of those last went low */
    /* The first finding. */
    bool found;
    uint64_t time;
    struct error cause;
};

/* Call it before power-on. `judging` may not move until it is closed. */
void judging_open(struct judging *judging, struct sim *sim, struct allowance allowance);
/* Judges what is left. */
void judging_close(struct judging *judging);
/* Whether the script has a `judge` line that lets a time be so far off. */
bool judge_allows(const struct script *script, uint64_t measured, uint64_t wanted);

#endif
