/* The mutants of one chip, and what becomes of them. */
#ifndef MUTATE_MUTANTS_H
#define MUTATE_MUTANTS_H

#include "flows/regress/test_suite.h"

#define NUMBER_BITS 16 /* of the netlist's port that chooses a mutant */

/* list.c */

struct mutant {
    unsigned number; /* from 1 */
    char *source;    /* rtl/dimsim_pwm.v:27 */
    char *change;    /* const1 on B[4] of gt, u_leds.u_blink.duty[4] */
};

struct mutants {
    struct mutant *at;
    size_t count;
};

/* Reads what `mutate -list -ctrl` wrote. Free the list even if this fails. */
bool mutants_load(struct mutants *mutants, const char *path, struct error *error);
void mutants_free(struct mutants *mutants);

/* trials.c */

struct trial {
    struct test test;
    struct script random; /* unless it is a scenario */
    uint64_t clocks;      /* if it runs to its end */
    uint64_t spent;       /* clocks, on all mutants so far */
    const char **victims; /* the source of each mutant that it has killed */
    size_t kills, capacity;
    unsigned last_played; /* the number of a mutant */
};

/* The tests that `dimsim regress` runs by default on one chip. */
struct trials {
    struct dut dut;
    struct suite suite;
    struct trial *at;
    size_t count, capacity;
};

/* On failure there is nothing to close. */
bool trials_open(struct trials *trials, const char *device, struct error *error);
void trials_close(struct trials *trials);
/*
 * Plays tests that the mutant has not yet met, likely killers first, as far as they fit in
 * `clocks`.
 * `*killer` is the one that fails, or NULL. It is an error if that one fails with no mutation too.
 */
bool trials_play(struct trials *trials, const struct mutant *mutant, uint64_t clocks,
                 const char **killer, struct error *error);

/* prove.c */

enum proof { PROVED_EQUIVALENT, PROVED_DIFFERENT, UNDECIDED };
enum effort { BRIEF, DEEPER, THOROUGH, NO_PROOF };

/* Asks ABC whether any input tells the mutant from mutant 0. `stem` lacks the graph's ".aig". */
bool prove(const char *stem, unsigned number, enum effort effort, enum proof *proof,
           struct error *error);

#endif
