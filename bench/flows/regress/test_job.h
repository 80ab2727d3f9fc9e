/* One test: played, and if it fails, shrunk and saved with its waves. */
#ifndef FLOWS_TEST_JOB_H
#define FLOWS_TEST_JOB_H

#include "base/worker_pool.h"
#include "flows/regress/results.h"
#include "flows/regress/test_suite.h"

/* It is filled in step by step, so that whatever was known survives a crash. */
struct test_job {
    struct test test;
    bool judged;
    enum test_state state;
    uint64_t clocks;
    struct hits hits;
    struct failure failure;
    char script[1 << 16]; /* of a random test, which is a few thousand bytes */
};

struct bench {
    const struct dut *dut;
    const char *folder; /* of the results */
    bool shrinks;
};

/* In the test's own process. */
void test_job_run(struct test_job *job, const struct bench *bench);
/* After that has ended, in whatever way. */
void test_job_conclude(struct test_job *job, const struct bench *bench, struct job_end end);

#endif
