/* One test: played, and if it fails, shrunk and saved with its waves. */
#ifndef FLOWS_TEST_JOB_H
#define FLOWS_TEST_JOB_H

#include "flows/regress/test_suite.h"
#include "flows/script_job.h"

struct test_job {
    struct script_job run;
    struct test test;
    struct hits hits;
    bool has_kind[DIMMER_KINDS];
    char script[MAX_DIRECTED_SCRIPT]; /* if it is generated */
};

/* Once `test` is set. */
void test_job_prepare(struct test_job *job, const char *folder);
/* In the worker. */
void test_job_run(struct test_job *job, bool shrinks);
/* After that has ended, in whatever way. */
void test_job_conclude(struct test_job *job, struct job_end end);

#endif
