#include "wave/wave_writer.h"

#include "base/memory.h"
#include "base/output.h"

#include <ctype.h>
#include <fstapi.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define FINEST_TIMESCALE (-15)
#define CODE_DIGITS      ('~' - '!' + 1)
#define TEXT             0 /* as a width */

struct variable {
    unsigned width;
    char *value, *written; /* `written` is NULL at first */
    bool waiting;
};

struct wave_writer {
    struct output output;
    void *fst;   /* NULL for a VCD */
    char *scope; /* the open scopes, each with its dot */
    struct variable *variables;
    unsigned *waiting; /* those set at `time`, which are written once it has passed */
    size_t count, capacity, waiting_count;
    uint64_t time, stamped_time;
    bool stamped;
};

static bool has_extension(const char *path, const char *extension)
{
    const char *const dot = strrchr(path, '.');
    return dot && !strcasecmp(dot, extension);
}

static bool begin_fst(struct wave_writer *writer, int timescale, struct error *error)
{
    if (!writer->output.aside)
        return FAIL(error, "%s: an FST can only be written to a plain file", writer->output.path);
    writer->fst = fstWriterCreate(writer->output.aside, true);
    if (!writer->fst)
        return FAIL(error, "%s: cannot create the file or its temporaries", writer->output.path);
    /* The library keeps this one open, so it needs no name for an interrupt to leave behind. */
    char *const hierarchy = format_text("%s.hier", writer->output.aside);
    unlink(hierarchy);
    free(hierarchy);
    fstWriterSetPackType(writer->fst, FST_WR_PT_LZ4);
    fstWriterSetVersion(writer->fst, "dimsim");
    fstWriterSetDate(writer->fst, ""); /* so that equal runs give equal files */
    fstWriterSetTimescale(writer->fst, timescale);
    return true;
}

static void begin_vcd(FILE *out, int timescale)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    const int steps = timescale - FINEST_TIMESCALE;
    fprintf(out, "$version dimsim $end\n$timescale %.*s%s $end\n", steps % 3 + 1, "100",
            units[steps / 3]);
}

struct wave_writer *wave_create(const char *path, int timescale, struct error *error)
{
    const bool fst = has_extension(path, ".fst");
    if (!fst && !has_extension(path, ".vcd")) {
        error_set(error, "%s: the name of a wave file must end in .vcd or .fst", path);
        return NULL;
    }
    struct wave_writer *const writer = allocate(1, sizeof *writer);
    writer->scope = format_text("%s", "");
    if (!output_open(&writer->output, path, error) ||
        (fst && !begin_fst(writer, timescale, error))) {
        wave_discard(writer);
        return NULL;
    }
    if (!fst)
        begin_vcd(writer->output.file, timescale);
    return writer;
}

/* Leaves and enters scopes until those of `name` are open, and returns the rest of it. */
static const char *enter_scopes(struct wave_writer *writer, const char *name)
{
    const char *rest = name;
    for (size_t i = 0; name[i] && name[i] == writer->scope[i]; i++)
        if (name[i] == '.' && name[i + 1])
            rest = name + i + 1;
    for (const char *dot = writer->scope + (rest - name); (dot = strchr(dot, '.')); dot++) {
        if (writer->fst)
            fstWriterSetUpscope(writer->fst);
        else
            fputs("$upscope $end\n", writer->output.file);
    }
    for (const char *dot; (dot = strchr(rest, '.')) && dot[1]; rest = dot + 1) {
        char *const scope = format_text("%.*s", (int)(dot - rest), rest);
        if (writer->fst)
            fstWriterSetScope(writer->fst, FST_ST_VCD_MODULE, scope, NULL);
        else
            fprintf(writer->output.file, "$scope module %s $end\n", scope);
        free(scope);
    }
    free(writer->scope);
    writer->scope = format_text("%.*s", (int)(rest - name), name);
    return rest;
}

static void put_code(FILE *out, size_t signal)
{
    do
        putc_unlocked((int)('!' + signal % CODE_DIGITS), out);
    while (signal /= CODE_DIGITS);
}

unsigned wave_declare(struct wave_writer *writer, const char *name, unsigned width)
{
    const char *const leaf = enter_scopes(writer, name);
    char *const reference =
        width > 1 ? format_text("%s [%u:0]", leaf, width - 1) : format_text("%s", leaf);
    if (writer->fst) {
        fstWriterCreateVar(writer->fst, width == TEXT ? FST_VT_GEN_STRING : FST_VT_VCD_WIRE,
                           FST_VD_IMPLICIT, width, reference, 0);
    } else {
        fprintf(writer->output.file, "$var %s %u ", width == TEXT ? "string" : "wire", width);
        put_code(writer->output.file, writer->count);
        fprintf(writer->output.file, " %s $end\n", reference);
    }
    free(reference);
    writer->variables =
        reserve(writer->variables, &writer->capacity, writer->count + 1, sizeof *writer->variables);
    writer->variables[writer->count] =
        (struct variable){.width = width, .value = allocate(width + 1, 1)};
    return (unsigned)writer->count++;
}

unsigned wave_declare_text(struct wave_writer *writer, const char *name)
{
    return wave_declare(writer, name, TEXT);
}

static void put_time(struct wave_writer *writer, uint64_t time)
{
    if (writer->stamped && time <= writer->stamped_time)
        return;
    if (!writer->stamped) {
        enter_scopes(writer, "");
        if (!writer->fst)
            fputs("$enddefinitions $end\n", writer->output.file);
    }
    if (writer->fst)
        fstWriterEmitTimeChange(writer->fst, time);
    else
        fprintf(writer->output.file, "#%" PRIu64 "\n", time);
    writer->stamped = true;
    writer->stamped_time = time;
}

static void put_vcd_value(FILE *out, const struct variable *variable, unsigned signal)
{
    if (variable->width != 1)
        putc_unlocked(variable->width == TEXT ? 's' : 'b', out);
    for (const unsigned char *c = (const unsigned char *)variable->value; *c; c++) {
        if (isgraph(*c) && *c != '\\')
            putc_unlocked(*c, out);
        else
            fprintf(out, "\\%03o", *c);
    }
    if (variable->width != 1)
        putc_unlocked(' ', out);
    put_code(out, signal);
    putc_unlocked('\n', out);
}

static void put_value(struct wave_writer *writer, unsigned signal)
{
    const struct variable *const variable = &writer->variables[signal];
    if (!writer->fst)
        put_vcd_value(writer->output.file, variable, signal);
    else if (variable->width == TEXT)
        fstWriterEmitVariableLengthValueChange(writer->fst, signal + 1, variable->value,
                                               (uint32_t)strlen(variable->value));
    else
        fstWriterEmitValueChange(writer->fst, signal + 1, variable->value);
}

static void store(char **to, const char *value, unsigned width)
{
    if (*to && width != TEXT) {
        memcpy(*to, value, width);
        return;
    }
    free(*to);
    *to = format_text("%s", value);
}

static void put_waiting(struct wave_writer *writer)
{
    for (size_t i = 0; i < writer->waiting_count; i++) {
        struct variable *const variable = &writer->variables[writer->waiting[i]];
        variable->waiting = false;
        if (variable->written && !strcmp(variable->value, variable->written))
            continue;
        store(&variable->written, variable->value, variable->width);
        put_time(writer, writer->time);
        put_value(writer, writer->waiting[i]);
    }
    writer->waiting_count = 0;
}

void wave_change(struct wave_writer *writer, uint64_t time, unsigned signal, const char *bits)
{
    if (!writer->waiting)
        writer->waiting = allocate(writer->count, sizeof *writer->waiting);
    if (time > writer->time) {
        put_waiting(writer);
        writer->time = time;
    }
    struct variable *const variable = &writer->variables[signal];
    store(&variable->value, bits, variable->width);
    if (!variable->waiting)
        writer->waiting[writer->waiting_count++] = signal;
    variable->waiting = true;
}

/* The library reports no write error, so the proof of a whole file is that it opens. */
static bool finish_fst(struct wave_writer *writer, struct error *error)
{
    fstWriterClose(writer->fst);
    writer->fst = NULL;
    void *const reader = fstReaderOpen(writer->output.aside);
    if (!reader)
        return FAIL(error, "%s: could not be written whole: is the disk full?",
                    writer->output.path);
    fstReaderClose(reader);
    return true;
}

bool wave_commit(struct wave_writer *writer, uint64_t end_time, struct error *error)
{
    put_waiting(writer);
    put_time(writer, end_time);
    const bool done =
        (!writer->fst || finish_fst(writer, error)) && output_commit(&writer->output, error);
    wave_discard(writer);
    return done;
}

void wave_discard(struct wave_writer *writer)
{
    if (!writer)
        return;
    if (writer->fst)
        fstWriterClose(writer->fst);
    output_discard(&writer->output);
    for (size_t i = 0; i < writer->count; i++) {
        free(writer->variables[i].value);
        free(writer->variables[i].written);
    }
    free(writer->variables);
    free(writer->waiting);
    free(writer->scope);
    free(writer);
}
