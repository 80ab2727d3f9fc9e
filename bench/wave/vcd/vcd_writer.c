#include "wave/vcd/vcd_writer.h"

#include "base/memory.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#define FINEST_TIMESCALE (-15)
#define CODE_DIGITS      ('~' - '!' + 1)

struct vcd_writer {
    FILE *out;
    unsigned count;
    bool declared; /* all signals are */
};

static void *begin(FILE *out, int timescale)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    const int steps = timescale - FINEST_TIMESCALE;
    fprintf(out, "$version dimsim $end\n$timescale %.*s%s $end\n", steps % 3 + 1, "100",
            units[steps / 3]);
    struct vcd_writer *const writer = allocate(1, sizeof *writer);
    writer->out = out;
    return writer;
}

static void enter_scope(void *state, const char *name)
{
    const struct vcd_writer *const writer = state;
    fprintf(writer->out, "$scope module %s $end\n", name);
}

static void leave_scope(void *state)
{
    const struct vcd_writer *const writer = state;
    fputs("$upscope $end\n", writer->out);
}

static void put_code(FILE *out, unsigned signal)
{
    do
        putc_unlocked((int)('!' + signal % CODE_DIGITS), out);
    while (signal /= CODE_DIGITS);
}

static void declare(void *state, const char *name, unsigned width)
{
    struct vcd_writer *const writer = state;
    fprintf(writer->out, "$var %s %u ", width == WAVE_TEXT ? "string" : "wire", width);
    put_code(writer->out, writer->count++);
    fprintf(writer->out, " %s $end\n", name);
}

static void put_time(void *state, uint64_t time)
{
    struct vcd_writer *const writer = state;
    if (!writer->declared)
        fputs("$enddefinitions $end\n", writer->out);
    writer->declared = true;
    fprintf(writer->out, "#%" PRIu64 "\n", time);
}

static void put_value(void *state, unsigned signal, unsigned width, const char *value)
{
    FILE *const out = ((const struct vcd_writer *)state)->out;
    if (width != 1)
        putc_unlocked(width == WAVE_TEXT ? 's' : 'b', out);
    for (const unsigned char *c = (const unsigned char *)value; *c; c++) {
        if (isgraph(*c) && *c != '\\')
            putc_unlocked(*c, out);
        else
            fprintf(out, "\\%03o", *c);
    }
    if (width != 1)
        putc_unlocked(' ', out);
    put_code(out, signal);
    putc_unlocked('\n', out);
}

const struct wave_format vcd_format = {begin,    enter_scope, leave_scope, declare,
                                       put_time, put_value,   NULL,        free};
