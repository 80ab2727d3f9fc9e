/* What is kept of a failed script: its report, and which of its waves to draw. */
#ifndef REPORT_FAILURE_RECORD_H
#define REPORT_FAILURE_RECORD_H

#include "test/player.h"

#define FAILURE_FOLDER "failures"

/* It holds no pointer, so that it can be stored, or passed between processes. */
struct failure {
    char stem[240];      /* its files are STEM.i2c and STEM.fst */
    char report[8192];   /* as report_failure() prints it */
    char label[64];      /* of the device; empty for the model alone */
    char signals[512];   /* to draw: "pca9532_60.sda_oe pca9532_60.led_oe[6]"; empty if no waves */
    uint64_t time, span; /* picoseconds: the failure, and how much to draw before it */
};

/* Fills in all but the stem. `waves` is what record_failure() wrote, or NULL. */
void failure_describe(struct failure *failure, const struct script *script, const struct dut *dut,
                      const struct outcome *outcome, const char *waves);
/* The same, once it has recorded the waves in `folder`, or warned that it cannot. */
void failure_record(struct failure *failure, const char *folder, const struct script *script,
                    const struct dut *dut, const struct outcome *outcome);
/* Fills in the report for a process that gave no verdict on `script`, which is a path. */
void failure_without_verdict(struct failure *failure, const char *name, const char *cause,
                             const char *script, const struct dut *dut);
/* FOLDER/failures/STEM.EXTENSION, which the caller frees. */
char *failure_path(const struct failure *failure, const char *folder, const char *extension);

#endif
