/* One script, played in a worker of its own, which is all that a device can crash or hang. */
#ifndef FLOWS_SCRIPT_JOB_H
#define FLOWS_SCRIPT_JOB_H

#include "base/worker_pool.h"
#include "report/failure_record.h"
#include "test/script/script_reader.h"

/* An error is a crash or a hang. */
enum test_state { TEST_PASSED, TEST_FAILED, TEST_ERROR, TEST_STATES };

/* Set the first two and the failure's stem. The rest is filled in step by step, so that whatever
 * was known survives a crash. */
struct script_job {
    const struct dut *dut;
    const char *folder; /* of the results */
    struct failure failure;
    bool played;
    enum test_state state;
    uint64_t clocks; /* compared */
};

/* In the worker */

/* For text of dimsim's own making. Messages name the file that script_job_save() would write. */
void script_job_parse(const struct script_job *job, struct script *script, const char *text);
/* `coverage` may be NULL. */
struct outcome script_job_play(struct script_job *job, const struct script *script,
                               struct hits *coverage);

/* After the worker has ended, in whatever way */

/* Whether it gave no verdict. That makes the state an error, with the cause if it is known here. */
bool script_job_broke(struct script_job *job, struct job_end end, struct error *cause);
/* Saves the text, or else a copy of the file, beside the failure's waves. */
void script_job_save(const struct script_job *job, const char *text, const char *file);

#endif
