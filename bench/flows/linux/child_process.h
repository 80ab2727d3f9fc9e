/* The user's command, of which there is one at a time. */
#ifndef FLOWS_CHILD_PROCESS_H
#define FLOWS_CHILD_PROCESS_H

#include "base/error.h"

/* As a shell has them. */
enum { EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

/*
 * From here on, a signal that would end dimsim goes to the command, so that dimsim can tidy up.
 * Returns a descriptor that becomes readable when the command may have ended.
 */
int child_catch_signals(void);
/* Starts it with `preloads` in front of its LD_PRELOAD. Returns 0, or one of the statuses above. */
int child_start(char *const argv[], const char *preloads, struct error *error);
/* Does not wait. The status is its own, or 128 plus the signal that ended it. */
bool child_ended(int *status);

#endif
