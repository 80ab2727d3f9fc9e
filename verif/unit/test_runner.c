/* The lines expected here are GoogleTest's. */
#include "test.h"

#include <stdio.h>
#include <stdlib.h>

TEST(Runner, FailuresAndCrashesFailAlone)
{
    const struct run run = RUN(built("sample"), "--gtest_filter=-Optional.*");
    assert_status(run, 1);
    assert_contains(run.out, "[==========] Running 3 tests from 2 test suites.\n");
    assert_contains(run.out, "[ RUN      ] Good.Passes\n[       OK ] Good.Passes (");
    assert_contains(run.out, "sample.c:13: error: ");
    assert_contains(run.out,
                    "[  PASSED  ] 1 test.\n[  FAILED  ] 2 tests, listed below:\n"
                    "[  FAILED  ] Bad.Fails\n[  FAILED  ] Bad.Crashes\n\n 2 FAILED TESTS\n");
}

TEST(Runner, FiltersAndLists)
{
    assert_status(RUN(built("sample"), "--gtest_filter=-Bad.*:Opt*"), 0);
    const struct run run =
        RUN(built("sample"), "--gtest_list_tests", "--gtest_filter=Bad.*:G??d.*-*.Crashes");
    assert_string_equal(run.out, "Bad.\n  Fails\nGood.\n  Passes\n");
    assert_status(RUN(built("sample"), "--gtest_output=json:x"), 2);
}

TEST(Runner, WritesXml)
{
    unsetenv("NO_SKIP");
    char flag[FILENAME_MAX];
    snprintf(flag, sizeof flag, "--gtest_output=xml:%s", scratch_path("out.xml"));
    assert_status(RUN(built("sample"), flag), 1);
    const struct run run = RUN("xmllint", "--xpath",
                               "concat(/testsuites/@failures, //testcase[@name='Fails']/failure)",
                               scratch_path("out.xml"));
    assert_status(run, 0);
    assert_contains(run.out, "2expected \"c\" in:\n<a & b>");
}

TEST(Runner, ASkipNamesItsPackageAndCanBeForbidden)
{
    unsetenv("NO_SKIP");
    const struct run run = RUN(built("sample"), "--gtest_filter=Optional.*");
    assert_status(run, 0);
    assert_contains(run.out, "[  PASSED  ] 0 tests.\n");
    assert_contains(run.out, "[  SKIPPED ] Optional.IsSkipped: it needs no-such-package\n");
    setenv("NO_SKIP", "1", 1);
    assert_status(RUN(built("sample"), "--gtest_filter=Optional.*"), 1);
}
