/* Preloaded into the program, to tell dimsim of its sleeps. sleep_tracker.h has the protocol. */
#undef _FORTIFY_SOURCE /* which would define some of these functions inline */
#include "flows/linux/sleep_tracker.h"

#include <dlfcn.h>
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

/* A deadline was worked out a moment before the call. Rounding up gives that moment back. */
#define DEADLINE_STEP (100 * US)
#define LONGEST_S     1000000 /* so that picoseconds fit in 64 bits */

struct nap {
    int socket;
    uint64_t began, length;
};

static struct sockaddr_un simulator;

/* Now, because the program may clear its environment. */
__attribute__((constructor)) static void find_simulator(void)
{
    const char *const folder = getenv(FOLDER_VARIABLE);
    if (folder)
        simulator = sleeps_address(folder);
}

static uint64_t span(int64_t seconds, int64_t nanoseconds)
{
    const int64_t total = (seconds < LONGEST_S ? seconds : LONGEST_S) * (int64_t)(SECOND / NS);
    return seconds < 0 || total + nanoseconds < 0 ? 0 : (uint64_t)(total + nanoseconds) * NS;
}

static uint64_t of_timespec(const struct timespec *time)
{
    return time ? span(time->tv_sec, time->tv_nsec) : 0;
}

static uint64_t of_timeval(const struct timeval *time)
{
    return time ? span(time->tv_sec, time->tv_usec * (int64_t)(US / NS)) : 0;
}

static uint64_t of_milliseconds(int time)
{
    return time > 0 ? (uint64_t)time * MS : 0;
}

static uint64_t until(clockid_t clock, const struct timespec *deadline)
{
    struct timespec now;
    if (!deadline || clock_gettime(clock, &now))
        return 0;
    const uint64_t left = span(deadline->tv_sec - now.tv_sec, deadline->tv_nsec - now.tv_nsec);
    return (left + DEADLINE_STEP - 1) / DEADLINE_STEP * DEADLINE_STEP;
}

static bool tell(const struct nap *nap)
{
    return send(nap->socket, &nap->length, sizeof nap->length, MSG_NOSIGNAL) > 0;
}

static struct nap begin_nap(uint64_t length)
{
    struct nap nap = {.socket = -1, .length = length};
    if (!length)
        return nap;
    const int saved = errno;
    nap.socket = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (nap.socket >= 0 &&
        !connect(nap.socket, (const struct sockaddr *)&simulator, sizeof simulator))
        tell(&nap);
    nap.began = wall_time();
    errno = saved;
    return nap;
}

static void end_nap(struct nap nap, bool ran_out)
{
    if (nap.socket < 0)
        return;
    const int saved = errno;
    const uint64_t elapsed = wall_time() - nap.began;
    if (!ran_out && elapsed < nap.length)
        nap.length = elapsed;
    if (tell(&nap))
        for (char none; recv(nap.socket, &none, 1, 0) < 0 && errno == EINTR;)
            continue;
    close(nap.socket);
    errno = saved;
}

/* The body of a wrapper: `name` waits for up to `length`, and all of it if `ran_out`. */
#define NAP(name, arguments, length, ran_out)                                                      \
    static __typeof__(name) *next;                                                                 \
    if (!next)                                                                                     \
        next = (__typeof__(name) *)dlsym(RTLD_NEXT, #name);                                        \
    const struct nap nap = begin_nap(length);                                                      \
    const __auto_type result = next arguments;                                                     \
    end_nap(nap, ran_out);                                                                         \
    return result

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved names */

unsigned sleep(unsigned seconds)
{
    NAP(sleep, (seconds), span(seconds, 0), !result);
}

int usleep(useconds_t microseconds)
{
    NAP(usleep, (microseconds), microseconds * US, !result);
}

int nanosleep(const struct timespec *time, struct timespec *left)
{
    NAP(nanosleep, (time, left), of_timespec(time), !result);
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left)
{
    NAP(clock_nanosleep, (clock, flags, time, left),
        flags & TIMER_ABSTIME ? until(clock, time) : of_timespec(time), !result);
}

int select(int count, fd_set *in, fd_set *out, fd_set *odd, struct timeval *time)
{
    NAP(select, (count, in, out, odd, time), of_timeval(time), !result);
}

int pselect(int count, fd_set *in, fd_set *out, fd_set *odd, const struct timespec *time,
            const sigset_t *mask)
{
    NAP(pselect, (count, in, out, odd, time, mask), of_timespec(time), !result);
}

int poll(struct pollfd *files, nfds_t count, int time)
{
    NAP(poll, (files, count, time), of_milliseconds(time), !result);
}

int ppoll(struct pollfd *files, nfds_t count, const struct timespec *time, const sigset_t *mask)
{
    NAP(ppoll, (files, count, time, mask), of_timespec(time), !result);
}

int epoll_wait(int set, struct epoll_event *events, int count, int time)
{
    NAP(epoll_wait, (set, events, count, time), of_milliseconds(time), !result);
}

int epoll_pwait(int set, struct epoll_event *events, int count, int time, const sigset_t *mask)
{
    NAP(epoll_pwait, (set, events, count, time, mask), of_milliseconds(time), !result);
}

int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *time)
{
    NAP(sem_clockwait, (semaphore, clock, time), until(clock, time), result && errno == ETIMEDOUT);
}

int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                           const struct timespec *time)
{
    NAP(pthread_cond_clockwait, (condition, mutex, clock, time), until(clock, time),
        result == ETIMEDOUT);
}

/*
 * A signal can interrupt any call that waits for dimsim. Nobody expects that of these: a shell
 * would take EINTR to mean that there is no such file.
 */
#define RETRY(name, parameters, arguments)                                                         \
    int name parameters                                                                            \
    {                                                                                              \
        static __typeof__(name) *next;                                                             \
        if (!next)                                                                                 \
            next = (__typeof__(name) *)dlsym(RTLD_NEXT, #name);                                    \
        return (int)TEMP_FAILURE_RETRY(next arguments);                                            \
    }

/* clang-format off */
RETRY(stat, (const char *path, struct stat *to), (path, to))
RETRY(lstat, (const char *path, struct stat *to), (path, to))
RETRY(fstat, (int fd, struct stat *to), (fd, to))
RETRY(fstatat, (int fd, const char *path, struct stat *to, int how), (fd, path, to, how))
RETRY(stat64, (const char *path, struct stat64 *to), (path, to))
RETRY(lstat64, (const char *path, struct stat64 *to), (path, to))
RETRY(fstat64, (int fd, struct stat64 *to), (fd, to))
RETRY(fstatat64, (int fd, const char *path, struct stat64 *to, int how), (fd, path, to, how))
RETRY(access, (const char *path, int mode), (path, mode))
RETRY(faccessat, (int fd, const char *path, int mode, int how), (fd, path, mode, how))
/* clang-format on */

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
