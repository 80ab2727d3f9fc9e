/* The test plan: what the datasheets require, and what checks it. The file explains its format. */
#ifndef CHECK_TEST_PLAN_H
#define CHECK_TEST_PLAN_H

#include "base/error.h"
#include "dimmer.h"

#include <stddef.h>

#define PLAN_FILE "verif/plan.txt"

struct names {
    const char **at;
    size_t count, capacity;
};

struct requirement {
    const char *id; /* stable: reports and users' files name it */
    const char *text;
    const char *topic;
    const char *sections[DIMMER_KINDS]; /* NULL for a chip that it is not about */
    bool choice;                        /* our reading, where the datasheet is silent or unclear */
    struct names scenarios;             /* file names, less ".i2c" */
    struct names points;                /* patterns of cover points, less the chip */
    unsigned long line;
};

struct plan {
    struct requirement *requirements;
    size_t count;
    struct names lines; /* the storage of every text */
};

/* A NULL path means the project's own plan. On failure there is nothing to free. */
bool plan_load(struct plan *plan, const char *path, struct error *error);
void plan_free(struct plan *plan);

#endif
