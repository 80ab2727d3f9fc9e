#include "flows/linux/exec_server.h"

#include "flows/linux/bus_clock.h"
#include "flows/linux/child_process.h"
#include "flows/linux/vhost_user.h"
#include "flows/linux/virtio_i2c.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <unistd.h>

/* For the rest of a group. Linux sends none of it if the queue is full. */
#define PATIENCE (200 * MS)
/* Served after the command has ended. A child of its could go on sending for ever. */
#define LAST_MESSAGES 64

struct server {
    struct bus_clock clock;
    int listener;
    struct vhost_user vhost; /* its socket is -1 between front ends */
    bool started;            /* a front end has started the queue */
    bool kicked;             /* the queue is to be looked at */
    uint64_t held_since;     /* the wall time from which part of a group has waited, or 0 */
};

/* A socket that a killed run left behind. */
static bool is_stale(const struct sockaddr_un *address)
{
    struct stat status;
    const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    const bool stale = !lstat(address->sun_path, &status) && S_ISSOCK(status.st_mode) &&
                       connect(probe, (const struct sockaddr *)address, sizeof *address) &&
                       errno == ECONNREFUSED;
    close(probe);
    return stale;
}

static bool listen_at(const char *path, int *listener, struct error *error)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address.sun_path)
        return FAIL(error, "%s: a socket's path may have at most %zu bytes", path,
                    sizeof address.sun_path - 1);
    memcpy(address.sun_path, path, strlen(path));
    if (is_stale(&address))
        unlink(path);
    *listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (*listener >= 0 && !bind(*listener, (const struct sockaddr *)&address, sizeof address) &&
        !listen(*listener, 1))
        return true;
    error_set(error, "%s: %s", path,
              errno == EADDRINUSE ? "a file or a live socket is there already" : strerror(errno));
    close(*listener);
    return false;
}

static bool serve_queue(struct server *server, struct error *error)
{
    struct vhost_user *const vhost = &server->vhost;
    const bool impatient = server->held_since && wall_time() - server->held_since > PATIENCE;
    uint16_t waiting;
    if (!virtqueue_waiting(&vhost->queue, &waiting, error))
        return false;
    uint16_t left = waiting;
    bus_clock_pause(&server->clock);
    for (uint16_t before = 0; left != before;) {
        before = left;
        if (!virtio_i2c_serve(server->clock.adapter, &vhost->queue, &left, impatient, error))
            return false;
    }
    bus_clock_resume(&server->clock);
    if (left < waiting)
        eventfd_write(vhost->call, 1);
    if (!left)
        server->held_since = 0;
    else if (left < waiting || !server->held_since)
        server->held_since = wall_time();
    server->kicked = left;
    return true;
}

/* Does what there is to do, and does not wait. One front end may follow another. */
static bool serve(struct server *server, struct error *error)
{
    struct vhost_user *const vhost = &server->vhost;
    if (vhost->socket < 0)
        vhost_user_open(vhost, accept4(server->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC),
                        1 << VIRTIO_I2C_F_ZERO_LENGTH_REQUEST);
    bool gone = false;
    if (vhost->socket >= 0 && !vhost_user_hear(vhost, &gone, error))
        return false;
    if (gone) {
        vhost_user_close(vhost);
        server->kicked = false;
        return !server->held_since || FAIL(error, "the guest went in the middle of a transfer");
    }
    if (vhost->kick < 0)
        return true;
    server->started = true;
    eventfd_t kicks;
    const ssize_t size = read(vhost->kick, &kicks, sizeof kicks);
    if (!size || (size < 0 && errno != EAGAIN))
        return FAIL(error, "the queue's kick descriptor cannot be read");
    server->kicked |= size > 0;
    return !server->kicked || !vhost->enabled || serve_queue(server, error);
}

static bool serve_to_the_end(struct server *server, int *status, struct error *error)
{
    const struct vhost_user *const vhost = &server->vhost;
    bus_clock_follow_wall(&server->clock);
    while (bus_clock_tick(&server->clock, vhost->socket < 0 ? server->listener : vhost->socket,
                          vhost->kick, status)) {
        if (!serve(server, error)) {
            child_stop(); /* its guest would wait for ever */
            return false;
        }
    }
    /* What it sent last counts too. */
    for (int i = 0; i < LAST_MESSAGES; i++)
        if (!serve(server, error))
            return false;
    return true;
}

bool serve_guest(char *const argv[], struct adapter *adapter, struct exec_result *result,
                 struct error *error)
{
    const char *const path = adapter->settings->vhost_user;
    struct server server = {.clock.adapter = adapter};
    if (!listen_at(path, &server.listener, error))
        return false;
    vhost_user_open(&server.vhost, -1, 0);
    const int refusal = child_start(argv, NULL, error);
    if (refusal) {
        result->status = refusal;
    } else if (!serve_to_the_end(&server, &result->status, error)) {
        fprintf(result->notes, "error: %s: %s\n", path, error->text);
        result->status = EXIT_BAD_INPUT;
    } else if (result->status > EXIT_SIGNALLED && result->status < EXIT_SIGNALLED + NSIG) {
        fprintf(result->notes, "error: %s died: %s\n", argv[0],
                strsignal(result->status - EXIT_SIGNALLED));
    } else if (!adapter->transfers) {
        fprintf(result->notes, "warning: the command never %s %s\n",
                server.started ? "sent a transfer through" : "started the adapter on", path);
    }
    vhost_user_close(&server.vhost);
    close(server.listener);
    unlink(path);
    return !refusal;
}
