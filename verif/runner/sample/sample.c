/* Tests that go wrong on purpose, for the runner's own tests. */
#include "test.h"

#include <stdlib.h>

TEST(Good, Passes)
{
    assert_contains("dimsim", "sim");
}

TEST(Bad, Fails)
{
    assert_contains("<a & b>", "c");
}

TEST(Bad, Crashes)
{
    abort();
}

TEST(Optional, IsSkipped)
{
    needs(on_path("no-such-program"), "no-such-package");
}
