#include "flows/linux/child_process.h"

#include "base/memory.h"
#include "base/process.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile sig_atomic_t child, early_signal, news;
static bool pipe_was_ignored;

static void on_signal(int number, siginfo_t *info, void *unused)
{
    (void)unused;
    const int saved = errno;
    if (number == SIGCHLD)
        eventfd_write(news, 1);
    else if (number == SIGPIPE)
        ; /* the write that raised it fails instead */
    else if (!child)
        early_signal = number;
    else if (info->si_code != SI_KERNEL || number == SIGHUP) /* the terminal's keys reach it too */
        kill(child, number);
    errno = saved;
}

/* The command inherits an ignored signal as ignored, and a caught one as it is by default. */
static void catch_signal(int number)
{
    const struct sigaction action = {.sa_sigaction = on_signal,
                                     .sa_flags = SA_SIGINFO | SA_RESTART};
    sigaction(number, &action, NULL);
}

static bool is_ignored(int number)
{
    struct sigaction action;
    return !sigaction(number, NULL, &action) && action.sa_handler == SIG_IGN;
}

int child_catch_signals(void)
{
    static const int passed_on[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM};
    news = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    pipe_was_ignored = is_ignored(SIGPIPE);
    catch_signal(SIGCHLD);
    for (size_t i = 0; i < COUNT(passed_on); i++)
        if (!is_ignored(passed_on[i]))
            catch_signal(passed_on[i]);
    return news;
}

/* Sets a variable to two lists, joined by a colon. Either may be NULL. */
static void set_list(const char *name, const char *first, const char *second)
{
    char *const value =
        format_text("%s%s%s", first ? first : "", first && second ? ":" : "", second ? second : "");
    setenv(name, value, true);
    free(value);
}

int child_start(char *const argv[], const char *preloads, struct error *error)
{
    set_list("LD_PRELOAD", preloads, getenv("LD_PRELOAD"));
    /* Else a program built with AddressSanitizer refuses to run behind a preloaded library. */
    set_list("ASAN_OPTIONS", "verify_asan_link_order=0", getenv("ASAN_OPTIONS"));
    /* Where i2c-tools are, which only root has on its PATH. */
    set_list("PATH", getenv("PATH") ? getenv("PATH") : "/usr/bin:/bin", "/usr/sbin");
    /* GLib has ignored it since. */
    if (!pipe_was_ignored)
        catch_signal(SIGPIPE);

    pid_t pid;
    const int code = posix_spawnp(&pid, argv[0], NULL, NULL, argv, environ);
    if (code) {
        error_set(error, "%s: %s", argv[0], strerror(code));
        return code == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
    }
    child = pid;
    if (early_signal)
        kill(pid, early_signal);
    return 0;
}

bool child_ended(int *status)
{
    eventfd_t count;
    siginfo_t info = {0};
    const pid_t pid = child;
    eventfd_read(news, &count);
    if (!waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) && !info.si_pid)
        return false;
    child = 0; /* before its number can be given to another process */
    *status = process_wait(pid);
    return true;
}
