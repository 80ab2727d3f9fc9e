/* The system calls that could concern the bus, and the seccomp filter that hands them to dimsim. */
#ifndef FLOWS_CALL_FILTER_H
#define FLOWS_CALL_FILTER_H

#include <linux/seccomp.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* Those up to CALL_IOCTL are for the driver. */
enum call_kind {
    CALL_READ,
    CALL_WRITE,
    CALL_READV,
    CALL_WRITEV,
    CALL_IOCTL,
    CALL_FOREIGN_IOCTL, /* of a 32-bit program */
    CALL_OPEN,
    CALL_OPEN_HOW, /* its flags are in a struct open_how */
    CALL_STAT,
    CALL_STATX,
    CALL_ACCESS,
    CALL_GETXATTR,
    CALL_READLINK,
};

/* A call that a thread is waiting in, with its relatives' arguments brought to one form. */
struct call {
    uint64_t id; /* the notification's */
    pid_t thread;
    enum call_kind kind;
    int fd;         /* or AT_FDCWD */
    uint64_t path;  /* an address in the program; 0 if the call is about `fd` itself */
    uint64_t data;  /* likewise, or an ioctl's argument */
    uint64_t count; /* of bytes or vectors; an ioctl's request; the mode of access() */
    int flags;      /* O_ for an open, and else AT_ */
};

/* For this process and all that it starts. Returns the listener, or -1 and sets errno. */
int call_filter_install(void);
struct call call_decode(const struct seccomp_notif *notification);

/* False if the program has no such memory, or hides it. */
bool call_copy_in(const struct call *call, void *to, uint64_t from, size_t size);
bool call_copy_out(const struct call *call, uint64_t to, const void *from, size_t size);

#endif
