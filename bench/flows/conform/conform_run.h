/* One run of conform, from the user's files to the reports. */
#ifndef FLOWS_CONFORM_RUN_H
#define FLOWS_CONFORM_RUN_H

#include "flows/conform/conformance.h"
#include "flows/conform/design/design.h"

#define DEVICE_FILE "design.so"

struct conform_run {
    struct design design;
    struct conformance conformance; /* with its requirements selected */
    const char *cache;              /* NULL for one in the run's folder */
    const char *command;            /* that repeats it */
    bool build_only;
};

/* Returns the exit status. */
int conform_run(struct conform_run *run);

#endif
