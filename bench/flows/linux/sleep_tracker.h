/*
 * Turns a program's sleeps into simulated time. Each sleep is a connection to a socket, with two
 * messages in picoseconds: how long it is to last, and on waking how long it did. The sleeper then
 * waits for the connection to close, which it does once that much simulated time has passed.
 */
#ifndef FLOWS_SLEEP_TRACKER_H
#define FLOWS_SLEEP_TRACKER_H

#include "base/units.h"

#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <time.h>

#define FOLDER_VARIABLE "DIMSIM_EXEC_DIR" /* tells the program where the socket is */

struct sleeper;

struct sleeps {
    int listener;
    int news; /* readable when sleeps_hear() has something to do */
    struct sleeper *sleepers;
    size_t count, capacity;
};

bool sleeps_open(struct sleeps *sleeps, const char *folder, struct error *error);
void sleeps_close(struct sleeps *sleeps);

/* Notes who has begun or ended a sleep, and lets go those whose time `now` has reached. */
void sleeps_hear(struct sleeps *sleeps, uint64_t now);
/* How far simulated time has to move on from `now`, for what has been slept so far. */
uint64_t sleeps_due(const struct sleeps *sleeps, uint64_t now);

static inline struct sockaddr_un sleeps_address(const char *folder)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s/sleeps", folder);
    return address;
}

/* Picoseconds, which wrap: only differences mean anything. */
static inline uint64_t wall_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec * NS;
}

#endif
