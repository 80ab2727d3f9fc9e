#include "flows/linux/exec_server.h"

#include "base/memory.h"
#include "base/paths.h"
#include "flows/linux/bus_clock.h"
#include "flows/linux/call_supervisor.h"
#include "flows/linux/child_process.h"

#include <errno.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PRELOAD "exec-preload.so"
#define FOLDER  "/dimsim-XXXXXX" /* under TMPDIR */
#define GO_NOTE "\4\0\0\0Go\0\0" /* the type and owner of the ELF note with a Go build's id */

struct server {
    struct bus_files files;
    struct supervisor supervisor;
    struct sleeps sleeps;
    struct bus_clock clock;
    pid_t last_caller;
};

/* Beside the program in the build folder, or in PREFIX/lib/dimsim. */
static char *preload_path(void)
{
    char *const built = beside_program(PRELOAD);
    if (!access(built, F_OK))
        return built;
    free(built);
    return beside_program("../lib/dimsim/" PRELOAD);
}

static char *make_folder(struct error *error)
{
    const char *const named = getenv("TMPDIR"), *const parent = named && *named ? named : "/tmp";
    const size_t room = sizeof sleeps_address("").sun_path - sizeof FOLDER "/sleeps";
    char *const folder = format_text("%s" FOLDER, parent);
    if (*parent != '/' || strlen(parent) > room || strpbrk(parent, " :"))
        error_set(error,
                  "TMPDIR must be an absolute path of at most %zu bytes, with no space or "
                  "colon in it",
                  room);
    else if (!mkdtemp(folder))
        error_set(error, "TMPDIR %s: %s", parent, strerror(errno));
    else
        return folder;
    free(folder);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

/* LD_PRELOAD cannot hold a path with a space or colon in it, so that gets a link instead. */
static bool set_preload(const char *folder, struct error *error)
{
    char *const library = preload_path();
    char *const link = format_text("%s/" PRELOAD, folder);
    const bool linked = !access(library, R_OK) && !symlink(library, link);
    if (!linked)
        error_set(error, "%s: %s", library, strerror(errno));
    child_set_list("LD_PRELOAD", strpbrk(library, " :") ? link : library, getenv("LD_PRELOAD"));
    /* Else a program built with AddressSanitizer refuses to run behind a preloaded library. */
    child_set_list("ASAN_OPTIONS", "verify_asan_link_order=0", getenv("ASAN_OPTIONS"));
    setenv(FOLDER_VARIABLE, folder, true);
    free(link);
    free(library);
    return linked;
}

static FILE *open_proc(pid_t thread, const char *name)
{
    char *const path = format_text("/proc/%d/%s", thread, name);
    FILE *const file = fopen(path, "re");
    free(path);
    return file;
}

/* It lacks the preloaded library, or is in Go, which goes past the C library even if it has one. */
static bool sleeps_unseen(pid_t thread)
{
    char text[2 * PATH_MAX];
    FILE *const maps = open_proc(thread, "maps"), *const program = open_proc(thread, "exe");
    bool preloaded = !maps;
    while (!preloaded && fgets(text, sizeof text, maps))
        preloaded = strstr(text, PRELOAD);
    const size_t size = program ? fread(text, 1, sizeof text, program) : 0;
    if (maps)
        fclose(maps);
    if (program)
        fclose(program);
    return !preloaded || memmem(text, size, GO_NOTE, sizeof GO_NOTE - 1);
}

static void follow_wall_clock(struct server *server)
{
    unlink(sleeps_address(server->files.folder).sun_path);
    bus_clock_follow_wall(&server->clock);
}

static void serve_call(struct server *server)
{
    struct driver_call taken;
    if (!supervisor_take(&server->supervisor, &taken))
        return;
    if (!server->clock.on_wall && taken.call.thread != server->last_caller &&
        sleeps_unseen(taken.call.thread))
        follow_wall_clock(server);
    server->last_caller = taken.call.thread;
    bus_clock_pause(&server->clock);
    const long result = i2cdev_serve(server->clock.adapter, taken.file, &taken.call);
    bus_clock_resume(&server->clock);
    supervisor_answer(&server->supervisor, &taken.call, result);
}

static void write_notes(const struct server *server, bool wall_clock_asked, FILE *notes)
{
    const struct supervisor *const supervisor = &server->supervisor;
    if (server->clock.on_wall && !wall_clock_asked)
        fputs("dimsim: time followed the wall clock once a program whose sleeps cannot be seen, "
              "such as a static or Go one or one that dropped LD_PRELOAD, had used the bus\n",
              notes);
    if (supervisor->blind)
        fputs("warning: a program hid its memory from dimsim, so its calls were not served\n",
              notes);
    if (supervisor->refused)
        fprintf(notes,
                "warning: calls that could have reached this machine's own %s, or came from "
                "a 32-bit program, were refused\n",
                server->files.node);
    if (!supervisor->opened)
        fprintf(notes, "warning: the command never opened %s", server->files.node);
    if (!supervisor->opened && supervisor->other_bus >= 0)
        fprintf(notes, ", but it tried " BUS_NODE "%d: add --bus %d", supervisor->other_bus,
                supervisor->other_bus);
    if (!supervisor->opened)
        fputc('\n', notes);
}

static bool run(struct server *server, char *const argv[], struct exec_result *result,
                struct error *error)
{
    const bool wall_clock = server->clock.adapter->settings->wall_clock;
    if (wall_clock)
        follow_wall_clock(server);
    int listener;
    const int refusal = child_start(argv, &listener, error);
    if (refusal) {
        result->status = refusal;
        return false;
    }
    if (!supervisor_start(&server->supervisor, listener, &server->files, error)) {
        child_stop();
        return false;
    }
    while (bus_clock_tick(&server->clock, server->supervisor.driver_calls[0], -1, &result->status))
        serve_call(server);
    supervisor_stop(&server->supervisor);
    write_notes(server, wall_clock, result->notes);
    return true;
}

bool serve_programs(char *const argv[], struct adapter *adapter, struct exec_result *result,
                    struct error *error)
{
    struct server server = {.clock = {.adapter = adapter, .sleeps = &server.sleeps}};
    char *const folder = make_folder(error);
    if (!folder)
        return false;
    bool ran =
        set_preload(folder, error) &&
        bus_files_make(&server.files, folder, (unsigned)adapter->settings->bus_number, error) &&
        sleeps_open(&server.sleeps, folder, error);
    if (ran) {
        ran = run(&server, argv, result, error);
        sleeps_close(&server.sleeps);
    }
    nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    free(folder);
    return ran;
}
