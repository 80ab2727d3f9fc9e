/* The back end's side of a vhost-user connection, for a device with one queue. */
#ifndef FLOWS_VHOST_USER_H
#define FLOWS_VHOST_USER_H

#include "flows/linux/virtqueue.h"

struct vhost_message {
    struct {
        uint32_t request, flags, size;
    } header;
    union vhost_payload {
        uint64_t value;
        struct {
            uint32_t index, number;
        } state;
        struct {
            uint32_t index, flags;
            uint64_t descriptors, used, available, log;
        } addresses;
        struct {
            uint32_t count, padding;
            struct memory_region regions[MAX_PASSED_FDS];
        } table;
    } payload;
    struct fd_list fds;
    size_t received; /* bytes of it so far */
};

struct vhost_user {
    int socket;
    uint64_t features; /* that are offered */
    struct vhost_message message;
    struct guest_memory memory;
    struct virtqueue queue;
    bool enabled;
    int kick; /* -1 while the queue is stopped */
    int call, channel;
};

/* It takes the socket, which does not block. It may not move until it is closed. */
void vhost_user_open(struct vhost_user *vhost, int socket, uint64_t device_features);
void vhost_user_close(struct vhost_user *vhost);

/* Obeys the next message, if all of it has come. `*gone` is set if the front end has. */
bool vhost_user_hear(struct vhost_user *vhost, bool *gone, struct error *error);

#endif
