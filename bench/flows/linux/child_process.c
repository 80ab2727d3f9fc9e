#include "flows/linux/child_process.h"

#include "base/memory.h"
#include "base/process.h"
#include "flows/linux/call_filter.h"
#include "flows/linux/fd_passing.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define GRACE_MS 1000

static const int caught[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGUSR1,
                             SIGUSR2, SIGALRM, SIGPIPE, SIGCHLD};
static volatile sig_atomic_t child, early_signal, news;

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

void child_catch_signals(void)
{
    const struct sigaction action = {.sa_sigaction = on_signal,
                                     .sa_flags = SA_SIGINFO | SA_RESTART};
    news = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    for (size_t i = 0; i < COUNT(caught); i++)
        if (caught[i] == SIGCHLD || !signal_is_ignored(caught[i]))
            sigaction(caught[i], &action, NULL);
}

int child_news(void)
{
    return news;
}

void child_set_list(const char *name, const char *first, const char *second)
{
    char *const value =
        format_text("%s%s%s", first ? first : "", first && second ? ":" : "", second ? second : "");
    setenv(name, value, true);
    free(value);
}

/* Sends its parent the listener, or why there is none, and then why the command did not start. */
static _Noreturn void become(char *const argv[], bool filtered, int parent, const sigset_t *mask)
{
    for (size_t i = 0; i < COUNT(caught); i++)
        if (!signal_is_ignored(caught[i]))
            signal(caught[i], SIG_DFL);
    sigprocmask(SIG_SETMASK, mask, NULL);

    const int listener = filtered ? call_filter_install() : 0;
    int code = listener < 0 ? errno : 0;
    send_with_fds(parent, &code, sizeof code, &(struct fd_list){{listener}, filtered && !code});
    if (!code) {
        execvp(argv[0], argv);
        code = errno;
        send(parent, &code, sizeof code, MSG_NOSIGNAL);
    }
    _exit(EXIT_CANNOT_RUN);
}

static int hear_start(const char *name, int socket, int *listener, struct error *error)
{
    struct fd_list fds = {{-1}, 0};
    int code = 0;
    receive_with_fds(socket, &code, sizeof code, &fds);
    if (code) {
        error_set(error, "cannot watch the calls of %s: %s", name,
                  code == EBUSY ? "another program, such as dimsim exec, is doing so"
                                : "this system lacks seccomp's user notification");
        return EXIT_BAD_INPUT;
    }
    if (recv(socket, &code, sizeof code, 0) > 0) {
        fd_list_close(&fds);
        error_set(error, "%s: %s", name, strerror(code));
        return code == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
    }
    if (listener)
        *listener = fds.at[0];
    return 0;
}

int child_start(char *const argv[], int *listener, struct error *error)
{
    /* Where i2c-tools are, which only root has on its PATH. */
    child_set_list("PATH", getenv("PATH") ? getenv("PATH") : "/usr/bin:/bin", "/usr/sbin");
    /* Yama lets only an ancestor read a process's memory, so orphans must stay in the family. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);

    int ends[2] = {-1, -1};
    sigset_t all, mask;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &mask);
    const bool ready = news >= 0 && !socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends);
    const pid_t pid = ready ? fork() : -1;
    if (!pid)
        become(argv, listener, ends[1], &mask);
    if (pid < 0)
        error_set(error, "cannot start %s: %s", argv[0], strerror(errno));
    close(ends[1]);
    const int status = pid < 0 ? EXIT_BAD_INPUT : hear_start(argv[0], ends[0], listener, error);
    close(ends[0]);
    child = status ? 0 : pid;
    if (child && early_signal)
        kill(pid, early_signal);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return status;
}

bool child_ended(int *status)
{
    eventfd_t count;
    eventfd_read(news, &count);
    for (;;) {
        siginfo_t info = {0};
        if (waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) || !info.si_pid)
            return false;
        if (info.si_pid == child) {
            child = 0; /* before its number can be given to another process */
            *status = process_wait(info.si_pid);
            return true;
        }
        process_wait(info.si_pid); /* an orphan */
    }
}

void child_stop(void)
{
    const uint64_t deadline = monotonic_ms() + GRACE_MS;
    kill(child, SIGTERM);
    for (int status; !child_ended(&status);) {
        if (monotonic_ms() >= deadline)
            kill(child, SIGKILL);
        poll(&(struct pollfd){news, POLLIN, 0}, 1, GRACE_MS);
    }
}
