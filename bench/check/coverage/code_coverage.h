/* Code coverage of the RTL and the model: the counts, their waivers, and the source. */
#ifndef CHECK_CODE_COVERAGE_H
#define CHECK_CODE_COVERAGE_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum metric { RTL_LINE, RTL_BRANCH, RTL_TOGGLE, MODEL_LINE, METRICS };
extern const char *const metric_titles[METRICS];

/* One place in the source, whichever instance or chip reaches it. */
struct code_point {
    enum metric metric;
    unsigned long line, column;
    char *name;  /* "else", "state_q[2]"; empty for a line of the model */
    char *lines; /* those that run with it, as in "74,78-81" */
    uint64_t hits;
    const char *waived; /* the reason, or NULL */
};

struct texts {
    char **at;
    size_t count, capacity;
};

struct source_file {
    char *path;
    struct texts lines;
    struct code_point *points; /* in the order of the text */
    size_t count, capacity;
};

/* Start with one that is zeroed. */
struct code {
    struct source_file *sources; /* in the order of their paths */
    size_t count, capacity;
    struct texts reasons;
};

/* Adds the point's hits, and copies it if it is new. The first point of a file loads the file. */
bool code_add(struct code *code, const char *path, const struct code_point *point,
              struct error *error);
/* Adds a copy, and returns it. */
const char *texts_add(struct texts *texts, const char *text);
void code_free(struct code *code);

struct code_tally {
    size_t hit, due, waived; /* `due` leaves out the waived */
};

/* Of one source, or of all if it is NULL. */
struct code_tally code_tally(const struct code *code, enum metric metric,
                             const struct source_file *source);
/*
 * The fewest hits of the blocks that run that line, or else of the bits that it declares. False if
 * there is none that is not waived.
 */
bool line_hits(const struct source_file *source, unsigned long line, bool toggles, uint64_t *hits);

/* code_counts.c: adds what Verilator wrote of one device in one test, or what gcov --stdout
 * printed. */
bool code_read_counts(struct code *code, const char *path, struct error *error);

/* waivers.c: a waiver is an error if it names nothing, or something that was hit. */
bool code_waive(struct code *code, const char *path, struct error *error);

/* lcov.c: lines and branches, or else toggles as branches. What is waived is left out. */
bool code_write_lcov(const struct code *code, const char *path, bool toggles, struct error *error);

#endif
