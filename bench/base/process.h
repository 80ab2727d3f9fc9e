/* Runs other programs, always from an argument list and never through a shell. */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

#include "base/error.h"

#include <stdint.h>
#include <sys/types.h>

#define INHERIT (-1)

/*
 * Starts argv[0], found on PATH, with `out` and `err` as its standard output and error, or INHERIT.
 * If there is no such program, the error names `package`, which may be NULL.
 */
bool process_start(const char *const argv[], int out, int err, const char *package, pid_t *pid,
                   struct error *error);
/* Its exit status, or 128 plus the signal that ended it. */
int process_wait(pid_t pid);

/* Under nohup, say. Such a signal should stay ignored. */
bool signal_is_ignored(int number);
/* Gives it a handler that does nothing. */
void signal_disarm(int number);

/* For time limits and durations. */
uint64_t monotonic_ms(void);

#endif
