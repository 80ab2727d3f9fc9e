#include "wave/wave_writer.h"

#include "base/memory.h"
#include "base/output.h"
#include "wave/fst/fst_writer.h"
#include "wave/vcd/vcd_writer.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct variable {
    unsigned width;
    char *value, *written; /* `written` is NULL at first */
    bool waiting;
};

struct wave_writer {
    struct output output;
    const struct wave_format *format;
    void *state; /* the format's */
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

struct wave_writer *wave_create(const char *path, int timescale, struct error *error)
{
    const bool fst = has_extension(path, ".fst");
    if (!fst && !has_extension(path, ".vcd")) {
        error_set(error, "%s: the name of a wave file must end in .vcd or .fst", path);
        return NULL;
    }
    struct wave_writer *const writer = allocate(1, sizeof *writer);
    writer->scope = format_text("%s", "");
    const bool opened = output_open(&writer->output, path, error) &&
                        (!fst || writer->output.aside ||
                         FAIL(error, "%s: an FST can only be written to a plain file", path));
    if (!opened) {
        wave_discard(writer);
        return NULL;
    }
    writer->format = fst ? &fst_format : &vcd_format;
    writer->state = writer->format->begin(writer->output.file, timescale);
    return writer;
}

/* Leaves and enters scopes until those of `name` are open, and returns the rest of it. */
static const char *enter_scopes(struct wave_writer *writer, const char *name)
{
    const char *rest = name;
    for (size_t i = 0; name[i] && name[i] == writer->scope[i]; i++)
        if (name[i] == '.' && name[i + 1])
            rest = name + i + 1;
    for (const char *dot = writer->scope + (rest - name); (dot = strchr(dot, '.')); dot++)
        writer->format->leave_scope(writer->state);
    for (const char *dot; (dot = strchr(rest, '.')) && dot[1]; rest = dot + 1) {
        char *const scope = format_text("%.*s", (int)(dot - rest), rest);
        writer->format->enter_scope(writer->state, scope);
        free(scope);
    }
    free(writer->scope);
    writer->scope = format_text("%.*s", (int)(rest - name), name);
    return rest;
}

unsigned wave_declare(struct wave_writer *writer, const char *name, unsigned width)
{
    const char *const leaf = enter_scopes(writer, name);
    char *const reference =
        width > 1 ? format_text("%s [%u:0]", leaf, width - 1) : format_text("%s", leaf);
    writer->format->declare(writer->state, reference, width);
    free(reference);
    writer->variables =
        reserve(writer->variables, &writer->capacity, writer->count + 1, sizeof *writer->variables);
    writer->variables[writer->count] =
        (struct variable){.width = width, .value = allocate(width + 1, 1)};
    return (unsigned)writer->count++;
}

unsigned wave_declare_text(struct wave_writer *writer, const char *name)
{
    return wave_declare(writer, name, WAVE_TEXT);
}

static void put_time(struct wave_writer *writer, uint64_t time)
{
    if (writer->stamped && time <= writer->stamped_time)
        return;
    if (!writer->stamped)
        enter_scopes(writer, "");
    writer->format->put_time(writer->state, time);
    writer->stamped = true;
    writer->stamped_time = time;
}

static void store(char **to, const char *value, unsigned width)
{
    if (*to && width != WAVE_TEXT) {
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
        writer->format->put_value(writer->state, writer->waiting[i], variable->width,
                                  variable->value);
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

bool wave_commit(struct wave_writer *writer, uint64_t end_time, struct error *error)
{
    put_waiting(writer);
    put_time(writer, end_time);
    if (writer->format->end)
        writer->format->end(writer->state);
    const bool done = output_commit(&writer->output, error);
    wave_discard(writer);
    return done;
}

void wave_discard(struct wave_writer *writer)
{
    if (!writer)
        return;
    if (writer->state)
        writer->format->close(writer->state);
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
