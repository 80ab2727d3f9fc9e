/* What the tests of `dimsim exec` and `dimsim run --bus` share. */
#ifndef UNIT_TEST_EXEC_H
#define UNIT_TEST_EXEC_H

#include "test.h"

#include <unistd.h>

static inline void needs_exec(void)
{
    needs(!access(built("exec-testbed.so"), F_OK) && on_path("umockdev-run"),
          "Linux, and libumockdev-dev and umockdev for this compiler");
    needs(on_path("i2ctransfer") || on_path("/usr/sbin/i2ctransfer"), "i2c-tools");
}

#define RECORD scratch_path("record.i2c")

/* Records the traffic as RECORD. */
#define EXEC(chip, ...)                                                                            \
    (needs_exec(), DIMSIM("exec", "--chip", chip, "--record", RECORD, "--fail-dir",                \
                          scratch_path("fail"), __VA_ARGS__))

#endif
