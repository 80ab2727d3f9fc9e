#include "flows/conform/design/vhdl/vhdl_sources.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/output.h"
#include "flows/conform/design/vhdl/ghdl_netlist.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define GHDL tool_command("GHDL", "ghdl")

/* Reads a file's words as it is copied. */
struct scan {
    struct vhdl_sources *vhdl;
    FILE *out;               /* NULL in the first reading, which only takes note */
    char words[3][128];      /* the last first */
    struct text_list names;  /* since the last ; or ( */
    struct text_list inouts; /* ports */
    bool drives_inout;       /* this is an assignment to one */
};

static bool has_name(const struct text_list *names, const char *name)
{
    for (size_t i = 0; i < names->count; i++)
        if (!strcasecmp(names->at[i], name))
            return true;
    return false;
}

static bool names_entity_of_architecture(const struct scan *scan)
{
    return !strcasecmp(scan->words[0], "of") && !strcasecmp(scan->words[2], "architecture");
}

static void note_units(const struct scan *scan, const char *word)
{
    struct vhdl_sources *const vhdl = scan->vhdl;
    if (!strcasecmp(word, "is") && !strcasecmp(scan->words[1], "entity"))
        text_list_add(&vhdl->entities, "%s", scan->words[0]);
    if (names_entity_of_architecture(scan)) {
        text_list_add(&vhdl->architectures, "%s", scan->words[1]);
        text_list_add(&vhdl->architectures, "%s", word);
    }
    if ((*word == ')' && *scan->words[1] == '(') || !strcasecmp(scan->words[1], "for"))
        text_list_add_once(&vhdl->named, scan->words[0]);
}

/* VHDL takes an entity's last architecture, and GHDL, given files in any order, its first. */
static bool is_superseded(const struct scan *scan, const char *entity, size_t length)
{
    const struct text_list *const all = &scan->vhdl->architectures;
    const char *last = scan->words[1];
    for (size_t i = 0; i < all->count; i += 2)
        if (strlen(all->at[i + 1]) == length && !strncasecmp(all->at[i + 1], entity, length))
            last = all->at[i];
    return strcasecmp(last, scan->words[1]) != 0 && !has_name(&scan->vhdl->named, scan->words[1]);
}

static void take_token(struct scan *scan, const char *token, size_t length)
{
    char word[sizeof scan->words[0]];
    snprintf(word, sizeof word, "%.*s", (int)length, token);
    if (!scan->out)
        note_units(scan, word);
    if (!strcasecmp(word, "inout"))
        text_list_append(&scan->inouts, &scan->names);
    if (!strcmp(word, "<=") && scan->names.count)
        scan->drives_inout |= has_name(&scan->inouts, scan->names.at[0]);
    scan->drives_inout &= *word != ';';
    if (*word == ';' || !strcasecmp(scan->words[0], "port") || !strcmp(word, "=>") ||
        has_name(
            &(struct text_list){(char *[]){"begin", "then", "else", "generate", "loop", "select"},
                                6, 0},
            word))
        text_list_free(&scan->names);
    else if (isalpha((unsigned char)*word))
        text_list_add(&scan->names, "%s", word);
    memmove(scan->words[1], scan->words[0], 2 * sizeof word);
    memcpy(scan->words[0], word, sizeof word);
}

static size_t token_size(const char *at)
{
    size_t size = 0;
    while (isalnum((unsigned char)at[size]) || at[size] == '_')
        size++;
    if (size)
        return size;
    if (*at == '\'' && at[1] && at[2] == '\'')
        return 3;
    if (*at == '"' && strchr(at + 1, '"'))
        return (size_t)(strchr(at + 1, '"') - at) + 1;
    return !strncmp(at, "<=", 2) || !strncmp(at, "=>", 2) ? 2 : 1;
}

/* Synthesis makes 'H' a plain 1. On a pad it is as weak as the pull-up, and so becomes 'Z'. */
static bool copy_line(void *context, char *line, struct error *error)
{
    struct scan *const scan = context;
    (void)error;
    char *at = line;
    for (; *at && strncmp(at, "--", 2) != 0; at += token_size(at)) {
        const size_t size = token_size(at);
        const bool blank = isspace((unsigned char)*at);
        if (scan->drives_inout && !strncmp(at, "'H'", 3) && strcmp(scan->words[0], "=") != 0)
            at[1] = 'Z';
        if (scan->out)
            fprintf(scan->out, "%.*s%s", (int)size, at,
                    !blank && names_entity_of_architecture(scan) && is_superseded(scan, at, size)
                        ? "_superseded"
                        : "");
        if (!blank)
            take_token(scan, at, size);
    }
    if (scan->out)
        fprintf(scan->out, "%s\n", at);
    return true;
}

static bool scan_file(struct vhdl_sources *vhdl, const char *path, FILE *out, struct error *error)
{
    struct scan scan = {vhdl, .out = out};
    const bool read = input_each_line(path, copy_line, &scan, error);
    text_list_free(&scan.names);
    text_list_free(&scan.inouts);
    return read;
}

bool vhdl_add(struct vhdl_sources *vhdl, const char *path, struct error *error)
{
    return scan_file(vhdl, text_list_add(&vhdl->paths, "%s", path), NULL, error);
}

static bool copy_files(struct vhdl_sources *vhdl, struct error *error)
{
    bool copied = true;
    for (size_t i = vhdl->copies.count; copied && i < vhdl->paths.count; i++) {
        struct output output = {0};
        copied =
            output_open(&output, text_list_add(&vhdl->copies, "%s/unit%zu.vhd", vhdl->folder, i),
                        error) &&
            scan_file(vhdl, vhdl->paths.at[i], output.file, error) && output_commit(&output, error);
        output_discard(&output);
    }
    return copied;
}

bool vhdl_has_entity(const struct vhdl_sources *vhdl, const char *name)
{
    return has_name(&vhdl->entities, name);
}

void vhdl_free(struct vhdl_sources *vhdl)
{
    text_list_free(&vhdl->paths);
    text_list_free(&vhdl->copies);
    text_list_free(&vhdl->entities);
    text_list_free(&vhdl->architectures);
    text_list_free(&vhdl->named);
}

static void restore_paths(const struct vhdl_sources *vhdl, struct error *error)
{
    const struct error said = *error;
    FILE *const out = buffer_stream(error->text, sizeof error->text);
    for (const char *at = said.text; *at;) {
        size_t i = 0;
        while (i < vhdl->copies.count &&
               strncmp(at, vhdl->copies.at[i], strlen(vhdl->copies.at[i])) != 0)
            i++;
        if (i < vhdl->copies.count) {
            fputs(vhdl->paths.at[i], out);
            at += strlen(vhdl->copies.at[i]);
        } else {
            fputc(*at++, out);
        }
    }
    fclose(out);
}

struct synthesis {
    const struct vhdl_sources *vhdl;
    const char *entity, *standard;
    bool has_generics, guesses_clock;
};

/* `language` is that of the netlist, whose lines it gives. */
static bool run_ghdl(const struct synthesis *synthesis, const char *language,
                     struct text_list *lines, struct error *error)
{
    const struct vhdl_sources *const vhdl = synthesis->vhdl;
    struct text_list command = GHDL;
    text_list_split(&command,
                    "--synth -fsynopsys -fexplicit -frelaxed -C -Wno-binding --no-formal");
    text_list_add(&command, "--std=%s", synthesis->standard);
    text_list_add(&command, "--workdir=%s", vhdl->folder);
    text_list_add(&command, "--out=%s", language);
    for (size_t i = 0; synthesis->has_generics && i < vhdl->design->parameters.count; i++)
        text_list_add(&command, "-g%s", vhdl->design->parameters.at[i]);
    if (synthesis->guesses_clock)
        text_list_add(&command, "-g" CLOCK_PARAMETER "=%u", vhdl->design->clock_hz);
    text_list_append(&command, &vhdl->copies);
    text_list_add(&command, "-e");
    text_list_add(&command, "%s", synthesis->entity);
    if (tool_read(&command, "ghdl", lines, error))
        return true;
    restore_paths(vhdl, error);
    return false;
}

static bool run_with_any_clock(struct synthesis *synthesis, struct text_list *lines,
                               struct error *error)
{
    if (run_ghdl(synthesis, "verilog", lines, error))
        return true;
    if (!synthesis->guesses_clock || !strstr(error->text, "no generic \"clk_hz\""))
        return false;
    synthesis->guesses_clock = false;
    note_no_clock_parameter(synthesis->vhdl->design);
    return run_ghdl(synthesis, "verilog", lines, error);
}

bool vhdl_synthesize(struct vhdl_sources *vhdl, const char *entity, bool is_top, const char *path,
                     struct error *error)
{
    if (!copy_files(vhdl, error))
        return false;
    struct text_list ask = GHDL, verilog = {0}, twin = {0};
    text_list_add(&ask, "--version");
    char *const version = tool_run(&ask, "ghdl", error);
    if (!version)
        return false;
    note_tool(vhdl->design, version);
    free(version);

    struct synthesis synthesis = {vhdl, entity, "08", is_top,
                                  is_top && !vhdl->design->clock_is_parameter};
    bool done = run_with_any_clock(&synthesis, &verilog, error);
    if (!done) { /* older VHDL may have a signal called `default` or `force` */
        struct error second;
        synthesis.standard = "93c";
        done = run_with_any_clock(&synthesis, &verilog, &second);
    }
    struct output output = {0};
    done =
        done && run_ghdl(&synthesis, "vhdl", &twin, error) && output_open(&output, path, error) &&
        mend_netlist(output.file, &verilog, &twin, entity, error) && output_commit(&output, error);
    output_discard(&output);
    text_list_free(&verilog);
    text_list_free(&twin);
    return done;
}
