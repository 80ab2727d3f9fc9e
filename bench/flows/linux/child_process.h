/* The user's command, of which there is one at a time. */
#ifndef FLOWS_CHILD_PROCESS_H
#define FLOWS_CHILD_PROCESS_H

#include "base/error.h"

/* As a shell has them. */
enum { EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127, EXIT_SIGNALLED = 128 };

/* From here on, a signal that would end dimsim goes to the command, so that dimsim can tidy up. */
void child_catch_signals(void);
/* Becomes readable when the command may have ended. */
int child_news(void);

/*
 * Returns 0, EXIT_BAD_INPUT or one of the statuses above. Unless `listener` is NULL, the command
 * runs under call_filter.h, and gets nowhere until that descriptor is served.
 */
int child_start(char *const argv[], int *listener, struct error *error);
/* Does not wait. The status is its own, or 128 plus the signal that ended it. */
bool child_ended(int *status);
/* Asks it to end, and soon insists. */
void child_stop(void);

/* Sets a variable of its environment to two lists, joined by a colon. Either may be NULL. */
void child_set_list(const char *name, const char *first, const char *second);

#endif
