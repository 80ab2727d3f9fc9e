/* What the tests of `dimsim exec` and `dimsim run --bus` share. */
#ifndef UNIT_TEST_EXEC_H
#define UNIT_TEST_EXEC_H

#include "test.h"

#include <unistd.h>

static inline void needs_linux(void)
{
    needs(!access(built("exec-preload.so"), F_OK), "Linux");
}

static inline void needs_exec(void)
{
    needs_linux();
    needs(on_path("i2ctransfer") || on_path("/usr/sbin/i2ctransfer"), "i2c-tools");
}

#define RECORD scratch_path("record.i2c")

/* Records the traffic as RECORD. */
#define EXEC(chip, ...)                                                                            \
    (needs_exec(), DIMSIM("exec", "--chip", chip, "--record", RECORD, "--fail-dir",                \
                          scratch_path("fail"), __VA_ARGS__))

#endif
