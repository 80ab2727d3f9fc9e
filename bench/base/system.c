#include "base/system.h"

#include <stdlib.h>
#include <unistd.h>

#ifdef __APPLE__

#include <limits.h>
#include <mach-o/dyld.h>
#include <sys/ioctl.h>

/* As IOKit/serial/ioss.h has it. That header comes only with Apple's own SDK. */
#define IOSSIOSPEED _IOW('T', 2, speed_t)

const char no_undefined_flag[] = "-Wl,-undefined,error";

char *program_path(void)
{
    char path[PATH_MAX];
    uint32_t size = sizeof path;
    return _NSGetExecutablePath(path, &size) ? NULL : realpath(path, NULL);
}

size_t count_cores(void)
{
    return (size_t)sysconf(_SC_NPROCESSORS_ONLN);
}

void end_with_parent(pid_t parent)
{
    (void)parent;
}

bool set_megabaud(int port, struct termios *settings)
{
    return !tcsetattr(port, TCSANOW, settings) && !ioctl(port, IOSSIOSPEED, &(speed_t){1000000});
}

#else

#include <sched.h>
#include <signal.h>
#include <sys/prctl.h>

const char no_undefined_flag[] = "-Wl,-z,defs";

char *program_path(void)
{
    return realpath("/proc/self/exe", NULL);
}

size_t count_cores(void)
{
    cpu_set_t cores;
    return (size_t)(sched_getaffinity(0, sizeof cores, &cores) ? sysconf(_SC_NPROCESSORS_ONLN)
                                                               : CPU_COUNT(&cores));
}

void end_with_parent(pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) /* it has ended since the fork */
        raise(SIGKILL);
}

bool set_megabaud(int port, struct termios *settings)
{
    return !cfsetspeed(settings, B1000000) && !tcsetattr(port, TCSANOW, settings);
}

#endif
