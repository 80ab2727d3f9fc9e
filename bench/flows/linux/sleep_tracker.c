#include "flows/linux/sleep_tracker.h"

#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

struct sleeper {
    int socket;
    enum { CONNECTED, ASLEEP, AWAKE, GONE } state;
    uint64_t began, began_on_wall, length;
};

static bool watch(const struct sleeps *sleeps, int socket)
{
    return !epoll_ctl(sleeps->news, EPOLL_CTL_ADD, socket,
                      &(struct epoll_event){.events = EPOLLIN});
}

bool sleeps_open(struct sleeps *sleeps, const char *folder, struct error *error)
{
    const struct sockaddr_un address = sleeps_address(folder);
    *sleeps = (struct sleeps){
        .listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0),
        .news = epoll_create1(EPOLL_CLOEXEC),
    };
    if (sleeps->listener >= 0 &&
        !bind(sleeps->listener, (const struct sockaddr *)&address, sizeof address) &&
        !listen(sleeps->listener, SOMAXCONN) && watch(sleeps, sleeps->listener))
        return true;
    error_set(error, "%s: %s", address.sun_path, strerror(errno));
    sleeps_close(sleeps);
    return false;
}

void sleeps_close(struct sleeps *sleeps)
{
    for (size_t i = 0; i < sleeps->count; i++)
        close(sleeps->sleepers[i].socket);
    free(sleeps->sleepers);
    close(sleeps->listener);
    close(sleeps->news);
}

static void admit(struct sleeps *sleeps)
{
    for (int socket; (socket = accept4(sleeps->listener, NULL, NULL, SOCK_CLOEXEC)) >= 0;) {
        sleeps->sleepers = reserve(sleeps->sleepers, &sleeps->capacity, sleeps->count + 1,
                                   sizeof *sleeps->sleepers);
        sleeps->sleepers[sleeps->count++] =
            (struct sleeper){.socket = socket, .state = watch(sleeps, socket) ? CONNECTED : GONE};
    }
}

static void hear(struct sleeper *sleeper, uint64_t now)
{
    while (sleeper->state != GONE) {
        const ssize_t size =
            recv(sleeper->socket, &sleeper->length, sizeof sleeper->length, MSG_DONTWAIT);
        if (size < 0 && errno == EAGAIN)
            return;
        if (sleeper->state == CONNECTED) {
            sleeper->began = now;
            sleeper->began_on_wall = wall_time();
        }
        sleeper->state = size == sizeof sleeper->length ? sleeper->state + 1 : GONE;
    }
}

static uint64_t due_to(const struct sleeper *sleeper, uint64_t now)
{
    const uint64_t elapsed = wall_time() - sleeper->began_on_wall;
    const bool partly = sleeper->state == ASLEEP && elapsed < sleeper->length;
    const uint64_t target = sleeper->began + (partly ? elapsed : sleeper->length);
    return target > now ? target - now : 0;
}

void sleeps_hear(struct sleeps *sleeps, uint64_t now)
{
    admit(sleeps);
    for (size_t i = sleeps->count; i--;) {
        struct sleeper *const sleeper = &sleeps->sleepers[i];
        hear(sleeper, now);
        if (sleeper->state == GONE || (sleeper->state == AWAKE && !due_to(sleeper, now))) {
            close(sleeper->socket);
            *sleeper = sleeps->sleepers[--sleeps->count];
        }
    }
}

uint64_t sleeps_due(const struct sleeps *sleeps, uint64_t now)
{
    uint64_t most = 0;
    for (size_t i = 0; i < sleeps->count; i++) {
        const uint64_t due = due_to(&sleeps->sleepers[i], now);
        most = due > most ? due : most;
    }
    return most;
}
