/* make setup and the checks for tools, on a PATH that holds only mocks and the plainest programs.
 */
#include "test.h"

#include "base/memory.h"

#include <stdlib.h>
#include <sys/stat.h>

static void fake(const char *name, const char *lines)
{
    char *const text = format_text("#!/bin/sh\n%s\n", lines);
    assert_int_equal(chmod(scratch_file(name, text), 0700), 0);
    free(text);
}

static void bare_machine(const char *id)
{
    static const char links[] =
        "for p in sh dirname env grep head sed sort; do ln -s \"$(command -v $p)\" \"$0\"; done";
    assert_status(RUN("sh", "-ec", links, scratch_path("")), 0);
    fake("id", id);
    unsetenv("VERILATOR");
    unsetenv("CC");
    unsetenv("CXX");
    setenv("PATH", scratch_path(""), 1);
}

TEST(Setup, InstallsOnlyWhatTheGoalLacks)
{
    bare_machine("echo 0");
    fake("apt-get", "echo \"apt-get $*\"");
    fake("apt-cache", "[ \"$2\" = zlib1g-dev ] || echo \"Package: $2\"");
    fake("make", "");
    const struct run run = RUN("mk/packages.sh", "setup", "regress");
    assert_status(run, 0);
    assert_contains(run.out, "--no-install-recommends gcc g++ libc6-dev verilator\n");
    assert_contains(run.err, "apt offers no zlib1g-dev");
    assert_contains(RUN("mk/packages.sh", "setup", "regress", "formal").out,
                    " verilator mawk yosys\n");
    assert_contains(RUN("mk/packages.sh", "setup").out, " shellcheck ");
    /* With no clang to say where its runtime is, no file anywhere stands for it. */
    fake("find", "echo /lib/fuzzer");
    assert_contains(RUN("mk/packages.sh", "setup", "fuzz").out, " libclang-rt-dev");
}

TEST(Setup, SaysWhatToTypeWithNoAptOrNoRoot)
{
    bare_machine("echo 1000");
    struct run run = RUN("mk/packages.sh", "setup", "icarus", "size");
    assert_contains(run.out, "conda env create -f environment.yml");
    assert_contains(run.out,
                    "brew install make gcc zlib verilator icarus-verilog yosys nextpnr-ice40\n");
    fake("apt-get", "exit 100");
    run = RUN("mk/packages.sh", "setup", "regress");
    assert_status(run, 2);
    assert_contains(run.err, "apt-get install make gcc");
    assert_contains(run.err, "conda env create -f environment.yml");
}

TEST(Setup, AMissingOrOldToolGetsOneLine)
{
    bare_machine("echo 0");
    struct run run = RUN("mk/packages.sh", "need", "yosys", "yosys");
    assert_status(run, 2);
    assert_contains(run.err,
                    "yosys is missing: install the package yosys (Debian), yosys (conda-forge)");
    fake("yosys", "echo 'Yosys 0.9 (git sha1 1979e0b)'");
    run = RUN("mk/packages.sh", "need", "yosys", "yosys");
    assert_status(run, 2);
    assert_string_equal(
        run.err, "yosys 0.9 is too old: dimsim needs 0.23 or later, which environment.yml gives\n");
    fake("yosys", "echo 'Yosys 0.100+3 (git sha1 0)'");
    assert_status(RUN("mk/packages.sh", "need", "yosys", "yosys"), 0);

    fake("verilator", "echo 'Verilator 4.038 2020-07-11 rev v4.036-114-g0cd4a57ad'");
    fake("c++", "");
    assert_contains(RUN("mk/packages.sh", "need", "verilator", "verilator").err,
                    "4.038 is too old");
    run = DIMSIM("conform", "--chip", "pca9532", "--top", "t", "--out", scratch_path("out"),
                 "rtl/pca9532.v");
    assert_status(run, 2);
    assert_string_equal(run.err, "Verilator 4.038 is too old: dimsim needs 5.006 or later\n");
}

TEST(Setup, TheVersionAndReportsNameTheVerilator)
{
    const char *const version =
        RUN("sh", "-c", "${VERILATOR:-verilator} --version | cut -d ' ' -f 1,2 | tr -d '\n'").out;
    assert_contains(version, "Verilator 5.");
    assert_contains(DIMSIM("--version").out, version);
    assert_contains(
        DIMSIM("regress", "--filter", "pca9531-registers", "--out", scratch_path("")).out, version);
    static const char *const files[] = {"index.html", "junit.xml", "results.tsv"};
    for (size_t i = 0; i < COUNT(files); i++)
        assert_contains(file_text(scratch_path(files[i])), version);
}
