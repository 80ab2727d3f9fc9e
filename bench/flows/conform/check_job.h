/* One script of a check, played in a process of its own, which is all that a design can crash. */
#ifndef FLOWS_CHECK_JOB_H
#define FLOWS_CHECK_JOB_H

#include "flows/conform/conformance.h"
#include "base/worker_pool.h"

struct hearing {
    const struct audit *audit;
    const struct dut *dut;
    struct row *row;
    unsigned part;
    FILE *log; /* gets all that the design prints */
    enum { HEARING_UNFINISHED, HEARING_PASSED, HEARING_FAILED } state;
    struct failure failure;
};

/* Removes the files of an earlier failure. */
void hearing_forget(struct hearing *hearing);
/* In that process. */
void hearing_play(struct hearing *hearing);
/* After it has ended, in whatever way. Saves the script unless it passed. */
enum grade hearing_conclude(struct hearing *hearing, struct job_end end);

#endif
