/* All that differs between Linux and macOS. What only Linux can do at all is in flows/linux. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>
#include <termios.h>

/* The linker's flag that makes a missing symbol an error in a shared object. */
extern const char no_undefined_flag[];

/* The running program's file, to be freed; or NULL. */
char *program_path(void);
/* Those that this process may use. */
size_t count_cores(void);
/* Where the system can, it kills this process when its parent ends. */
void end_with_parent(pid_t parent);
/* As tcsetattr() at 1 Mbaud, a speed that POSIX does not name. */
bool set_megabaud(int port, struct termios *settings);

#endif
