#include "flows/linux/fd_passing.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

union control {
    struct cmsghdr header;
    char room[CMSG_SPACE(MAX_PASSED_FDS * sizeof(int))];
};

ssize_t send_with_fds(int socket, const void *bytes, size_t size, const struct fd_list *fds)
{
    const size_t length = fds->count * sizeof(int);
    union control control = {.room = {0}};
    control.header = (struct cmsghdr){
        .cmsg_len = CMSG_LEN(length), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(control.room + CMSG_LEN(0), fds->at, length);
    const struct msghdr message = {
        .msg_iov = &(struct iovec){(void *)bytes, size},
        .msg_iovlen = 1,
        .msg_control = &control,
        .msg_controllen = length ? CMSG_SPACE(length) : 0,
    };
    return sendmsg(socket, &message, MSG_NOSIGNAL);
}

ssize_t receive_with_fds(int socket, void *bytes, size_t size, struct fd_list *fds)
{
    union control control = {.room = {0}};
    struct msghdr message = {
        .msg_iov = &(struct iovec){bytes, size},
        .msg_iovlen = 1,
        .msg_control = &control,
        .msg_controllen = CMSG_LEN((MAX_PASSED_FDS - fds->count) * sizeof(int)),
    };
    const ssize_t received = recvmsg(socket, &message, MSG_CMSG_CLOEXEC);
    if (received > 0 && message.msg_controllen && control.header.cmsg_type == SCM_RIGHTS) {
        const size_t length = control.header.cmsg_len - CMSG_LEN(0);
        memcpy(fds->at + fds->count, control.room + CMSG_LEN(0), length);
        fds->count += length / sizeof(int);
    }
    return received;
}

void fd_list_close(struct fd_list *fds)
{
    while (fds->count)
        close(fds->at[--fds->count]);
}
