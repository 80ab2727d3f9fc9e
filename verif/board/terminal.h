/* As openpty(), whose header differs between systems. ptsname() of the near end names the far one.
 */
#ifndef BOARD_TERMINAL_H
#define BOARD_TERMINAL_H

#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <termios.h>

#ifndef B1000000 /* where speeds are plain numbers */
#define B1000000 1000000
#endif

static inline bool open_terminal(int *near_end, int *far_end)
{
    *near_end = posix_openpt(O_RDWR | O_NOCTTY);
    const char *const name =
        *near_end < 0 || grantpt(*near_end) || unlockpt(*near_end) ? NULL : ptsname(*near_end);
    *far_end = name ? open(name, O_RDWR | O_NOCTTY) : -1;
    return *far_end >= 0;
}

#endif
