/* One script of a check, played in a process of its own, which is all that a design can crash. */
#ifndef FLOWS_CHECK_JOB_H
#define FLOWS_CHECK_JOB_H

#include "base/worker_pool.h"
#include "flows/conform/conformance.h"

struct check_job {
    const struct conformance *conformance;
    const struct dut *dut;
    struct row *row;
    unsigned part;
    FILE *log; /* gets all that the design prints */
    enum { JOB_UNFINISHED, JOB_PASSED, JOB_FAILED } state;
    struct failure failure;
};

/* Removes the files of an earlier failure. */
void check_job_forget(struct check_job *job);
/* In that process. */
void check_job_play(struct check_job *job);
/* After it has ended, in whatever way. Saves the script unless it passed. */
enum grade check_job_conclude(struct check_job *job, struct job_end end);

#endif
