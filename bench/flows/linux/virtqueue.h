/* The device's side of a split virtqueue (Virtio 1.2, section 2.7), on a little-endian host. */
#ifndef FLOWS_VIRTQUEUE_H
#define FLOWS_VIRTQUEUE_H

#include "flows/linux/guest_memory.h"

#define MAX_QUEUE_SIZE    32768
#define MAX_CHAIN_BUFFERS 64

struct virtqueue {
    const struct guest_memory *memory;
    uint32_t size;
    uint64_t descriptors, available, used; /* addresses in the front end's process */
    uint16_t next;                         /* the first chain that has not been used */
    bool event_index;                      /* VIRTIO_F_EVENT_IDX was agreed */
};

/* Its buffers make two runs of bytes, and how they divide those has no meaning. */
struct chain {
    uint16_t head;
    size_t count;
    struct chain_buffer {
        uint64_t address;
        uint32_t length;
        bool writable;
    } buffers[MAX_CHAIN_BUFFERS];
    uint64_t readable, writable; /* bytes */
};

/* How many chains wait. It also asks for a kick when another comes. */
bool virtqueue_waiting(const struct virtqueue *queue, uint16_t *count, struct error *error);
/* One of those, counted from 0. */
bool virtqueue_peek(const struct virtqueue *queue, size_t index, struct chain *chain,
                    struct error *error);
/* Gives the first back to the driver. */
bool virtqueue_use(struct virtqueue *queue, const struct chain *chain, uint32_t written,
                   struct error *error);

/* Copies part of the readable run out of the guest, or part of the writable one into it. */
bool chain_copy(const struct virtqueue *queue, const struct chain *chain, bool writable,
                uint64_t offset, void *bytes, size_t size, struct error *error);

#endif
