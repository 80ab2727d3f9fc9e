#include "flows/linux/exec_server.h"

#include "base/memory.h"
#include "base/paths.h"
#include "flows/linux/child_process.h"
#include "flows/linux/i2cdev.h"
#include "flows/linux/sleep_tracker.h"
#include "flows/linux/testbed_plugin.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define UMOCKDEV_PRELOAD "libumockdev-preload.so.0"
#define LONGEST_SOCKET   "/umockdev.XXXXXX/ioctl/" BUS_NODE /* under TMPDIR */

#define SLICE   MS /* of simulated time, between two looks at the command */
#define TICK_MS 2  /* of real time, between two slices while the simulation keeps up */

struct server {
    struct adapter *adapter;
    const struct testbed_plugin *plugin;
    struct testbed *testbed;
    struct sleeps sleeps;
    int calls[2], child_news;
    bool wall_clock;
    uint64_t counted_to; /* on the wall clock */
};

/* Beside the program in the build folder, or in PREFIX/lib/dimsim. */
static char *plugin_path(const char *name)
{
    char *const built = beside_program(name);
    if (!access(built, F_OK))
        return built;
    free(built);
    char *const installed = format_text("../lib/dimsim/%s", name);
    char *const path = beside_program(installed);
    free(installed);
    return path;
}

static bool load_plugin(struct server *server, struct error *error)
{
    char *const path = plugin_path("exec-testbed.so");
    const bool built = !access(path, F_OK);
    void *const library = dlopen(path, RTLD_NOW);
    free(path);
    if (!built)
        return FAIL(error, "this dimsim was built without umockdev: install the Debian packages "
                           "libumockdev-dev and umockdev, then run make again");
    if (!library || !(server->plugin = dlsym(library, "dimsim_testbed")) ||
        !dlopen(UMOCKDEV_PRELOAD, RTLD_LAZY))
        return FAIL(error, "%s: install the Debian package umockdev", dlerror());
    return true;
}

/* umockdev would abort, or cut a socket's name short. */
static bool check_temporary_folder(struct error *error)
{
    const char *const named = getenv("TMPDIR"), *const folder = named && *named ? named : "/tmp";
    const size_t room = sizeof((struct sockaddr_un){0}.sun_path) - sizeof LONGEST_SOCKET;
    if (*folder != '/' || strlen(folder) > room)
        return FAIL(error, "TMPDIR must be an absolute path of at most %zu bytes", room);
    const int file = open(folder, O_DIRECTORY | O_PATH | O_CLOEXEC);
    if (file < 0 || close(file) || access(folder, W_OK | X_OK))
        return FAIL(error, "TMPDIR %s: %s", folder, strerror(errno));
    return true;
}

static uint64_t time_due(const struct server *server)
{
    return server->wall_clock ? wall_time() - server->counted_to
                              : sleeps_due(&server->sleeps, server->adapter->now);
}

static void pass_time(struct server *server, uint64_t ps)
{
    adapter_wait(server->adapter, ps);
    server->counted_to += ps;
}

/* The time that a call takes is the simulation's own. Were it counted, it could never be made up.
 */
static void serve_call(struct server *server)
{
    if (server->wall_clock)
        pass_time(server, time_due(server));
    server->plugin->serve(server->testbed, i2cdev_serve, server->adapter);
    server->counted_to = wall_time();
}

static int serve(struct server *server)
{
    enum { CALLS, SLEEPS, CHILD, SOURCES };
    struct pollfd sources[] = {
        [CALLS] = {server->calls[0], POLLIN, 0},
        [SLEEPS] = {server->sleeps.news, POLLIN, 0},
        [CHILD] = {server->child_news, POLLIN, 0},
    };
    server->counted_to = wall_time();
    for (int status;;) {
        const uint64_t due = time_due(server);
        pass_time(server, due < SLICE ? due : SLICE);
        sleeps_hear(&server->sleeps, server->adapter->now);
        const bool ticking = server->wall_clock || server->sleeps.count;
        const int patience = time_due(server) > SLICE ? 0 : ticking ? TICK_MS : -1;
        if (poll(sources, SOURCES, patience) <= 0)
            continue;
        if (sources[CHILD].revents && child_ended(&status))
            return status;
        if (sources[CALLS].revents)
            serve_call(server);
    }
}

/* Only what went past umockdev reaches the file that stands for the device. */
static bool was_bypassed(const char *folder)
{
    char *const path = format_text("%s" BUS_NODE, folder);
    struct stat status;
    const bool written = !stat(path, &status) && status.st_size;
    free(path);
    return written;
}

/* LD_PRELOAD cannot hold a path with a space or colon in it, so it gets a link to the library. */
static char *link_preloads(const char *folder, struct error *error)
{
    char *const library = plugin_path("exec-preload.so");
    char *const link = format_text("%s/preload.so", folder);
    char *list = NULL;
    if (strpbrk(folder, " :"))
        error_set(error, "TMPDIR must have no space or colon in it");
    else if (access(library, R_OK) || symlink(library, link))
        error_set(error, "%s: %s", library, strerror(errno));
    else
        list = format_text("%s:" UMOCKDEV_PRELOAD, link);
    free(link);
    free(library);
    return list;
}

static bool run_in(struct server *server, const char *folder, char *const argv[],
                   struct exec_result *result, struct error *error)
{
    char *const preloads = link_preloads(folder, error);
    bool started = false;
    if (preloads && sleeps_open(&server->sleeps, folder, error)) {
        if (server->wall_clock)
            unlink(sleeps_address(folder).sun_path); /* sleeps are then time like any other */
        result->status = child_start(argv, preloads, error);
        started = !result->status;
        if (started)
            result->status = serve(server);
        result->bypassed = was_bypassed(folder);
        sleeps_close(&server->sleeps);
    }
    free(preloads);
    return started;
}

bool exec_serve(char *const argv[], struct adapter *adapter, bool wall_clock,
                struct exec_result *result, struct error *error)
{
    struct server server = {.adapter = adapter, .wall_clock = wall_clock};
    *result = (struct exec_result){.status = EXIT_BAD_INPUT};
    if (!load_plugin(&server, error) || !check_temporary_folder(error))
        return false;
    server.child_news = child_catch_signals();
    if (server.child_news < 0 || pipe2(server.calls, O_CLOEXEC))
        return FAIL(error, "cannot make a pipe: %s", strerror(errno));

    char *cause = NULL;
    bool ran = false;
    server.testbed = server.plugin->open(server.calls, &cause);
    if (server.testbed) {
        char *const folder = format_text("%s", getenv("UMOCKDEV_DIR"));
        ran = run_in(&server, folder, argv, result, error);
        server.plugin->close(server.testbed);
        free(folder);
    } else {
        error_set(error, "cannot make " BUS_NODE ": %s", cause);
    }
    free(cause);
    close(server.calls[0]);
    close(server.calls[1]);
    return ran;
}
