/* Bytes with file descriptors attached, over a Unix socket. */
#ifndef FLOWS_FD_PASSING_H
#define FLOWS_FD_PASSING_H

#include <stddef.h>
#include <sys/types.h>

#define MAX_PASSED_FDS 8

struct fd_list {
    int at[MAX_PASSED_FDS];
    size_t count;
};

/* As send() and recv(). Descriptors that come are added to the list, or closed if it is full. */
ssize_t send_with_fds(int socket, const void *bytes, size_t size, const struct fd_list *fds);
ssize_t receive_with_fds(int socket, void *bytes, size_t size, struct fd_list *fds);

void fd_list_close(struct fd_list *fds);

#endif
