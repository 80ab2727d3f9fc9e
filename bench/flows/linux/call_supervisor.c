#include "flows/linux/call_supervisor.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/openat2.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#ifndef SECCOMP_IOCTL_NOTIF_SET_FLAGS /* Linux 6.6 */
#define SECCOMP_IOCTL_NOTIF_SET_FLAGS      SECCOMP_IOW(4, __u64)
#define SECCOMP_USER_NOTIF_FD_SYNC_WAKE_UP 1UL
#endif
#define SMALLEST_PAGE 4096
#define LIKE_THE_NODE "/dev/null" /* a character device that anyone may open */

/* Besides a call's result */
#define LET_THROUGH LONG_MIN
#define ANSWERED    (LONG_MIN + 1) /* or it will be */

void supervisor_answer(const struct supervisor *supervisor, const struct call *call, long result)
{
    struct seccomp_notif_resp response = {.id = call->id};
    if (result == LET_THROUGH)
        response.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
    else if (result < 0)
        response.error = (int)result;
    else
        response.val = result;
    if (result != ANSWERED)
        ioctl(supervisor->listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
}

static bool still_waits(const struct supervisor *supervisor, const struct call *call)
{
    return !ioctl(supervisor->listener, SECCOMP_IOCTL_NOTIF_ID_VALID, &call->id);
}

bool supervisor_take(const struct supervisor *supervisor, struct driver_call *taken)
{
    return recv(supervisor->driver_calls[0], taken, sizeof *taken, MSG_DONTWAIT) > 0 &&
           still_waits(supervisor, &taken->call);
}

static long pass_on(const struct supervisor *supervisor, struct driver_call call)
{
    const ssize_t sent = send(supervisor->driver_calls[1], &call, sizeof call, MSG_NOSIGNAL);
    return sent > 0 ? ANSWERED : -ENODEV;
}

/* After a failed look into the caller. */
static bool is_hidden(struct supervisor *supervisor, const struct call *call)
{
    const bool hidden = (errno == EPERM || errno == EACCES) && still_waits(supervisor, call);
    supervisor->blind |= hidden;
    return hidden;
}

/* Closes `fd`, and returns its number in the caller. */
static long hand_over(const struct supervisor *supervisor, const struct call *call, int fd)
{
    if (fd < 0)
        return -errno;
    const struct seccomp_notif_addfd request = {
        .id = call->id, .srcfd = (uint32_t)fd, .newfd_flags = call->flags & O_CLOEXEC};
    const int theirs = ioctl(supervisor->listener, SECCOMP_IOCTL_NOTIF_ADDFD, &request);
    const long result = theirs < 0 ? -errno : theirs;
    close(fd);
    return result;
}

/*
 * A program's descriptor for the bus is an unconnected socket. Its inode stays the same through
 * dup(), fork() and exec(), and whatever gets past the filter fails on it.
 */
static long open_bus(struct supervisor *supervisor, const struct call *call)
{
    if (supervisor->driver_calls[1] < 0)
        return -ENODEV;
    if (call->flags & O_DIRECTORY)
        return -ENOTDIR;
    if (call->flags & O_CREAT && call->flags & O_EXCL)
        return -EEXIST;
    struct stat status;
    const int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (fd < 0 || fstat(fd, &status))
        return -errno;
    const int mode = call->flags & O_ACCMODE;
    open_file_add(&supervisor->open_files,
                  (struct open_file){.inode = status.st_ino,
                                     .readable = mode == O_RDONLY || mode == O_RDWR,
                                     .writable = mode == O_WRONLY || mode == O_RDWR});
    supervisor->opened = true;
    return hand_over(supervisor, call, fd);
}

/* Answers for the file at `path`, which has the bus's number if it is a device. */
static long describe(const struct supervisor *supervisor, const struct call *call, const char *path)
{
    if (call->kind == CALL_GETXATTR)
        return -ENODATA;
    if (call->kind == CALL_READLINK)
        return -EINVAL;
    if (call->kind == CALL_ACCESS)
        return access(path, (int)call->count) ? -errno : 0;
    struct stat plain;
    struct statx extended;
    if (stat(path, &plain) || statx(AT_FDCWD, path, 0, STATX_BASIC_STATS, &extended))
        return -errno;
    if (S_ISCHR(plain.st_mode)) {
        plain.st_rdev = supervisor->files->device;
        extended.stx_rdev_major = major(plain.st_rdev);
        extended.stx_rdev_minor = minor(plain.st_rdev);
        extended.stx_ino = plain.st_ino = UINT32_MAX; /* it is not the same file */
    }
    const bool copied = call->kind == CALL_STAT
                            ? call_copy_out(call, call->data, &plain, sizeof plain)
                            : call_copy_out(call, call->data, &extended, sizeof extended);
    return copied ? 0 : -EFAULT;
}

static long sort_by_descriptor(struct supervisor *supervisor, const struct call *call)
{
    const bool is_ioctl = call->kind == CALL_IOCTL || call->kind == CALL_FOREIGN_IOCTL;
    struct stat status;
    const bool seen = !stat(path_for_caller(call, "").text, &status);
    struct open_file *const known = seen && S_ISSOCK(status.st_mode)
                                        ? open_file_find(&supervisor->open_files, status.st_ino)
                                        : NULL;
    if (known && call->kind <= CALL_IOCTL)
        return pass_on(supervisor, (struct driver_call){*call, known});
    if (call->kind > CALL_FOREIGN_IOCTL)
        return known ? describe(supervisor, call, LIKE_THE_NODE) : LET_THROUGH;
    if (seen ? !known && !is_real_bus(supervisor->files, &status)
             : !is_hidden(supervisor, call) || !is_ioctl)
        return LET_THROUGH;
    supervisor->refused = true;
    return -EPERM;
}

/* A page at a time, since the next may not be there. */
static bool copy_name(const struct call *call, struct path *name)
{
    for (size_t have = 0, size; have < sizeof name->text; have += size) {
        size = least(SMALLEST_PAGE - (call->path + have) % SMALLEST_PAGE, sizeof name->text - have);
        if (!call_copy_in(call, name->text + have, call->path + have, size))
            return false;
        if (memchr(name->text + have, '\0', size))
            return true;
    }
    errno = ENAMETOOLONG;
    return false;
}

static long sort(struct supervisor *supervisor, struct call *call)
{
    struct path name, path;
    struct open_how how = {0};
    *name.text = '\0';
    if ((call->path && !copy_name(call, &name)) ||
        (call->kind == CALL_OPEN_HOW && !call_copy_in(call, &how, call->data, sizeof how))) {
        is_hidden(supervisor, call);
        return LET_THROUGH;
    }
    if (call->kind == CALL_OPEN_HOW) {
        call->kind = CALL_OPEN;
        call->flags = (int)how.flags;
    }
    const bool opens = call->kind == CALL_OPEN;
    if (!*name.text)
        return opens ? LET_THROUGH : sort_by_descriptor(supervisor, call);
    switch (bus_files_find(supervisor->files, call, name.text, &path)) {
    case AT_NODE:
        return opens ? open_bus(supervisor, call) : describe(supervisor, call, LIKE_THE_NODE);
    case AT_STAND_IN:
        if (!opens)
            return describe(supervisor, call, path.text);
        return call->flags & O_ACCMODE
                   ? -EACCES
                   : hand_over(supervisor, call, open(path.text, O_RDONLY | O_CLOEXEC));
    default:
        if (opens && !strncmp(name.text, BUS_NODE, strlen(BUS_NODE)))
            supervisor->other_bus = (int)strtol(name.text + strlen(BUS_NODE), NULL, 10);
        return LET_THROUGH;
    }
}

/* Until it is stopped, or the last of the programs has ended. */
static void *supervise(void *context)
{
    struct supervisor *const supervisor = context;
    struct pollfd sources[] = {{supervisor->listener, POLLIN, 0},
                               {supervisor->driver_calls[1], 0, 0}};
    while (poll(sources, COUNT(sources), -1) < 0 ||
           (sources[0].revents & POLLIN && !sources[1].revents)) {
        struct seccomp_notif notification = {0};
        if (ioctl(supervisor->listener, SECCOMP_IOCTL_NOTIF_RECV, &notification))
            continue;
        struct call call = call_decode(&notification);
        supervisor_answer(supervisor, &call, sort(supervisor, &call));
    }
    return NULL;
}

bool supervisor_start(struct supervisor *supervisor, int listener, const struct bus_files *files,
                      struct error *error)
{
    *supervisor = (struct supervisor){.files = files, .listener = listener, .other_bus = -1};
    /* Caller and thread then take turns on one processor, which is several times as fast. */
    ioctl(listener, SECCOMP_IOCTL_NOTIF_SET_FLAGS, SECCOMP_USER_NOTIF_FD_SYNC_WAKE_UP);
    sigset_t all, mask;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &mask);
    const int code = socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, supervisor->driver_calls)
                         ? errno
                         : pthread_create(&supervisor->thread, NULL, supervise, supervisor);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    if (code)
        close(listener);
    return !code || FAIL(error, "cannot start a thread: %s", strerror(code));
}

/* With no listener, every filtered call would fail. It holds no pipe open that a shell waits on. */
static _Noreturn void stay_behind(struct supervisor *supervisor)
{
    struct bus_files files = *supervisor->files;
    files.folder = NULL;
    supervisor->files = &files;
    supervisor->listener = dup2(supervisor->listener, 0);
    supervisor->driver_calls[1] = -1;
    syscall(SYS_close_range, 1, UINT_MAX, 0);
    signal(SIGTERM, SIG_DFL);
    setsid();
    supervise(supervisor);
    _exit(0);
}

void supervisor_stop(struct supervisor *supervisor)
{
    shutdown(supervisor->driver_calls[0], SHUT_RDWR);
    pthread_join(supervisor->thread, NULL);
    for (struct driver_call late; read(supervisor->driver_calls[0], &late, sizeof late) > 0;)
        supervisor_answer(supervisor, &late.call, -ENODEV);
    struct pollfd programs = {supervisor->listener, 0, 0};
    if (poll(&programs, 1, 0) <= 0 && !fork())
        stay_behind(supervisor);
    open_files_free(&supervisor->open_files);
    close(supervisor->driver_calls[0]);
    close(supervisor->driver_calls[1]);
    close(supervisor->listener);
}
