/* GTKWave's own programs judge the FSTs that dimsim writes. */
#include "test_wave.h"

#include "wave/wave_writer.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>

#define WIDTH 64
#define STEPS 300000 /* over 2 MiB of changes, which is more than one block */

static bool write_design(const char *path, unsigned steps, struct error *error)
{
    struct wave_writer *const writer = wave_create(path, -9, error);
    assert_non_null(writer);
    wave_declare(writer, "idle", 3);
    const unsigned level = wave_declare(writer, "top.level", 1);
    const unsigned noise = wave_declare(writer, "top.inner.noise", WIDTH);
    const unsigned mark = wave_declare(writer, "top.mark", 9);
    const unsigned text = wave_declare_text(writer, "top.text");
    wave_change(writer, 5, mark, "01xzuwlh-");
    wave_change(writer, 5, text, "a b\\");
    for (uint64_t i = 1; i < steps; i++) {
        char bits[WIDTH + 1] = "";
        for (unsigned bit = 0; bit < WIDTH; bit++)
            bits[bit] = (char)('0' + (i * i * 0x9e3779b97f4a7c15 >> bit & 1));
        wave_change(writer, 5 * i, noise, bits);
        wave_change(writer, 5 * i, level, (char[]){"01xzuwlh-"[i / 100 % 9], '\0'});
    }
    wave_change(writer, 5 * steps, mark, "101100111");
    wave_change(writer, 5 * steps, text, "");
    return wave_commit(writer, 5 * steps + 7, error);
}

static const char *design(const char *name, unsigned steps)
{
    struct error error;
    assert_true(write_design(scratch_path(name), steps, &error));
    return scratch_path(name);
}

TEST(FstWriter, GtkwaveReadsAFileOfSeveralBlocks)
{
    const char *const fst = design("a.fst", STEPS), *const text = design("a.vcd", STEPS);
    assert_int_equal(file_text(fst)[72], 2); /* the header's count of blocks */
    assert_status(RUN("fst2vcd", "-o", scratch_path("b.vcd"), fst), 0);
    assert_says(0, out, "4 signals agree from 5 ns to 1.500007 ms", scratch_path("b.vcd"), text);
    assert_says(0, out, "4 signals agree from 5 ns to 1.500007 ms", fst, text);
    assert_says(0, out, "idle never has a known value", scratch_path("b.vcd"), text);
}

TEST(FstWriter, FstminerFindsAValue)
{
    assert_contains(RUN("fstminer", "-d", design("a.fst", 20), "-m", "101100111").out,
                    "#100 top.mark");
}

TEST(FstWriter, EqualWavesGiveEqualFiles)
{
    assert_status(RUN("cmp", design("a.fst", 1000), design("b.fst", 1000)), 0);
}

TEST(FstWriter, AFileWithoutAChangeIsValid)
{
    struct error error;
    const char *const path = scratch_path("a.fst");
    struct wave_writer *const writer = wave_create(path, -9, &error);
    wave_declare(writer, "n", 2);
    assert_true(wave_commit(writer, 4, &error));
    assert_reads(path, "n; 4 ns xx");
    assert_contains(RUN("fst2vcd", path).out, "#4");
}

TEST(FstWriter, AFullDiskIsAnErrorAndLeavesNoFile)
{
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    signal(SIGXFSZ, SIG_IGN);
    struct error error;
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){5000, before.rlim_max});
    const bool written = write_design(scratch_path("out/a.fst"), 5000, &error);
    setrlimit(RLIMIT_FSIZE, &before);
    assert_false(written);
    assert_contains(error.text, "a.fst: File too large");
    assert_string_equal(RUN("ls", "-A", scratch_path("out")).out, "");
}
