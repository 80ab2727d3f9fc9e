/*
 * Usage: big-vcd MEGABYTES busy|clock a|b. Prints the VCD of a made-up design: a clock, and at each
 * rise about 100 of its 2,000 signals changing, or one at every fourth rise. The styles a and b
 * hold the same values, under other identifier codes and in another timescale.
 */
#include "test/random/rng.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define SIGNALS     2000
#define PER_SCOPE   50
#define BUSY_GAP    20 /* signals from one that changes to the next, on average */
#define CLOCK_GAP   (4 * SIGNALS)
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
    fwrite(line, 1, (size_t)(to - line), stdout);
    return size + sizeof "!!"; /* the same in both styles, so that they end together */
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return EXIT_BAD_INPUT;
    static struct dump dump;
    struct rng rng = {1};
    dump.other_style = *argv[3] == 'b';
    const uint64_t gap = *argv[2] == 'b' ? BUSY_GAP : CLOCK_GAP;
    declare(&dump);
    const uint64_t wanted = strtoull(argv[1], NULL, 10) * 1000000;
    for (uint64_t size = 0, edge = 0, next = 1; size < wanted; edge++) {
        printf("#%" PRIu64 "\n", edge * (dump.other_style ? 50 : 5));
        size += (size_t)snprintf(NULL, 0, "#%" PRIu64 "\n", edge * 5) + change(&dump, 0, 1);
        if (edge % 2)
            continue;
        for (; next < SIGNALS; next += edge ? between(&rng, 1, 2 * gap - 1) : 1)
            size += change(&dump, (unsigned)next, rng_next(&rng));
        next -= SIGNALS - 1;
    }
    return fflush(stdout) ? EXIT_BAD_INPUT : EXIT_AGREED;
}
