#include "flows/conform/design/verilate.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/output.h"
#include "flows/conform/design/ice40_cells.h"
#include "flows/conform/design/pad_wrapper.h"
#include "flows/conform/design/source_checksum.h"
#include "flows/conform/design/vhdl/vhdl_sources.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* Warnings are off so that an error is the first thing that Verilator says. */
#define VERILATE                                                                                   \
    "--cc -O3 --x-assign fast --x-initial fast --no-timing --timescale 1ns/1ps "                   \
    "--no-skip-identical --quiet-exit -Wno-fatal -Wno-lint -Wno-style -Wno-ASSIGNDLY "             \
    "-Wno-STMTDLY -Wno-TIMESCALEMOD -Wno-UNOPTFLAT -Wno-MULTIDRIVEN -Wno-COMBDLY -Wno-INITIALDLY " \
    "--prefix " MODEL_CLASS

#define NO_SUCH_PARAMETER "not found in the design: " CLOCK_PARAMETER
#define NO_SUCH_MODULE    "containing module: '"
/* Verilator ends a file's name at a space, so it is given a no-break space in its place. */
#define NAME_SPACE "\xc2\xa0"

struct run {
    struct design *design;
    const char *folder;
    struct text_list command;    /* with the sources so far */
    struct text_list parameters; /* of the top module */
    struct text_list supplied;   /* modules that Verilator has missed, and been given */
    struct vhdl_sources vhdl;
    bool guesses_clock; /* the last parameter is one that the design may not have */
    bool has_cells;
    struct error *error;
};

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

static bool has_extension(const char *file, const char *extension)
{
    const char *const dot = strrchr(file, '.');
    return dot && !strcasecmp(dot, extension);
}

/* As Verilator does, this looks for a file in the folders of -I, -y and +incdir+ too. */
static char *locate(const struct design *design, const char *file)
{
    for (size_t i = 0; access(file, F_OK) && i < design->options.count; i++) {
        const char *const option = design->options.at[i];
        char *const path = format_text("%s/%s", option + 2, file);
        if (!strncmp(option, "-I", 2) && !access(path, F_OK))
            return path;
        free(path);
    }
    return format_text("%s", file);
}

/* Each file's own folder is searched too, after those that the user named. */
static bool add_source(struct run *run, const char *file, bool library)
{
    char *const path = locate(run->design, file);
    design_sum_file(run->design, path);
    bool added;
    if (has_extension(path, ".vhd") || has_extension(path, ".vhdl")) {
        added = vhdl_add(&run->vhdl, path, run->error);
    } else {
        if (library)
            text_list_add(&run->command, "-v");
        const char *const copy =
            text_list_add(&run->command, "%s/source%zu%s", run->folder, run->command.count,
                          has_extension(path, ".v")     ? ".v"
                          : has_extension(path, ".vlt") ? ".vlt"
                                                        : ".sv");
        added = copy_as_plain_text(path, copy, run->error);
        char *const option = format_text("-I%s", dirname(path));
        text_list_add_once(&run->command, option);
        free(option);
    }
    free(path);
    return added;
}

static bool add_entity(struct run *run, const char *name, bool is_top)
{
    const char *const path =
        text_list_add(&run->command, "%s/entity%zu.v", run->folder, run->command.count);
    return vhdl_synthesize(&run->vhdl, name, is_top, path, run->error);
}

static bool add_sources(struct run *run)
{
    const struct design *const design = run->design;
    text_list_split(&run->command, VERILATE);
    text_list_append(&run->command, &design->options);
    for (size_t i = 0; i < design->files.count; i++)
        if (!add_source(run, design->files.at[i], false))
            return false;
    for (size_t i = 0; i < design->libraries.count; i++)
        if (!add_source(run, design->libraries.at[i], true))
            return false;
    if (vhdl_has_entity(&run->vhdl, design->top))
        return add_entity(run, design->top, true);
    text_list_append(&run->parameters, &design->parameters);
    if ((run->guesses_clock = !design->clock_is_parameter))
        text_list_add(&run->parameters, CLOCK_PARAMETER "=%u", design->clock_hz);
    return true;
}

/* Frees `more`. */
static bool try_verilator(const struct run *run, const char *top, const char *subfolder,
                          struct text_list *more, struct error *error)
{
    struct text_list command = {0};
    text_list_append(&command, &run->command);
    text_list_append(&command, more);
    text_list_free(more);
    text_list_add(&command, "--top-module");
    text_list_add(&command, "%s", top);
    text_list_add(&command, "--Mdir");
    text_list_add(&command, "%s/%s", run->folder, subfolder);
    char *const said = tool_run(&command, "verilator", error);
    const bool passed = said != NULL;
    if (!passed)
        restore_spaces(error->text);
    free(said);
    return passed;
}

/* The module that Verilator's error misses is an entity, an iCE40 cell, or for the user to give. */
static bool supply_module(struct run *run, const char *quoted)
{
    const size_t known = run->supplied.count;
    char *const name = format_text("%.*s", (int)strcspn(quoted, "'"), quoted);
    text_list_add_once(&run->supplied, name);
    bool supplied;
    if (run->supplied.count > known && vhdl_has_entity(&run->vhdl, name)) {
        supplied = add_entity(run, name, false);
    } else if (!run->has_cells && !strncmp(name, "SB_", strlen("SB_"))) {
        run->has_cells = true;
        text_list_add(&run->command, "-v");
        supplied =
            ice40_cells_copy(text_list_add(&run->command, "%s/ice40.v", run->folder), run->error);
    } else {
        const struct error said = *run->error;
        supplied = FAIL(run->error,
                        "%.*s\n%s is in none of the files. Name its file, or its folder with -I. A "
                        "vendor's cell needs its "
                        "simulation model, or a --top below it, as for a PLL.",
                        (int)(quoted - run->error->text) + (int)strlen(name) + 1, said.text, name);
    }
    free(name);
    return supplied;
}

static void drop_last(struct text_list *list)
{
    free(list->at[--list->count]);
    list->at[list->count] = NULL;
}

/* Verilates the design's own top, mending what Verilator misses, one thing at a time. */
static bool elaborate(struct run *run)
{
    struct error syntax = {""};
    for (;;) {
        struct text_list parameters = {0};
        for (size_t i = 0; i < run->parameters.count; i++)
            text_list_add(&parameters, "-G%s", run->parameters.at[i]);
        if (try_verilator(run, run->design->top, "ports", &parameters, run->error))
            return true;
        const char *const missing = strstr(run->error->text, NO_SUCH_MODULE);
        if (missing) {
            if (!supply_module(run, missing + strlen(NO_SUCH_MODULE)))
                return false;
        } else if (run->guesses_clock && strstr(run->error->text, NO_SUCH_PARAMETER)) {
            run->guesses_clock = false;
            drop_last(&run->parameters);
            note_no_clock_parameter(run->design);
        } else if (!*syntax.text) {
            /* A .v file may be SystemVerilog, or Verilog with a signal called `bit` or `byte`. */
            syntax = *run->error;
            text_list_add(&run->command, "+1364-2005ext+v");
        } else {
            if (strstr(run->error->text, "syntax error"))
                *run->error = syntax;
            return false;
        }
    }
}

static bool write_facts_in(const struct run *run, const char *subfolder, const struct port_map *map)
{
    struct output output;
    char *const path = format_text("%s/%s/" FACTS_FILE, run->folder, subfolder);
    const bool opened = output_open(&output, path, run->error);
    free(path);
    if (opened)
        write_facts(output.file, run->design, map);
    return opened && output_commit(&output, run->error);
}

static bool wrap(struct run *run, const struct port_map *map)
{
    struct output output;
    text_list_add(&run->command, "+1800-2017ext+wrapper");
    if (!output_open(&output, text_list_add(&run->command, "%s/board.wrapper", run->folder),
                     run->error))
        return false;
    write_wrapper(output.file, run->design->kind, map, run->design->top, &run->parameters);
    struct text_list more = {0};
    if (!output_commit(&output, run->error) ||
        !try_verilator(run, WRAPPER_MODULE, ".", &more, run->error))
        return false;
    struct error ignored;
    text_list_split(&more, "--vpi --public-flat-rw");
    return write_facts_in(run, ".", map) &&
           (!try_verilator(run, WRAPPER_MODULE, INNER_FOLDER, &more, &ignored) ||
            write_facts_in(run, INNER_FOLDER, map));
}

/* What the sources include, and what is found in a library's folder. */
static bool sum_found_files(const struct run *run)
{
    char *const path = format_text("%s/ports/" MODEL_CLASS "__ver.d", run->folder);
    char *const folder = format_text("%s", run->folder);
    const bool summed = design_sum_dependencies(run->design, path, basename(folder), run->error);
    free(folder);
    free(path);
    return summed;
}

bool verilate(struct design *design, const char *folder, struct error *error)
{
    struct run run = {design, folder, VERILATOR, .vhdl = {design, .folder = folder},
                      .error = error};
    struct port_list ports = {0};
    struct port_map map;
    text_list_free(&design->mapping);
    text_list_free(&design->warnings);
    text_list_free(&design->left_out);
    char *const header = format_text("%s/ports/" MODEL_CLASS ".h", folder);
    const bool done = add_sources(&run) && elaborate(&run) && sum_found_files(&run) &&
                      port_list_read(&ports, header, error) &&
                      port_map_make(&map, design, &ports, error) && wrap(&run, &map);
    free(header);
    free(ports.at);
    vhdl_free(&run.vhdl);
    text_list_free(&run.command);
    text_list_free(&run.parameters);
    text_list_free(&run.supplied);
    return done;
}
