/*
 * Answers the calls that call_filter.h stops. Nearly all are about other files, and must not wait
 * for the simulation, so a thread of its own sorts them and passes on only those for the driver.
 */
#ifndef FLOWS_CALL_SUPERVISOR_H
#define FLOWS_CALL_SUPERVISOR_H

#include "flows/linux/bus_files.h"
#include "flows/linux/i2cdev.h"

#include <pthread.h>

/* A read, write or ioctl on the bus. */
struct driver_call {
    struct call call;
    struct open_file *file;
};

struct supervisor {
    const struct bus_files *files;
    int listener;
    int driver_calls[2]; /* sockets, which carry them from the second to the first */
    pthread_t thread;
    /* These are the thread's until it stops. */
    struct open_files open_files;
    bool opened;
    int other_bus; /* the last that a program tried to open, or -1 */
    bool refused;  /* a call was meant for the machine's own bus, or may have been */
    bool blind;    /* a program hid its memory */
};

/* It takes the listener, and may not move until it stops. */
bool supervisor_start(struct supervisor *supervisor, int listener, const struct bus_files *files,
                      struct error *error);
/* Children that outlive the command are left a process that lets their other calls through. */
void supervisor_stop(struct supervisor *supervisor);

/* Does not wait: driver_calls[0] becomes readable when there is one. */
bool supervisor_take(const struct supervisor *supervisor, struct driver_call *taken);
/* With a result, or minus an errno. */
void supervisor_answer(const struct supervisor *supervisor, const struct call *call, long result);

#endif
