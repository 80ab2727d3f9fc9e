/* What needs no compiler. `make conform` builds designs, and plants faults in them. */
#include "test_regress.h"

#include "flows/conform/conformance.h"
#include "flows/conform/design/verilog_number.h"
#include "flows/result_folder.h"
#include "test/player.h"
#include "test/script/script_reader.h"

#include <stdlib.h>
#include <unistd.h>

#define PORTS                                                                                      \
    "module mine #(parameter CLK_HZ = 1) (input clk, rst_n, scl_i, sda_i, output sda_oe,\n"        \
    "input [7:0] led_i, output [7:0] led_oe"

static void assert_model_passes(const struct requirement *requirement,
                                const struct conform_config *config)
{
    struct error error;
    struct dut model;
    assert_true(dut_open(&model, "model", &error));
    const unsigned parts = check_parts(requirement, config);
    if (!parts)
        fail_msg("%s has no check", requirement->id);
    for (unsigned part = 0; part < parts; part++) {
        struct script script;
        char *const text = check_script(requirement, part, config);
        if (!script_parse(&script, requirement->id, text, &error))
            fail_msg("%s", error.text);
        const struct outcome outcome = play(&script, &model, (struct play_outputs){0});
        if (outcome.ending != PASSED)
            fail_msg("%s:%u: %s", requirement->id, outcome.step->line, outcome.cause.text);
        script_free(&script);
        free(text);
    }
}

static void assert_model_conforms(struct conform_config config)
{
    struct error error;
    struct plan plan;
    assert_true(plan_load(&plan, NULL, &error));
    for (config.chip.kind = 0; config.chip.kind < DIMMER_KINDS; config.chip.kind++) {
        for (size_t i = 0; i < plan.count; i++)
            if (plan.requirements[i].sections[config.chip.kind])
                assert_model_passes(&plan.requirements[i], &config);
        for (size_t i = 0; i < OWN_REQUIREMENTS; i++)
            if (own_requirements[i].sections[config.chip.kind])
                assert_model_passes(&own_requirements[i], &config);
    }
    plan_free(&plan);
}

TEST(Conform, EveryRequirementHasACheckThatTheModelPasses)
{
    assert_model_conforms((struct conform_config){
        {.address = 0x61}, false, CLK_HZ, 2 * PPM_PER_PERCENT, US, .seed = 7});
}

TEST(Conform, TheChecksHoldAtTheWidestAllowance)
{
    assert_model_conforms(
        (struct conform_config){{.address = 0x63}, true, CLK_HZ, MAX_PERIOD_PPM, MS, .seed = 8});
}

TEST(Conform, ReportsSayWhatWasNotChecked)
{
    struct error error;
    struct plan plan;
    struct conformance conformance = {.config.chip = {DIMMER_PCA9531, 0x60},
                                      .top = "mine",
                                      .built_by = "V",
                                      .folder = scratch_path("out")};
    const char *const path = scratch_file("plan", "plan 1\ntopic T\nsection pca9531 S\n"
                                                  "require bus-rate A\nrequire bus-hold B\n");
    assert_true(plan_load(&plan, path, &error));
    assert_true(conformance_select(&conformance, &plan, "bus-hold", &error));
    assert_true(conform_report_save(&conformance, &error));
    assert_string_equal(xpath("out/junit.xml", "string(//testcase[error]/@name)"), "bus-hold\n");
    assert_contains(xpath("out/index.html", "string(//p)"), "1 not checked, 5 left out by --only");
    conformance_free(&conformance);
    plan_free(&plan);
}

static struct run conform(const char *source)
{
    return DIMSIM("conform", "--chip", "pca9531", "--top", "mine", "--out", scratch_path("out"),
                  scratch_file("my design.v", source));
}

static void assert_refused(struct run run, const char *cause)
{
    assert_status(run, 2);
    assert_contains(run.err, cause);
    assert_string_equal(run.out, "");
}

TEST(Conform, NamesAMissingOrWrongPort)
{
    assert_refused(conform(PORTS "); endmodule\n"), "mine has no port addr");
    assert_refused(conform(PORTS ", input [1:0] addr); endmodule\n"),
                   "port addr of mine is an input of width 2");
    assert_refused(conform(PORTS ", output [2:0] addr); endmodule\n"),
                   "port addr of mine is an output");
}

TEST(Conform, GivesVerilatorsMessageWithTheUsersFile)
{
    assert_refused(conform(PORTS ");\nassign = ;\nendmodule\n"), "my design.v:3:8: syntax error");
    assert_refused(conform("module other; endmodule\n"), "'mine' was not found");
}

TEST(Conform, RefusesBadUsage)
{
    static const char *const cases[][3] = {
        {"--only", "sleep", "a pca9531 has no requirement 'sleep'"},
        {"--tolerance", "51%", "--tolerance: it must be 50% or less"},
        {"--latency", "soon", "--latency: "},
        {"--chip", "pca9632", "--chip: it may be given once"},
        {"-j", "0", "-j: it must be 1 or more"},
        {"-I", "", "-I: it cannot be empty"},
        {"-j", "1", "absent.v: No such file"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(DIMSIM("conform", "--chip", "pca9531", "--top", "mine", "--out",
                              scratch_path("out"), cases[i][0], cases[i][1], "absent.v"),
                       cases[i][2]);
    assert_refused(DIMSIM("conform", "--top", "mine", "a.v"), "--chip");
    assert_refused(DIMSIM("conform", "--chip", "pca9531", "a.v"), "--top");
    assert_refused(DIMSIM("conform", "--chip", "pca9531", "--top", "mine"), "files");
}

TEST(Conform, ReadsTheClockAsVerilogWritesIt)
{
    static const char *const fifty[] = {"50000000",   "50_000_000",    "32'd50_000_000",
                                        "'h2FA_F080", "32'sd50000000", "'o276570200",
                                        "50e6",       "50000000.0",    "0x2faf080"};
    static const char *const others[] = {"",  "fast", "8'd50000000", "32'dx",
                                         "'", "1.5",  "-5",          "50MHz"};
    uint64_t hz;
    for (size_t i = 0; i < COUNT(fifty); i++) {
        assert_true(parse_verilog_number(fifty[i], &hz));
        assert_int_equal(hz, 50000000);
    }
    for (size_t i = 0; i < COUNT(others); i++)
        assert_false(parse_verilog_number(others[i], &hz));
}

TEST(Conform, ARefusedRunLeavesNoEarlierResult)
{
    static const char *const results[] = {"junit.xml", "index.html", "design.so"};
    static const char *const cases[][3] = {
        {"--clock=27MHz", "-GCLK_HZ=50_000_000", "two clocks, 27 MHz and 50 MHz"},
        {"-GCLK_HZ=50e6", "--clock=27MHz", "two clocks"},
        {"--clock", "201MHz", "from 1MHz to 200MHz"},
        {"-G", "CLK_HZ=999999", "from 1MHz to 200MHz"},
        {"--bogus", "-j1", "--help"},
        {"--only", "sleep", "no requirement"},
        {"-j", "1", "absent.v"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (size_t k = 0; k < COUNT(results); k++)
            scratch_file(results[k], "PASS");
        assert_refused(DIMSIM("conform", cases[i][0], cases[i][1], "--chip", "pca9531", "--top",
                              "mine", "--out", scratch_path("."), "absent.v"),
                       cases[i][2]);
        for (size_t k = 0; k < COUNT(results); k++)
            assert_int_equal(access(scratch_path(results[k]), F_OK), -1);
    }
}

TEST(Conform, RefusesAFolderThatAnotherRunHas)
{
    struct error error;
    assert_true(result_folder_claim(scratch_path("out"), true, &error));
    const char *const device = scratch_file("out/design.so", "the other run's");
    assert_refused(conform("module mine; endmodule\n"), "another run is writing there");
    assert_string_equal(file_text(device), "the other run's");
}

TEST(Conform, ClearsItsResultsIfOneCannotBeWritten)
{
    struct error error;
    struct conformance conformance = {
        .top = "mine", .built_by = "V", .folder = scratch_path("out")};
    assert_true(make_folders(scratch_path("out/index.html"), &error));
    assert_false(conform_report_save(&conformance, &error));
    assert_int_equal(access(scratch_path("out/junit.xml"), F_OK), -1);
}
