/* make flash, with a mock iceprog, and with a bitstream that make is told not to build. */
#include "test.h"

#include "base/memory.h"

#include <stdlib.h>
#include <sys/stat.h>

static struct run flash(const char *board, const char *chip, const char *top)
{
    assert_int_equal(chmod(scratch_file("iceprog", "#!/bin/sh\necho \"iceprog $*\"\n"), 0700), 0);
    char *const path = format_text("%s:%s", scratch_path(""), getenv("PATH"));
    setenv("PATH", path, 1);
    free(path);
    unsetenv("MAKEFLAGS");
    unsetenv("MAKELEVEL");
    return RUN("make", "flash", "BUILD=build", "-o", "build/board/icestick-pca9632-dropin.bin",
               "-o", "build/board/icebreaker-cat9532-selftest.bin", board, chip, top);
}

TEST(Flash, ProgramsTheDropInUnlessAskedForTheSelfTest)
{
    assert_string_equal(flash("BOARD=icestick", "CHIP=pca9632", NULL).out,
                        "iceprog build/board/icestick-pca9632-dropin.bin\n");
    assert_string_equal(flash("BOARD=icebreaker", "CHIP=cat9532", "TOP=selftest").out,
                        "iceprog build/board/icebreaker-cat9532-selftest.bin\n");
}

TEST(Flash, NamesTheChoicesAfterABadOne)
{
    const struct run run = flash("BOARD=stick", "CHIP=pca9632", NULL);
    assert_status(run, 2);
    assert_contains(run.err, "BOARD must be one of: icebreaker icestick");
    assert_contains(flash("BOARD=icestick", "CHIP=", NULL).err, "CHIP must be one of: pca9531");
}

TEST(Flash, StatesTheLimitOfThePca9632DropIn)
{
    assert_contains(flash("BOARD=icestick", "CHIP=pca9632", NULL).err, "up to 400 kHz");
}
