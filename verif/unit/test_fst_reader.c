/* FSTs that are spelt out here byte by byte, for what no writer at hand makes, and vcd2fst's. */
#include "test_wave.h"

#include <string.h>

struct bytes {
    const char *at;
    size_t size;
};

#define BYTES(text) ((struct bytes){text, sizeof(text) - 1})

/* Entries of the hierarchy. Lengths and aliases are one byte. */
#define VARIABLE(type, name, length) type "\0" name "\0" length "\0"
#define BITS(name, length)           VARIABLE("\20", name, length)
#define ENTER(type, name)            "\376" type name "\0\0"
#define LEAVE                        "\377"

/* Every part is under 128 bytes, so that a varint is one byte. */
struct block {
    uint8_t type, start, frame_tracks;
    struct bytes frame, chains, index, times;
    char packer;
};

/* In nanoseconds. */
struct design {
    struct bytes hierarchy;
    struct block blocks[2];
    uint8_t end;
    int8_t zero;
    bool big_endian, packed_twice;
};

static void put(FILE *out, struct bytes bytes)
{
    if (bytes.size)
        fwrite(bytes.at, 1, bytes.size, out);
}

static void put_number(FILE *out, uint64_t number)
{
    for (int shift = 56; shift >= 0; shift -= 8)
        putc((int)(number >> shift & 0xff), out);
}

static void put_header(FILE *out, const struct design *design)
{
    static const char zeros[248];
    putc(0, out);
    put_number(out, 329);
    put_number(out, design->blocks[0].start);
    put_number(out, design->end);
    put_number(out, design->big_endian ? 0x4005bf0a8b145769 : 0x6957148b0abf0540);
    put(out, (struct bytes){zeros, 40});
    putc(256 - 9, out);
    put(out, (struct bytes){zeros, sizeof zeros});
    put_number(out, (uint64_t)(int64_t)design->zero);
}

static void put_block(FILE *out, const struct block *block)
{
    putc(block->type, out);
    put_number(out, 8 * 8 + 5 + block->frame.size + block->chains.size + block->index.size +
                        block->times.size);
    put_number(out, block->start);
    put_number(out, 0);
    put_number(out, 0);
    fprintf(out, "%c%c%c", (int)block->frame.size, (int)block->frame.size, block->frame_tracks);
    put(out, block->frame);
    fprintf(out, "%c%c", block->frame_tracks, block->packer ? block->packer : 'Z');
    put(out, block->chains);
    put(out, block->index);
    put_number(out, block->index.size);
    put(out, block->times);
    for (int i = 0; i < 3; i++)
        put_number(out, block->times.size);
}

/* The head of an LZ4 block that is one run of plain bytes: a token, and from 15 on one byte more.
 */
static size_t lz4_size(size_t size)
{
    return size + 1 + (size >= 15);
}

static void put_lz4_head(FILE *out, size_t size)
{
    putc(size < 15 ? (int)size << 4 : 0xf0, out);
    if (size >= 15)
        putc((int)size - 15, out);
}

static void put_hierarchy(FILE *out, const struct design *design)
{
    const size_t size = design->hierarchy.size, once = lz4_size(size);
    putc(design->packed_twice ? 7 : 6, out);
    put_number(out, 16 + (design->packed_twice ? 1 + lz4_size(once) : once));
    put_number(out, size);
    if (design->packed_twice) {
        putc((int)once, out);
        put_lz4_head(out, once);
    }
    put_lz4_head(out, size);
    put(out, design->hierarchy);
}

static const char *fst(const struct design *design)
{
    char *bytes;
    size_t size;
    FILE *const out = text_stream(&bytes, &size);
    put_header(out, design);
    for (size_t i = 0; i < COUNT(design->blocks) && design->blocks[i].type; i++)
        put_block(out, &design->blocks[i]);
    put_hierarchy(out, design);
    fclose(out);
    const char *const path = scratch_bytes("a.fst", bytes, size);
    free(bytes);
    return path;
}

#define FST(...) fst(&(struct design){.hierarchy = __VA_ARGS__})

/* Chains of one bit: the byte for "not packed", then changes of steps << 2 | level << 1. */
#define RISES "\0\0\6"
#define FALLS "\0\2\4"

TEST(Fst, ReadsEveryKindOfBlock)
{
    const struct block blocks[] = {
        {.type = 1, .chains = BYTES(RISES FALLS FALLS FALLS), .index = BYTES("\3\2\7\7\7")},
        {.type = 5, .chains = BYTES(RISES FALLS), .index = BYTES("\3\2\7\0\3\0\4")},
        {.type = 8, .chains = BYTES(RISES FALLS), .index = BYTES("\3\2\7\173\1")},
    };
    for (size_t i = 0; i < COUNT(blocks); i++) {
        struct block block = blocks[i];
        block.times = BYTES("\0\5");
        assert_reads(FST(BYTES(BITS("a", "\1") BITS("idle", "\1") BITS("b", "\1") BITS("c", "\1")
                                   BITS("d", "\1")),
                         {block}, .packed_twice = i == 1),
                     "a idle b c d; 0 s 0 x 1 1 1; 5 ns 1 x 0 0 0");
    }
}

TEST(Fst, OnlyTheFirstFrameCountsAndBlocksJoinWithinAnInstant)
{
    assert_reads(FST(BYTES(BITS("a", "\1") BITS("n", "\2")),
                     {{.type = 8, 2, 2, BYTES("1Z0"), BYTES("\0\0"), BYTES("\3\2"), BYTES("\4")},
                      {.type = 8,
                       4,
                       2,
                       BYTES("xxx"),
                       BYTES("\0\0\200\2\100"),
                       BYTES("\2\3"),
                       BYTES("\4\3")}},
                     .end = 20, .zero = -3),
                 "a n; -1 ns 1 z0; 1 ns 0 10; 4 ns 0 01; 17 ns 0 01");
}

TEST(Fst, RealsAreReadInEitherOrderOfBytes)
{
    const struct bytes chains[] = {BYTES("\0\1\0\0\0\0\0\0\370\77"),
                                   BYTES("\0\1\77\370\0\0\0\0\0\0")};
    for (size_t i = 0; i < COUNT(chains); i++)
        assert_reads(FST(BYTES(VARIABLE("\3", "r", "\10")),
                         {{.type = 8, .chains = chains[i], BYTES("\3"), BYTES("\0")}},
                         .big_endian = i),
                     "r; 0 s 1.5");
}

TEST(Fst, NamesAreThoseOfAVcd)
{
    assert_reads(
        FST(BYTES(ENTER("\0", "\\top") "\374\0\7an attribute\0\200\1" ENTER("\26", "m")
                      ENTER("\26", "[1]") BITS("m[1][2] [1:0]", "\2") LEAVE ENTER("\6", "[3]")
                          BITS("f [4]", "\1") LEAVE LEAVE "\375"
                                                          "\20\0same\0\2\1" LEAVE),
            {{.type = 8, .index = BYTES("\4"), BYTES("\0")}}),
        "top.m[1][2] top.m[3].f[4] top.same; 0 s xx x xx");
}

static const char *one_bit(char packer, struct bytes chains, struct bytes index)
{
    return FST(BYTES(BITS("a", "\1")),
               {{.type = 8, .chains = chains, index, BYTES("\0\1\1\1\1\1"), packer}});
}

/* Each gives 6 bytes: 0, 6 and 4 as they are, then a match that overlaps itself. */
TEST(Fst, UnpacksMatchesAndRefusesThoseThatReachOutside)
{
    const char *const wanted = "a; 0 s 0; 1 ns 1; 2 ns 0; 3 ns 1; 4 ns 0; 5 ns 1";
    assert_reads(one_bit('F', BYTES("\6\2\0\6\4\40\1"), BYTES("\3")), wanted);
    assert_reads(one_bit('F', BYTES("\6\42\0\6\4\40\1"), BYTES("\3")), wanted);
    assert_reads(one_bit('4', BYTES("\6\40\0\6\1\0"), BYTES("\3")),
                 "a; 0 s 0; 1 ns 1; 2 ns 1; 3 ns 1; 4 ns 1; 5 ns 1");
    const struct bytes bad[] = {BYTES("\6\40\0\6\3\0"), BYTES("\6\40\0\6\0\0"),
                                BYTES("\5\40\0\6\1\0"), BYTES("\7\40\0\6\1\0")};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_unreadable(one_bit('4', bad[i], BYTES("\3")), "the changes of a cannot be unpacked");
    assert_unreadable(one_bit('F', BYTES("\6\2\0\6\4\40\3"), BYTES("\3")), "cannot be unpacked");
}

TEST(Fst, DamageIsRefusedWithItsCause)
{
    const struct bytes a = BYTES(BITS("a", "\1"));
    const struct block idle = {.type = 8, .index = BYTES("\2"), BYTES("\5")};
    assert_unreadable(one_bit('Z', BYTES("\0\0\4\24"), BYTES("\3")),
                      "after 1 ns: the changes of a go on after the last time");
    assert_unreadable(one_bit('Z', BYTES("\0\17"), BYTES("\3")), "'?' is not a value");
    assert_unreadable(one_bit('Z', BYTES(RISES), BYTES("\11")),
                      "the index of a block is not valid");
    assert_unreadable(one_bit('Z', BYTES(RISES), BYTES("\3\3")),
                      "the index of a block is not valid");
    assert_unreadable(one_bit('Z', BYTES(RISES), BYTES("\177")),
                      "the index of a block is not valid");
    assert_unreadable(FST(a, {idle, {.type = 8, .times = BYTES("\4")}}),
                      "after 5 ns: time runs backwards");
    assert_unreadable(FST(a, {idle, {.type = 9}}), "a block is of the unknown type 9");
    assert_unreadable(FST(a), "no value follows");
    assert_unreadable(FST(a, {{.type = 8, .frame_tracks = 2}}), "do not fit");
    assert_unreadable(FST(a, {{.type = 8, .frame_tracks = 1}}),
                      "the first values cannot be unpacked");
    assert_unreadable(FST(BYTES("\20\0a\0\1\1"), {idle}), "one that is not declared");
    assert_unreadable(FST(BYTES("\20\0a"), {idle}), "the declarations cannot be unpacked");
    assert_unreadable(FST(BYTES(BITS("a", "\201\200\100")), {idle}), "over the limit of 1048576");
}

TEST(Fst, SignalsThatAreNotComparedStayPacked)
{
    const char *const path =
        FST(BYTES(BITS("clk", "\1") BITS("a", "\1") BITS("bad", "\1")),
            {{.type = 8, .chains = BYTES(RISES FALLS "\11junk"), BYTES("\3\7\7"), BYTES("\0\5")}});
    assert_refused("the changes of bad cannot be unpacked", path, path);
    assert_agree("--ignore", "bad", path, path);
    assert_says(0, out, "at 1 clock edge", "--only", "a", "--clock", "clk", path, path);
}

static const char *const packers[] = {"--fourpack", "--fastpack", "--zlibpack", "--compress"};

static const char *convert(const char *packer, const char *path)
{
    assert_status(RUN("vcd2fst", packer, path, scratch_path("a.fst")), 0);
    return scratch_path("a.fst");
}

TEST(Fst, ReadsEveryKindOfSignal)
{
    const char *const path =
        vcd("a.vcd",
            "$timezero 100 $end\n" WIRE("!", "p")
                BUS(9, "\"",
                    "n") "$var real 64 # r $end\n$var string 0 $ s $end\n$var event 1 % e $end\n"
                         "$var port 2 & io $end\n",
            "#1\nh!\nbUXZWLH-01 \"\nsa\\040b $\n1%\npDU 60 06 "
            "&\n#2\n$dumpoff\n$end\n#3\n$dumpon\n-!\nb100000001 \"\nr-0.25 #\n1%\npZ? 00 66 "
            "&\n$end\n#4");
    for (size_t i = 0; i < COUNT(packers); i++)
        assert_reads(convert(packers[i], path),
                     "p n r s e io; 101 ns h uxzwlh-01 x a b 1 01; 102 ns h uxzwlh-01 x a b 1 01; "
                     "103 ns - 100000001 -0.25 a b 2 zx; 104 ns - 100000001 -0.25 a b 2 zx");
}

/* The bus repeats itself after 30 kB, so that matches reach far back, and across the reader's
 * pieces. */
TEST(Fst, LongChainsEqualTheirVcd)
{
    char *changes;
    size_t size;
    FILE *const out = text_stream(&changes, &size);
    for (unsigned i = 0; i < 140000; i++) {
        fprintf(out, "#%u\n%u!\n%u\"\nb", 3 * i, i & 1, i & 1);
        const uint64_t bits = (uint64_t)(i % 10000) * (i % 10000) * 0x9e3779b97f4a7c15;
        for (int bit = 48; bit < 64; bit++)
            putc(bits >> bit & 1 ? '1' : '0', out);
        fputs(i % 5000 ? " #\n" : i % 10000 ? " #\n1$\n" : " #\n0$\n", out);
    }
    fclose(out);
    const char *const path = vcd(
        "a.vcd", WIRE("!", "clk") WIRE("\"", "twin") BUS(16, "#", "n") WIRE("$", "rare"), changes);
    free(changes);
    for (size_t i = 0; i < COUNT(packers); i++)
        assert_agree(convert(packers[i], path), path);
}

TEST(Fst, EveryCutIsRefused)
{
    const char *const source = vcd("a.vcd", WIRE("!", "p"), "#0\n0!\n#1\n1!");
    for (size_t i = 0; i < COUNT(packers); i++) {
        const char *const path = convert(packers[i], source), *const bytes = file_text(path);
        for (size_t size = size_of(path) - 1; size >= 9; size -= 7)
            assert_unreadable(scratch_bytes("cut", bytes, size), "damaged or cut short");
    }
}
