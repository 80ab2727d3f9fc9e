#include "base/process.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

bool process_start(const char *const argv[], int out, int err, const char *package, pid_t *pid,
                   struct error *error)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (out != INHERIT)
        posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
    if (err != INHERIT)
        posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO);
    fflush(stdout);
    const int code = posix_spawnp(pid, argv[0], &actions, NULL, (char *const *)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (code == ENOENT && package)
        return FAIL(error, "%s is missing: install the package %s", argv[0], package);
    return !code || FAIL(error, "%s: %s", argv[0], strerror(code));
}

int process_wait(pid_t pid)
{
    int status;
    while (waitpid(pid, &status, 0) < 0)
        if (errno != EINTR)
            return EXIT_BAD_INPUT;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool signal_is_ignored(int number)
{
    struct sigaction action;
    return !sigaction(number, NULL, &action) && action.sa_handler == SIG_IGN;
}

static void do_nothing(int number)
{
    (void)number;
}

void signal_disarm(int number)
{
    signal(number, do_nothing);
}

uint64_t monotonic_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)(now.tv_sec * 1000 + now.tv_nsec / 1000000);
}
