/* The readers and the writer of waveform files. */
#include "test_wave.h"

#include "wave/wave_writer.h"

#include <string.h>
#include <unistd.h>

/* IEEE 1364-2005, 18.2.1, table 18-1. */
TEST(Wave, ShortValuesAreFilledOnTheLeft)
{
    assert_reads(
        vcd("a.vcd", BUS(4, "!", "n"), "#0\nb10 !\n#1\nbX10 !\n#2\nbZX0 !\n#3\nb0X10 !\n#4\n1!"),
        "n; 0 s 0010; 1 ns xx10; 2 ns zzx0; 3 ns 0x10; 4 ns 0001");
}

TEST(Wave, CodesOfAnyLengthStayApart)
{
    assert_reads(
        vcd("a.vcd",
            WIRE("a", "p") WIRE("aa", "q") WIRE("aaa", "r") WIRE("aaaa", "s") WIRE("aaaaaaaaa", "t")
                WIRE("\xe1", "u") WIRE("\xe1\xe1", "v"),
            "#0\n1a\n0aa\n1aaa\n0aaaa\n1aaaaaaaaa\n0\xe1\n1\xe1\xe1\n#18446744073709551615"),
        "p q r s t u v; 0 s 1 0 1 0 1 0 1; 18446744073.709551615 s 1 0 1 0 1 0 1");
}

TEST(Wave, TimesOfEveryLengthAreExact)
{
    assert_reads(vcd("a.vcd", WIRE("!", "p"),
                     "#0\n0!\n#1234567\n#12345678\n#123456789\n#1234567890123456\n#"
                     "12345678901234567\n#9999999999999999999\n1!\n\n"),
                 "p; 0 s 0; 1.234567 ms 0; 12.345678 ms 0; 123.456789 ms 0; 1234567.890123456 s 0; "
                 "12345678.901234567 s 0; 9999999999.999999999 s 1");
}

TEST(Wave, StringsTakeTheEscapesOfC)
{
    assert_reads(vcd("a.vcd", "$var string 0 ! s $end\n",
                     "#0\ns\\1011\\x4a1\\t\\\\\\\"\\q !\n#1\ns\\x\\61\\ !"),
                 "s; 0 s A1J1\t\\\"q; 1 ns x1");
}

TEST(Wave, AFileAsWindowsSavesItReadsTheSame)
{
    const char text[] = "$var wire 2 ! n $end\r\n$enddefinitions $end\r\n#0\r\nb1 !\r\n#5\r\nb10 !";
    char wide[2 * sizeof text] = "\xff\xfe";
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i] = text[i];
    assert_reads(scratch_file("a.vcd", text), "n; 0 s 01; 5 ns 10");
    assert_reads(scratch_bytes("b.vcd", wide, sizeof wide), "n; 0 s 01; 5 ns 10");
}

TEST(Wave, AMalformedVcdIsRefusedWithItsLineAndCause)
{
    static const char *const cases[][2] = {
        {"#5\nb1 !\n#4", ":6: time runs backwards: #4 comes after #5"},
        {"#0\r\nb1 !\r\n1?", ":6: the identifier code '?' is not declared"},
        {"#0\nb1 !\n#1\nb10", ":7: the file is cut short"},
        {"#0\nb102 !", ":5: '102' is not a value"},
        {"#0\nb111 !", ":5: a value of 3 bits is given for a signal of 2"},
        {"#0\nr1.5 !", ":5: a real or a string is given"},
        {"#0\n#1x", ":5: '#1x' is not a time"},
        {"#0\n#18446744073709551616", "does not fit in 64 bits"},
        {"#0\n$dumpvars\nb1 !", "$end is missing"},
        {"#0\nb1 !\n\1", ":6: a control character"},
        {"", "no value follows"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_unreadable(vcd("a.vcd", BUS(2, "!", "n"), cases[i][0]), cases[i][1]);
    assert_unreadable(scratch_file("a.vcd", "$var wire 1 ! p $end\n"),
                      "$enddefinitions is missing");
    assert_unreadable(scratch_file("a.vcd", ""), "empty");
    assert_unreadable(scratch_file("a.txt", "Dear reader,\nhello\n"), ":2: ");
}

TEST(Wave, LimitsHoldExactly)
{
    assert_agree(vcd("a.vcd", BUS(1048576, "!", "n"), "#0 b1 !"), scratch_path("a.vcd"));
    assert_unreadable(vcd("a.vcd", BUS(1048577, "!", "n"), "#0"), "over the limit of 1048576");
    char *const name = format_text(WIRE("!", "%0*d"), (int)WAVE_MAX_NAME + 1, 0);
    assert_unreadable(vcd("a.vcd", name, "#0"), "longer than the limit of 16384");
    free(name);
}

TEST(Wave, ReadsTheCsvOfSigrokAndSaleae)
{
    assert_reads("verif/fuzz/csv/sigrok.csv",
                 "SCL SDA; 0 s 1 1; 250 ns 1 0; 500 ns 0 0; 750 ns 0 0");
    assert_reads("verif/fuzz/csv/saleae.csv",
                 "Channel 0 Channel 1; 0 s 1 1; 3.5 us 1 0; 1.501 ms 0 0");
    assert_reads("verif/fuzz/csv/saleae-dates.csv", "SCL; 0 s 1; 499.999 ms 0");
    assert_unreadable(scratch_file("a.csv", "Time [s],A\n2,1\n1,0\n"), ":3: time runs backwards");
    assert_unreadable(scratch_file("a.csv", "Time [s],A\n0,3.3\n"), ":2: '3.3' under 'A'");
    assert_unreadable(scratch_file("a.csv", "Time [s],A,B\n0,1,1\n1,1"),
                      ":3: the row has 2 columns");
}

TEST(Wave, ReadsSigroksCsvOnceConvertedOrSavedByASpreadsheet)
{
    static const char *const texts[] = {
        "; Channels (2/8): SCL, SDA\nMETA samplerate: 500000\nTime,SCL,SDA\n0,1,1\n0,1,0\n",
        "sep=;\n\"; Channels (2/8): SCL\"; SDA\n\"; Samplerate: 500 "
        "kHz\";\nlogic;logic\n1;1\n;\n1;0\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_reads(scratch_file("a.csv", texts[i]), "SCL SDA; 0 s 1 1; 2 us 1 0; 4 us 1 0");
    assert_unreadable(scratch_file("a.csv", "A,B\n1,1\n# a note\n#N/A,0\n"),
                      ":4: '#N/A' under 'A'");
}

#define CHANGES 20000 /* so that values cross the ends of the reader's blocks */

static const char *write_counter(const char *name)
{
    struct error error;
    struct wave_writer *const writer = wave_create(scratch_path(name), -9, &error);
    assert_non_null(writer);
    const unsigned count = wave_declare(writer, "top.count", 17);
    const unsigned text = wave_declare_text(writer, "top.inner.text");
    wave_change(writer, 0, text, "a b\\");
    for (unsigned i = 0; i < CHANGES; i++) {
        char bits[18] = "";
        for (unsigned bit = 0; bit < 17; bit++)
            bits[16 - bit] = (char)('0' + (i >> bit & 1));
        wave_change(writer, 3 * i, count, bits);
    }
    assert_true(wave_commit(writer, 3 * CHANGES, &error));
    return scratch_path(name);
}

TEST(Wave, WhatIsWrittenIsReadBack)
{
    const char *const paths[] = {write_counter("a.vcd"), write_counter("a.fst")};
    for (size_t i = 0; i < COUNT(paths); i++) {
        struct error error;
        struct wave *const wave = wave_open(paths[i], 0, &error);
        assert_non_null(wave);
        assert_string_equal(wave->signals[1].name, "top.inner.text");
        for (unsigned count = 0; count < CHANGES; count++) {
            assert_true(wave_advance(wave, &error));
            assert_int_equal(wave->time / WAVE_PS, 3000 * count);
            assert_int_equal(strtoul(wave_value(wave, 0), NULL, 2), count);
        }
        assert_string_equal(wave_value(wave, 1), "a b\\");
        wave_close(wave);
    }
}

static void assert_every_cut_refused(const char *path, size_t cuts)
{
    const size_t size = size_of(path);
    for (size_t i = 1; i <= cuts; i++) {
        const char *const cut = scratch_bytes("cut", file_text(path), size * i / cuts - 1);
        assert_refused(cut, cut, path);
    }
}

/* `fraction` is how far into the file. */
static const char *damage(const char *path, double fraction)
{
    const size_t size = size_of(path);
    char *const bytes = memcpy(allocate(size, 1), file_text(path), size);
    memset(bytes + (size_t)(fraction * (double)size), 0xa5, 4);
    const char *const damaged = scratch_bytes("damaged", bytes, size);
    free(bytes);
    return damaged;
}

TEST(Wave, ACutOrDamagedFstIsRefused)
{
    const char *const path = write_counter("a.fst");
    assert_every_cut_refused(path, 12);
    assert_refused("the FST is damaged", damage(path, 1 - 40.0 / (double)size_of(path)), path);
}

TEST(Wave, ACutOrDamagedGzipIsRefused)
{
    assert_status(RUN("gzip", write_counter("a.vcd")), 0);
    const char *const path = scratch_path("a.vcd.gz");
    assert_every_cut_refused(path, 4);
    assert_refused("damaged", damage(path, 0.5), path);
}

TEST(Wave, ReadsASigrokSessionUnlessItIsCutOrDamaged)
{
    NEEDS_SIGROK();
    const char *const source = write_counter("a.vcd"), *const path = scratch_path("a.sr");
    /* Any bytes will do as samples: "$v" is 0x24, 0x76. */
    assert_int_equal(truncate(source, 30000), 0);
    assert_status(RUN("sigrok-cli", "-I", "binary:numchannels=3:samplerate=2000000", "-i", source,
                      "-o", path),
                  0);
    char *const text = transcribe(path);
    assert_contains(text, "0 1 2; 0 s 0 0 1; 500 ns 0 1 1; ");
    assert_lacks(text, "refused");
    free(text);
    assert_every_cut_refused(path, 3);
    for (unsigned tenths = 3; tenths < 8; tenths++)
        assert_refused("damaged or cut short: see 'unzip -t'", damage(path, tenths / 10.0), path);
}
