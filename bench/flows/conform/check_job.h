/* One script of a check, with what the design prints meanwhile. */
#ifndef FLOWS_CHECK_JOB_H
#define FLOWS_CHECK_JOB_H

#include "flows/conform/checks/check_list.h"
#include "flows/conform/vital_signs.h"
#include "flows/script_job.h"

struct check_job {
    struct script_job run;
    const struct conform_config *config;
    const struct requirement *requirement;
    unsigned part;
    const struct vital_signs *signs;
    bool lifeless; /* the check would mean nothing, so life_script() was played */
    FILE *log;     /* gets all that the design prints */
};

/* Once all but the log is set. It names the job's files, and removes those of an earlier failure.
 */
void check_job_prepare(struct check_job *job);
/* In the worker. */
void check_job_play(struct check_job *job);
/* After that has ended, in whatever way. Saves the script unless it passed. */
void check_job_conclude(struct check_job *job, struct job_end end);

#endif
