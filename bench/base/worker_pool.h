/* Runs each job in a process of its own, so that one which crashes or hangs fails alone. */
#ifndef BASE_WORKER_POOL_H
#define BASE_WORKER_POOL_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

struct job_end {
    int status; /* as waitpid() gives it */
    bool timed_out;
    uint64_t ms; /* of processor time */
};

/* A slot starts zeroed, and is shared with the job's process. Only `work` runs there. */
struct pool {
    size_t workers, slot_size;
    uint64_t timeout_ms;
    void *context;
    bool (*next)(void *context, void *slot); /* false if there are no more */
    void (*work)(void *context, void *slot);
    bool (*done)(void *context, void *slot, struct job_end end); /* false ends every job */
    void (*tick)(void *context);                                 /* several times a second */
};

/* SIGINT, SIGTERM and SIGHUP end every job too. `*interrupt` is then that signal, and else 0. */
bool pool_run(const struct pool *pool, int *interrupt, struct error *error);
/* Unless it is 0, ends the program by that signal, so that a shell's loop or make stops too. */
void pass_on_interrupt(int interrupt);

/* One line on standard error, which the next replaces. Only a terminal shows it. */
PRINTF_LIKE(1, 2) void progress_show(const char *format, ...);
void progress_clear(void);

/* Those that this process may use. */
size_t count_cores(void);
/* The value of -j. */
bool parse_workers(const char *text, size_t *workers, struct error *error);

#endif
