#include "flows/conform/design/design_build.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/paths.h"
#include "base/system.h"
#include "flows/conform/design/source_pack.h"
#include "flows/conform/design/verilate.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DESIGN_SPEED     "-O3 -fno-tree-vectorize" /* a fifth faster than -O2, on our cores */
#define COMPILER_FLAGS   "-std=gnu++17 -fPIC -fvisibility=hidden -w -pthread -DVL_TIME_CONTEXT"
#define INNER_FLAGS      " -DINNER -DINNER_SCOPE=dimsim_design"
#define COMPILER         tool_command("CXX", "c++")
#define OLDEST_VERILATOR 5.006
#define SHIM             "bench/sim/device/shim.cpp"
#define PACK_FILE        "inner_source.h"
#define GUARD            "bench/flows/conform/design/watchdog.cpp"
#define RUNTIME          "bench/flows/conform/design/verilator_runtime.cpp"

/* 64-bit FNV-1a. */
#define HASH_BASIS UINT64_C(0xcbf29ce484222325)
#define HASH_PRIME UINT64_C(0x100000001b3)

struct build {
    struct design *design;
    const struct device_type *again; /* if not NULL, its inner source is built, and not the files */
    char *work;                      /* a folder of this build's own, in the cache */
    char *tree;                      /* the folder that holds SHIM, with its slash */
    char *verilator;                 /* its root folder */
    uint64_t key;                    /* of everything that has been looked at so far */
    char *runtime, *device;
    struct error *error;
};

static void hash_bytes(struct build *build, const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        build->key = (build->key ^ (uint8_t)bytes[i]) * HASH_PRIME;
}

static void hash_text(struct build *build, const char *text)
{
    hash_bytes(build, text, strlen(text) + 1);
}

static bool hash_file(struct build *build, const char *folder, const char *name)
{
    char *const path = format_text("%s%s", folder, name);
    struct input *const input = input_open(path, build->error);
    free(path);
    if (!input)
        return false;
    const char *block;
    size_t size;
    bool read;
    while ((read = input_block(input, &block, &size, build->error)) && size)
        hash_bytes(build, block, size);
    input_close(input);
    return read;
}

static char *ask(struct build *build, struct text_list command, const char *question,
                 const char *package)
{
    text_list_split(&command, question);
    char *const answer = tool_run(&command, package, build->error);
    if (answer)
        hash_text(build, answer);
    return answer;
}

static bool is_recent(const char *version, struct error *error)
{
    const char *const name = strstr(version, "Verilator ");
    const double number = name ? strtod(name + strlen("Verilator "), NULL) : OLDEST_VERILATOR;
    return number >= OLDEST_VERILATOR ||
           FAIL(error, "Verilator %.3f is too old: dimsim needs %.3f or later", number,
                OLDEST_VERILATOR);
}

/* What one Verilator has generated does not compile with another's runtime. */
static bool suits_source(const struct build *build, const char *version)
{
    return !build->again || strstr(version, build->again->built_by) ||
           FAIL(build->error,
                "--inner: the design was built by %s: name that one in $VERILATOR, or run 'dimsim "
                "conform' again",
                build->again->built_by);
}

static bool find_tools(struct build *build)
{
    static const char *const sources[] = {SHIM,
                                          GUARD,
                                          RUNTIME,
                                          "bench/sim/device/device.h",
                                          "bench/sim/device/inner_signals.hpp",
                                          "cmodel/dimmer.h"};
    if (!(build->tree = data_path(SHIM, build->error)))
        return false;
    build->tree[strlen(build->tree) - strlen(SHIM)] = '\0';
    hash_text(build, build->again ? COMPILER_FLAGS INNER_FLAGS : COMPILER_FLAGS);
    for (size_t i = 0; i < COUNT(sources); i++)
        if (!hash_file(build, build->tree, sources[i]))
            return false;

    build->verilator = ask(build, VERILATOR, "--getenv VERILATOR_ROOT", "verilator");
    char *const first = ask(build, VERILATOR, "--version", "verilator");
    char *const second = ask(build, COMPILER, "--version", "g++");
    const bool found = build->verilator && first && second && is_recent(first, build->error) &&
                       suits_source(build, first);
    /* Verilator is a Perl script, and Perl may first have complained of the locale. */
    const char *const last_line = found ? strrchr(build->verilator, '\n') : NULL;
    if (last_line)
        memmove(build->verilator, last_line + 1, strlen(last_line));
    if (found) {
        note_tool(build->design, strstr(first, "Verilator ") ? strstr(first, "Verilator ") : first);
        note_tool(build->design, second);
    }
    free(first);
    free(second);
    return found;
}

/* Verilator's output goes into one file, so that eval() is inlined into the shim's loop. */
static bool gather_generated(struct build *build)
{
    struct text_list names = list_generated(build->work);
    char *const path = format_text("%sall.hpp", build->work);
    struct output all = {0};
    bool done = output_open(&all, path, build->error);
    for (size_t i = 0; done && i < names.count; i++) {
        done = hash_file(build, build->work, names.at[i]);
        if (strstr(names.at[i], ".cpp"))
            fprintf(all.file, "#include \"%s\"\n", names.at[i]);
    }
    done = done && output_commit(&all, build->error);
    output_discard(&all);
    free(path);
    text_list_free(&names);
    return done;
}

static struct text_list compilation(const struct build *build, const char *flags,
                                    const char *source, const char *result)
{
    struct text_list command = COMPILER;
    text_list_split(&command, COMPILER_FLAGS);
    text_list_add(&command, "-I%s/include", build->verilator);
    text_list_add(&command, "-I%s/include/vltstd", build->verilator);
    text_list_add(&command, "-I%sbench", build->tree);
    text_list_add(&command, "-I%scmodel", build->tree);
    text_list_add(&command, "-I%s", build->work);
    text_list_split(&command, flags);
    text_list_split(&command, build->again ? INNER_FLAGS " -O1" : "");
    text_list_add(&command, "%s%s", build->tree, source);
    text_list_add(&command, "-o%s%s", build->work, result);
    return command;
}

static bool finish(struct tool *tool, struct error *error)
{
    char *const said = tool_finish(tool, error);
    const bool passed = said != NULL;
    free(said);
    return passed;
}

/* A result appears in the cache whole, so builds may share one. */
static bool keep(const struct build *build, const char *result, const char *path)
{
    char *const made = format_text("%s%s", build->work, result);
    const bool kept = !rename(made, path) || FAIL(build->error, "%s: %s", path, strerror(errno));
    free(made);
    return kept;
}

static bool run(struct text_list *command, struct error *error)
{
    struct tool tool;
    return tool_start(&tool, command, "g++", error) && finish(&tool, error);
}

static bool compile_design(const struct build *build)
{
    struct text_list command = compilation(
        build,
        "-c " DESIGN_SPEED " -include all.hpp -include " FACTS_FILE " -DTOLERANT -DLABEL=design "
        "-DSYMBOL=unguarded_device -DMODEL=" MODEL_CLASS,
        SHIM, "design.o");
    return run(&command, build->error);
}

static bool compile_design_and_runtime(const struct build *build)
{
    if (!access(build->runtime, R_OK))
        return compile_design(build);
    struct text_list command = compilation(build, "-c -O1", RUNTIME, "runtime.o");
    struct tool runtime;
    if (!tool_start(&runtime, &command, "g++", build->error))
        return false;
    const bool compiled = compile_design(build);
    return finish(&runtime, build->error) && keep(build, "runtime.o", build->runtime) && compiled;
}

static bool link_device(const struct build *build)
{
    struct text_list command = compilation(
        build, "-O2 -shared -include " FACTS_FILE " -include " PACK_FILE, GUARD, "device.so");
    text_list_add(&command, "%s", no_undefined_flag);
    text_list_add(&command, "%sdesign.o", build->work);
    text_list_add(&command, "%s", build->runtime);
    return run(&command, build->error) && keep(build, "device.so", build->device);
}

static bool generate(struct build *build)
{
    char *const inner = format_text("%s" INNER_FOLDER, build->work);
    char *const pack = format_text("%s" PACK_FILE, build->work);
    const bool done =
        (build->again ? source_unpack(build->again->inner_source, build->work, build->error)
                      : verilate(build->design, build->work, build->error)) &&
        source_pack(inner, pack, build->error);
    free(pack);
    free(inner);
    return done;
}

static bool build_in_work(struct build *build, const char *cache, bool *compiled)
{
    if (!find_tools(build) || !generate(build))
        return false;
    build->runtime = format_text("%s/runtime-%016" PRIx64 ".o", cache, build->key);
    if (!gather_generated(build))
        return false;
    build->device =
        format_text("%s/%s-%u-%016" PRIx64 ".so", cache, dimmer_info(build->design->kind)->name,
                    build->design->clock_hz, build->key);
    *compiled = access(build->device, R_OK) != 0;
    return !*compiled || (compile_design_and_runtime(build) && link_device(build));
}

static char *build_device(struct design *design, const struct device_type *again, const char *cache,
                          bool *compiled, struct error *error)
{
    /* Verilator and the compiler would take a leading - or + for an option. */
    char *const folder = format_text("%s%s", *cache == '/' ? "" : "./", cache);
    char *const work = format_text("%s/work-XXXXXX", folder);
    struct build build = {design, again, .key = HASH_BASIS, .error = error};
    bool built = make_folders(cache, error) &&
                 (mkdtemp(work) || FAIL(error, "%s: %s", cache, strerror(errno)));
    if (built) {
        build.work = format_text("%s/", work);
        built = build_in_work(&build, folder, compiled);
        remove_folder(work);
    }
    char *const owned[] = {folder,
                           work,
                           build.work,
                           build.tree,
                           build.verilator,
                           build.runtime,
                           built ? NULL : build.device};
    for (size_t i = 0; i < COUNT(owned); i++)
        free(owned[i]);
    return built ? build.device : NULL;
}

char *design_build(struct design *design, const char *cache, bool *compiled, struct error *error)
{
    return build_device(design, NULL, cache, compiled, error);
}

bool design_open_inner(struct dut *dut, struct error *error)
{
    const char *const name = dut->name, *const slash = strrchr(name, '/');
    struct design design = {.clock_hz = dut->parameters.clock_hz};
    while (!dut->supplied[design.kind])
        design.kind++;
    const struct device_type *const type = dut->types[design.kind];
    if (!type || !type->inner_source)
        return FAIL(error,
                    "--inner: %s has no inner signals to show: it takes rtl, or a design.so from "
                    "'dimsim conform'",
                    name);
    bool compiled;
    char *const cache = format_text("%.*scache", slash ? (int)(slash + 1 - name) : 0, name);
    char *const device = build_device(&design, type, cache, &compiled, error);
    const bool opened = device && dut_open(dut, device, error);
    dut->name = name;
    free(device);
    free(cache);
    design_free(&design);
    return opened;
}
