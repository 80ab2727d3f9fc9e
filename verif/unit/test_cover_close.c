/* The last step of `make coverage`, on a small design and a small plan. */
#include "test_regress.h"

#include "base/memory.h"
#include "check/coverage/cover_points.h"
#include "check/test_plan.h"

#include <stdlib.h>
#include <unistd.h>

#define PLAN_HEAD "plan 1\ntopic T\nsection pca9532 1\nrequire r <It> works.\n"
#define GOOD_PLAN PLAN_HEAD "scenarios pca9532-gpio\ncover read.INPUT?\n"
#define WAIVERS   "waivers 1\nbecause <tied> off\ntoggle d.v q[2:1]\nbranch d.v else if (a<b)\n"
#define POINT(page, line, column, name, lines, count)                                              \
    "C '\1f\2d.v\1l\2" #line "\1n\2" #column "\1page\2" page "/d\1o\2" name "\1S\2" lines          \
    "' " #count "\n"

/* q[1] is a constant 1, and q[2] a constant 0. Every functional point is made to look hit. */
static void prepare(void)
{
    assert_status(REGRESS("out", "--count", "0", QUICK_SCRIPT), 0);
    assert_status(RUN("sed", "-i", "/^cover/s/\\t0$/\\t1/", scratch_path("out/results.tsv")), 0);
    scratch_file("d.v", "reg [2:0] q;\nalways @(posedge clk)\n  if (a<b)\n    q <= 3;\n");
    scratch_file("d.dat", "# SystemC::Coverage-3\n" POINT("v_toggle", 1, 1, "q[0]", "", 2) //
                 POINT("v_toggle", 1, 1, "q[1]", "", 1) POINT("v_toggle", 1, 1, "q[2]", "", 0)
                     POINT("v_line", 2, 1, "block", "2", 5) POINT("v_branch", 3, 3, "if", "3-4", 5)
                         POINT("v_branch", 3, 4, "else", "", 0));
    scratch_file("m.c", "int f(void)\n{\n    return 1;\n}\n");
    scratch_file("m.gcov", "  -: 0:Source:m.c\n  4: 1:int f(void)\n  -: 2:{\n  4*: 3: return 1;\n"
                           "------------------\nf:\n  3: 3: return 1;\n------------------\n");
}

static struct run close_with(const char *threshold, const char *plan, const char *waivers)
{
    scratch_file("plan", plan);
    scratch_file("waivers", waivers);
    return RUN("env", "-C", scratch_path(""), built("close-coverage"), threshold, "plan", "waivers",
               "out", "d.dat", "d.dat", "m.gcov");
}

TEST(Coverage, ClosesAndExports)
{
    prepare();
    const struct run run = close_with("100%", GOOD_PLAN, WAIVERS);
    assert_status(run, 0);
    assert_contains(run.out, "1 of 1, 2 waived");
    assert_contains(xpath("out/index.html", "string(//pre[@class='source'])"),
                    "waived. <tied> off q[1] q[2]");
    assert_contains(file_text(scratch_path("out/coverage.info")), "DA:3,10\nDA:4,10\nBRDA:3,");
    assert_contains(file_text(scratch_path("out/coverage.info")), "DA:1,4\nDA:3,4\n");
    const struct run lcov = RUN("lcov", "--rc", "lcov_branch_coverage=1", "--summary",
                                scratch_path("out/coverage.info"));
    assert_status(lcov, 0);
    assert_contains(lcov.out, "(5 of 5 lines)");
    assert_contains(lcov.out, "(1 of 1 branch)");
}

TEST(Coverage, ReadsRisesAndFallsThatAreCountedApart)
{
    prepare();
    scratch_file("d.dat", "# SystemC::Coverage-3\n" POINT("v_toggle", 1, 1, "q[0]:0->1", "", 1) //
                 POINT("v_toggle", 1, 1, "q[0]:1->0", "", 1)                                    //
                 POINT("v_toggle", 1, 1, "q[1]:0->1", "", 1)                                    //
                 POINT("v_toggle", 1, 1, "q[1]:1->0", "", 0));
    const struct run run = close_with("0%", GOOD_PLAN, "waivers 1\n");
    assert_contains(run.out, "d.v:1: never hit: q[1]\n");
    assert_contains(run.out, "1 of 2, 0 waived");
}

TEST(Coverage, FailsBelowTheThreshold)
{
    prepare();
    const struct run run = close_with("34%", GOOD_PLAN, "waivers 1\n");
    assert_status(run, 1);
    assert_contains(run.out, "d.v:1: never hit: q[1]\n");
    assert_contains(run.out, "d.v:3: never hit: else\n");
    assert_string_equal(xpath("out/index.html", "string(//h1/span)"), "FAIL\n");
    assert_status(close_with("33%", GOOD_PLAN, "waivers 1\n"), 0);

    scratch_file("m.gcov", "  -: 0:Source:m.c\n  4: 1:int f(void)\n#####: 3: return 1;\n");
    assert_contains(close_with("100%", GOOD_PLAN, WAIVERS).out, "m.c:3: never hit");
    assert_status(close_with("100%", GOOD_PLAN, WAIVERS), 1);
    assert_status(close_with("100%", GOOD_PLAN, WAIVERS "line m.c return 1\n"), 0);
}

TEST(Coverage, FailsIfThePlanNamesWhatIsAbsentOrWasNeverHit)
{
    static const char *const cases[][2] = {
        {PLAN_HEAD, "plan:4: r: nothing checks it"},
        {GOOD_PLAN "scenarios absent\n", "plan:4: r: the run has no scenario absent"},
        {GOOD_PLAN "cover sleep.*\n", "plan:4: r: the pca9532 has no cover point sleep.*"},
        {GOOD_PLAN "cover stall.*\n", "plan:4: r: stall.sda was never hit on the pca9532"},
    };
    prepare();
    assert_status(RUN("sed", "-i", "/stall.sda/d", scratch_path("out/results.tsv")), 0);
    assert_status(close_with("100%", GOOD_PLAN, WAIVERS), 1);
    assert_status(close_with("99%", GOOD_PLAN, WAIVERS), 0);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct run run = close_with("99%", cases[i][0], WAIVERS);
        assert_status(run, 1);
        assert_contains(run.out, cases[i][1]);
        assert_status(
            REGRESS("short", "--count", "0", "--plan", scratch_path("plan"), QUICK_SCRIPT), 0);
        assert_contains(xpath("short/index.html", "string(//details)"), "openr <It> works.");
    }
}

TEST(Coverage, RefusesStaleWaiversAndBadFiles)
{
    static const char *const cases[][3] = {
        {GOOD_PLAN, WAIVERS "toggle d.v q\n", "waivers:5: the waiver is stale: d.v:1 q[0] was hit"},
        {GOOD_PLAN, WAIVERS "toggle d.v q[2] r\n", "waivers:5: the waiver is stale"},
        {GOOD_PLAN, WAIVERS "branch d.v else if (c)\n", "waivers:5: the waiver is stale"},
        {GOOD_PLAN, WAIVERS "line d.v\n", "waivers:5: the waiver does not say"},
        {GOOD_PLAN, "waivers 1\ntoggle d.v q[2]\n", "waivers:2: a waiver needs a 'because'"},
        {GOOD_PLAN, "waivers 2\n", "waivers:1:"},
        {GOOD_PLAN "require r Again.\n", WAIVERS, "plan:7: there is a requirement 'r' already"},
        {GOOD_PLAN "only pca9632\n", WAIVERS, "plan:7: the topic has no section"},
        {"plan 2\n", WAIVERS, "plan:1:"},
    };
    prepare();
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct run run = close_with("100%", cases[i][0], cases[i][1]);
        assert_status(run, 2);
        assert_contains(run.err, cases[i][2]);
    }
}

TEST(Coverage, ThePlanNamesOnlyWhatExists)
{
    static const struct hits none;
    struct plan plan;
    struct error error;
    assert_true(plan_load(&plan, NULL, &error));
    for (const struct requirement *at = plan.requirements; at < plan.requirements + plan.count;
         at++) {
        for (size_t i = 0; i < at->scenarios.count; i++) {
            char *const path = format_text("verif/scenarios/%s.i2c", at->scenarios.at[i]);
            if (access(path, R_OK))
                fail_msg("%s: there is no %s", at->id, path);
            free(path);
        }
        for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
            for (size_t i = 0; at->sections[kind] && i < at->points.count; i++)
                if (!hits_tally(&none, kind, at->points.at[i]).all)
                    fail_msg("%s: there is no %s", at->id, at->points.at[i]);
    }
    plan_free(&plan);
}
