#include "flows/conform/design/verilate.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/output.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>

/* Warnings are off so that an error is the first thing that Verilator says. */
#define VERILATE                                                                                   \
    "--cc -O3 --x-assign fast --x-initial fast --no-timing --timescale 1ns/1ps "                   \
    "--no-skip-identical --quiet-exit -Wno-fatal -Wno-lint -Wno-style -Wno-ASSIGNDLY "             \
    "-Wno-STMTDLY -Wno-TIMESCALEMOD -Wno-UNOPTFLAT -Wno-MULTIDRIVEN --prefix " MODEL_CLASS

#define NO_SUCH_PARAMETER "not found in the design: CLK_HZ"
/* Verilator ends a file's name at a space, so it is given a no-break space in its place. */
#define NAME_SPACE "\xc2\xa0"

static void restore_spaces(char *text)
{
    while ((text = strstr(text, NAME_SPACE))) {
        const char *const rest = text + strlen(NAME_SPACE);
        *text++ = ' ';
        memmove(text, rest, strlen(rest) + 1);
    }
}

/* Verilator reads neither UTF-16 nor lines that end in CR alone. Messages still name `path`. */
static bool copy_as_plain_text(const char *path, const char *copy, struct error *error)
{
    struct input *const input = input_open(path, error);
    if (!input)
        return false;
    struct output output;
    bool copied = output_open(&output, copy, error);
    if (copied) {
        fputs("`line 1 \"", output.file);
        for (const char *c = path; *c; c++)
            if (*c == ' ')
                fputs(NAME_SPACE, output.file);
            else
                fputc(strchr("\"\\\n", *c) ? '?' : *c, output.file);
        fputs("\" 0\n", output.file);
        for (char *line; (copied = input_line(input, &line, error)) && line;)
            fprintf(output.file, "%s\n", line);
        copied = copied && output_commit(&output, error);
        output_discard(&output);
    }
    input_close(input);
    return copied;
}

/* Each file's own folder is searched too, after those that the user named. */
static bool add_sources(struct text_list *sources, const struct design *design, const char *folder,
                        struct error *error)
{
    text_list_append(sources, &design->options);
    for (size_t i = 0; i < design->parameters.count; i++)
        text_list_add(sources, "-G%s", design->parameters.at[i]);
    for (size_t i = 0; i < design->files.count; i++) {
        const char *const file = design->files.at[i];
        const char *const extension = strrchr(file, '.');
        char *const scratch = format_text("%s", file);
        text_list_add(sources, "-I%s", dirname(scratch));
        free(scratch);
        text_list_add(sources, "%s/source%zu%s", folder, i,
                      extension && (!strcmp(extension, ".v") || !strcmp(extension, ".vlt"))
                          ? extension
                          : ".sv");
        if (!copy_as_plain_text(file, sources->at[sources->count - 1], error))
            return false;
    }
    return true;
}

static bool try_verilator(const struct text_list *common, const char *flags, uint32_t clock_hz,
                          struct error *error)
{
    struct text_list command = {0};
    text_list_append(&command, common);
    text_list_split(&command, flags);
    if (clock_hz)
        text_list_add(&command, "-GCLK_HZ=%u", clock_hz);
    char *const said = tool_run(&command, "verilator", error);
    const bool passed = said != NULL;
    if (!passed)
        restore_spaces(error->text);
    free(said);
    return passed;
}

static bool try_any_clock(const struct design *design, const struct text_list *common,
                          const char *flags, struct error *error)
{
    if (try_verilator(common, flags, design->clock_hz, error))
        return true;
    if (!strstr(error->text, NO_SUCH_PARAMETER) || !try_verilator(common, flags, 0, error))
        return false;
    fprintf(stderr, "warning: %s has no parameter CLK_HZ; its clk runs at %g MHz\n", design->top,
            design->clock_hz / 1e6);
    return true;
}

bool verilate(const struct design *design, const char *folder, struct error *error)
{
    struct text_list common = VERILATOR;
    text_list_split(&common, VERILATE " --top-module");
    text_list_add(&common, "%s", design->top);
    text_list_add(&common, "--Mdir");
    text_list_add(&common, "%s", folder);
    char *const header = format_text("%s/" MODEL_CLASS ".h", folder);
    /* A .v file may be SystemVerilog, or may be Verilog with a signal called `bit` or `byte`. */
    struct error second;
    const bool done = add_sources(&common, design, folder, error) &&
                      (try_any_clock(design, &common, "", error) ||
                       try_any_clock(design, &common, "+1364-2005ext+v", &second)) &&
                      check_ports(design, header, error);
    free(header);
    text_list_free(&common);
    return done;
}
