#include "flows/linux/call_filter.h"

#include "base/error.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/i2c-dev.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#ifndef SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV /* Linux 5.19 */
#define SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV (1UL << 5)
#endif
#define IOCTL_OF_32_BITS 54 /* on x86, Arm and PowerPC alike */
#define IOCTL_TYPE       0xffffff00

/* Each field of struct call comes from an argument, counted from 1, or from none. */
static const struct form {
    unsigned number;
    enum call_kind kind;
    uint8_t fd, path, data, count, flags;
    int implied_flags;
} forms[] = {
    {SYS_read, CALL_READ, .fd = 1, .data = 2, .count = 3},
    {SYS_pread64, CALL_READ, .fd = 1, .data = 2, .count = 3},
    {SYS_readv, CALL_READV, .fd = 1, .data = 2, .count = 3},
    {SYS_preadv, CALL_READV, .fd = 1, .data = 2, .count = 3},
    {SYS_preadv2, CALL_READV, .fd = 1, .data = 2, .count = 3},
    {SYS_write, CALL_WRITE, .fd = 1, .data = 2, .count = 3},
    {SYS_pwrite64, CALL_WRITE, .fd = 1, .data = 2, .count = 3},
    {SYS_writev, CALL_WRITEV, .fd = 1, .data = 2, .count = 3},
    {SYS_pwritev, CALL_WRITEV, .fd = 1, .data = 2, .count = 3},
    {SYS_pwritev2, CALL_WRITEV, .fd = 1, .data = 2, .count = 3},
    {SYS_openat, CALL_OPEN, .fd = 1, .path = 2, .flags = 3},
    {SYS_openat2, CALL_OPEN_HOW, .fd = 1, .path = 2, .data = 3},
    {SYS_fstat, CALL_STAT, .fd = 1, .data = 2},
    {SYS_newfstatat, CALL_STAT, .fd = 1, .path = 2, .data = 3, .flags = 4},
    {SYS_statx, CALL_STATX, .fd = 1, .path = 2, .flags = 3, .data = 5},
    {SYS_faccessat, CALL_ACCESS, .fd = 1, .path = 2, .count = 3},
    {SYS_faccessat2, CALL_ACCESS, .fd = 1, .path = 2, .count = 3, .flags = 4},
    {SYS_getxattr, CALL_GETXATTR, .path = 1},
    {SYS_lgetxattr, CALL_GETXATTR, .path = 1, .implied_flags = AT_SYMLINK_NOFOLLOW},
    {SYS_readlinkat, CALL_READLINK, .fd = 1, .path = 2, .implied_flags = AT_SYMLINK_NOFOLLOW},
#ifdef SYS_open /* newer architectures have only the forms above */
    {SYS_open, CALL_OPEN, .path = 1, .flags = 2},
    {SYS_creat, CALL_OPEN, .path = 1, .implied_flags = O_WRONLY | O_CREAT | O_TRUNC},
    {SYS_stat, CALL_STAT, .path = 1, .data = 2},
    {SYS_lstat, CALL_STAT, .path = 1, .data = 2, .implied_flags = AT_SYMLINK_NOFOLLOW},
    {SYS_access, CALL_ACCESS, .path = 1, .count = 2},
    {SYS_readlink, CALL_READLINK, .path = 1, .implied_flags = AT_SYMLINK_NOFOLLOW},
#endif
};
static const struct form ioctl_form = {SYS_ioctl, CALL_IOCTL, .fd = 1, .count = 2, .data = 3};

static uint32_t own_architecture(void)
{
    extern const Elf64_Ehdr __ehdr_start; /* NOLINT: the linker's name */
    return __ehdr_start.e_machine | __AUDIT_ARCH_64BIT | __AUDIT_ARCH_LE;
}

int call_filter_install(void)
{
    enum { FORMS = 6, IOCTL = FORMS + COUNT(forms) + 1, NOTIFY = IOCTL + 3, ALLOW, REFUSE, END };
#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define BRANCH(at, value, equal, unequal)                                                          \
    BPF_JUMP(BPF_JMP | BPF_JEQ, value, (uint8_t)((equal) - ((at) + 1)),                            \
             (uint8_t)((unequal) - ((at) + 1)))
    struct sock_filter code[END] = {
        LOAD(arch),
        BRANCH(1, own_architecture(), 4, 2),
        LOAD(nr),
        BRANCH(3, IOCTL_OF_32_BITS, IOCTL, ALLOW),
        LOAD(nr),
        /* A ring's requests pass no filter. Its users fall back on plain calls. */
        BRANCH(5, SYS_io_uring_setup, REFUSE, FORMS),
        [IOCTL - 1] = BRANCH(IOCTL - 1, SYS_ioctl, IOCTL, ALLOW),
        LOAD(args[1]),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, IOCTL_TYPE),
        BRANCH(IOCTL + 2, I2C_SLAVE & IOCTL_TYPE, NOTIFY, ALLOW),
        [NOTIFY] = BPF_STMT(BPF_RET, SECCOMP_RET_USER_NOTIF),
        [ALLOW] = BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW),
        [REFUSE] = BPF_STMT(BPF_RET, SECCOMP_RET_ERRNO | ENOSYS),
    };
    for (size_t at = FORMS; at < FORMS + COUNT(forms); at++)
        code[at] = (struct sock_filter)BRANCH(at, forms[at - FORMS].number, NOTIFY, at + 1);

    const struct sock_fprog program = {END, code};
    const unsigned long flags = SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    /* Without this flag, a signal can cut short a call that has been served, and repeat it. */
    const long listener = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
                                  flags | SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV, &program);
    return (int)(listener < 0 && errno == EINVAL
                     ? syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &program)
                     : listener);
}

struct call call_decode(const struct seccomp_notif *notification)
{
    const struct seccomp_data *const data = &notification->data;
    const bool foreign = data->arch != own_architecture();
    const struct form *form = &ioctl_form;
    for (size_t i = 0; !foreign && i < COUNT(forms); i++)
        if (forms[i].number == (unsigned)data->nr)
            form = &forms[i];
#define ARGUMENT(field) (form->field ? data->args[form->field - 1] : 0)
    return (struct call){
        .id = notification->id,
        .thread = (pid_t)notification->pid,
        .kind = foreign ? CALL_FOREIGN_IOCTL : form->kind,
        .fd = form->fd ? (int)ARGUMENT(fd) : AT_FDCWD,
        .path = ARGUMENT(path),
        .data = ARGUMENT(data),
        .count = ARGUMENT(count),
        .flags = (int)ARGUMENT(flags) | form->implied_flags,
    };
}

static struct iovec in_program(uint64_t address, size_t size)
{
    return (struct iovec){(void *)address, size}; /* NOLINT(performance-no-int-to-ptr) */
}

bool call_copy_in(const struct call *call, void *to, uint64_t from, size_t size)
{
    const struct iovec ours = {to, size}, theirs = in_program(from, size);
    return process_vm_readv(call->thread, &ours, 1, &theirs, 1, 0) == (ssize_t)size;
}

bool call_copy_out(const struct call *call, uint64_t to, const void *from, size_t size)
{
    const struct iovec ours = {(void *)from, size}, theirs = in_program(to, size);
    return process_vm_writev(call->thread, &ours, 1, &theirs, 1, 0) == (ssize_t)size;
}
