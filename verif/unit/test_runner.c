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
    const struct run run = RUN(built("sample"), "--gtest_filter=-Bad.*");
    assert_status(run, 0);
    assert_contains(run.out, "[  PASSED  ] 1 test.\n");
    assert_contains(run.out, "[  SKIPPED ] Optional.IsSkipped: it needs no-such-package\n");
    setenv("NO_SKIP", "1", 1);
    assert_status(RUN(built("sample"), "--gtest_filter=-Bad.*"), 1);
}

TEST(Runner, NoTestIsNoPass)
{
    assert_status(RUN(built("sample"), "--gtest_filter=Absent.*"), 1);
    assert_status(RUN(built("sample"), "--gtest_filter=Good.*", "--gtest_repeat=0"), 1);
}

TEST(Runner, WritesANewFileIntoAFolder)
{
    char flag[FILENAME_MAX];
    snprintf(flag, sizeof flag, "--gtest_output=xml:%s", scratch_path("reports/"));
    assert_status(RUN(built("sample"), flag, "--gtest_filter=Good.*"), 0);
    assert_status(RUN(built("sample"), flag, "--gtest_filter=Bad.Fails"), 1);
    assert_contains(file_text(scratch_path("reports/sample.xml")), "\"Passes\"");
    assert_contains(file_text(scratch_path("reports/sample_1.xml")), "<failure");
}

static const char *order(const char *flags)
{
    return RUN("sh", "-c", "\"$0\" $1 | grep -E '^(. RUN|Note|Repeating)'", built("sample"), flags)
        .out;
}

TEST(Runner, RepeatsAndShufflesBySeed)
{
    assert_string_equal(order("--gtest_filter=Good.* --gtest_repeat=2"),
                        "Repeating all tests (iteration 1) . . .\n[ RUN      ] Good.Passes\n"
                        "Repeating all tests (iteration 2) . . .\n[ RUN      ] Good.Passes\n");
    const char *const rounds = order("--gtest_shuffle --gtest_random_seed=99998 --gtest_repeat=30");
    assert_contains(rounds, order("--gtest_shuffle --gtest_random_seed=99999"));
    assert_contains(rounds, order("--gtest_shuffle --gtest_random_seed=7"));
    assert_contains(rounds, "Bad.Fails\n[ RUN      ] Bad.Crashes\n");
    assert_contains(rounds, "Bad.Crashes\n[ RUN      ] Bad.Fails\n");
    assert_contains(rounds, " .\n[ RUN      ] Good.");
    assert_contains(rounds, " .\n[ RUN      ] Bad.");
    assert_string_equal(order("--gtest_shuffle=0 --gtest_random_seed=7"), order(""));
    assert_status(RUN(built("sample"), "--gtest_repeat=twice"), 2);
}
