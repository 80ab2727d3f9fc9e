/* A script's `judge` line: the pin checker watches every chip from power-on to the end. */
#ifndef CHECK_BUS_CHECKER_H
#define CHECK_BUS_CHECKER_H

#include "sim/sim.h"
#include "test/script/script.h"

struct bus_checker {
    struct sim *sim;
    struct checked_chip {
        struct bus_checker *bus_checker;
        struct chip_id id;
        struct pin_checker *checker;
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

/* Call it before power-on. It may not move until it is closed. */
void bus_checker_open(struct bus_checker *bus_checker, struct sim *sim, struct allowance allowance);
/* Judges what is left. */
void bus_checker_close(struct bus_checker *bus_checker);
/* Whether the script has a `judge` line that lets a time be so far off. */
bool judge_allows(const struct script *script, uint64_t measured, uint64_t wanted);

#endif
