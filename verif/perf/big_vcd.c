/*
 * Usage: big-vcd MEGABYTES a|b. Prints the VCD of a made-up design: a clock, and at each rise about
 * one in twenty of its other signals changing. The two styles hold the same values, under other
 * identifier codes and in another timescale.
 */
#include "test/random/rng.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define SIGNALS     2000
#define PER_SCOPE   50
#define MEAN_GAP    20
#define CODE_DIGITS ('~' - '!' + 1)

static const unsigned widths[] = {1, 1, 1, 1, 1, 1, 1, 4, 8, 8, 16, 32, 32};

struct dump {
    bool other_style;
    uint64_t values[SIGNALS];
};

static unsigned width_of(unsigned signal)
{
    return widths[signal % COUNT(widths)];
}

static char *put_code(const struct dump *dump, char *to, unsigned signal)
{
    unsigned code = dump->other_style ? SIGNALS - 1 - signal : signal;
    do
        *to++ = (char)('!' + code % CODE_DIGITS);
    while (code /= CODE_DIGITS);
    return to;
}

static void declare(const struct dump *dump)
{
    printf("$timescale %s $end\n$scope module top $end\n", dump->other_style ? "100ps" : "1ns");
    for (unsigned i = 0; i < SIGNALS; i++) {
        char code[8] = "";
        put_code(dump, code, i);
        if (i % PER_SCOPE == 0)
            printf("%s$scope module unit%u $end\n", i ? "$upscope $end\n" : "", i / PER_SCOPE);
        printf("$var wire %u %s signal%u $end\n", width_of(i), code, i);
    }
    puts("$upscope $end\n$upscope $end\n$enddefinitions $end");
}

/* Returns the bytes written. Like Icarus, it leaves out leading zeros. */
static size_t change(struct dump *dump, unsigned signal, uint64_t flips)
{
    const unsigned width = width_of(signal);
    const uint64_t value = dump->values[signal] ^= (flips | 1) & ((UINT64_C(1) << width) - 1);
    char line[48], *to = line;
    if (width > 1)
        *to++ = 'b';
    for (int bit = 63 - __builtin_clzll(value | 1); bit >= 0; bit--)
        *to++ = (char)('0' + (value >> bit & 1));
    if (width > 1)
        *to++ = ' ';
    const size_t size = (size_t)(to - line);
    to = put_code(dump, to, signal);
    *to++ = '\n';
    fwrite_unlocked(line, 1, (size_t)(to - line), stdout);
    return size + sizeof "!!"; /* the same in both styles, so that they end together */
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_BAD_INPUT;
    static struct dump dump;
    struct rng rng = {1};
    dump.other_style = *argv[2] == 'b';
    declare(&dump);
    const uint64_t wanted = strtoull(argv[1], NULL, 10) * 1000000;
    for (uint64_t size = 0, edge = 0; size < wanted; edge++) {
        printf("#%" PRIu64 "\n", edge * (dump.other_style ? 50 : 5));
        size += change(&dump, 0, 1);
        for (uint64_t i = 1; edge % 2 == 0 && i < SIGNALS;) {
            size += change(&dump, (unsigned)i, rng_next(&rng));
            i += edge ? between(&rng, 1, 2 * MEAN_GAP - 1) : 1;
        }
    }
    return fflush(stdout) ? EXIT_BAD_INPUT : EXIT_AGREED;
}
