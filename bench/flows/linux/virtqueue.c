#include "flows/linux/virtqueue.h"

#include "base/units.h"

#include <linux/virtio_ring.h>

static bool read_ring(const struct virtqueue *queue, uint64_t ring, size_t offset, uint16_t *value,
                      struct error *error)
{
    uint64_t address;
    return guest_address_of(queue->memory, ring + offset, &address, error) &&
           guest_read(queue->memory, address, value, sizeof *value, error);
}

static bool write_used(const struct virtqueue *queue, size_t offset, const void *value, size_t size,
                       struct error *error)
{
    uint64_t address;
    return guest_address_of(queue->memory, queue->used + offset, &address, error) &&
           guest_write(queue->memory, address, value, size, error);
}

static size_t used_entry(size_t index)
{
    return offsetof(struct vring_used, ring) + index * sizeof(struct vring_used_elem);
}

bool virtqueue_waiting(const struct virtqueue *queue, uint16_t *count, struct error *error)
{
    if (!queue->size)
        return FAIL(error, "the queue was started before it had a size");
    /* A chain that comes while the kick is being asked for may get none, so look again. */
    for (uint16_t index = queue->next, seen;; index = seen) {
        if ((queue->event_index &&
             !write_used(queue, used_entry(queue->size), &index, sizeof index, error)) ||
            !read_ring(queue, queue->available, offsetof(struct vring_avail, idx), &seen, error))
            return false;
        *count = (uint16_t)(seen - queue->next);
        if (*count > queue->size || *count < (uint16_t)(index - queue->next))
            return FAIL(error, "the available index went from %u to %u in a queue of %u", index,
                        seen, queue->size);
        if (seen == index)
            return true;
    }
}

static bool add_buffer(struct chain *chain, const struct vring_desc *descriptor,
                       struct error *error)
{
    const bool writable = descriptor->flags & VRING_DESC_F_WRITE;
    if (chain->count == MAX_CHAIN_BUFFERS)
        return FAIL(error, "a chain loops, or has over %d descriptors", MAX_CHAIN_BUFFERS);
    if (!writable && chain->writable)
        return FAIL(error, "a chain has a readable buffer after a writable one");
    if (descriptor->addr + descriptor->len < descriptor->addr)
        return FAIL(error, "a buffer runs past the last address");
    chain->buffers[chain->count++] =
        (struct chain_buffer){descriptor->addr, descriptor->len, writable};
    *(writable ? &chain->writable : &chain->readable) += descriptor->len;
    return true;
}

bool virtqueue_peek(const struct virtqueue *queue, size_t index, struct chain *chain,
                    struct error *error)
{
    const size_t entry =
        offsetof(struct vring_avail, ring) + (queue->next + index) % queue->size * sizeof(uint16_t);
    uint64_t table;
    *chain = (struct chain){0};
    if (!read_ring(queue, queue->available, entry, &chain->head, error) ||
        !guest_address_of(queue->memory, queue->descriptors, &table, error))
        return false;

    bool indirect = false;
    for (size_t at = chain->head, entries = queue->size;;) {
        struct vring_desc descriptor;
        if (at >= entries)
            return FAIL(error, "descriptor %zu is beyond its table of %zu", at, entries);
        if (!guest_read(queue->memory, table + at * sizeof descriptor, &descriptor,
                        sizeof descriptor, error))
            return false;
        if (descriptor.flags & VRING_DESC_F_INDIRECT) {
            if (indirect || descriptor.flags & VRING_DESC_F_NEXT)
                return FAIL(error, "an indirect descriptor is nested, or has a next one");
            if (descriptor.len % sizeof descriptor)
                return FAIL(error, "an indirect table has a length of %u", descriptor.len);
            indirect = true;
            table = descriptor.addr;
            entries = descriptor.len / sizeof descriptor;
            at = 0;
            continue;
        }
        if (!add_buffer(chain, &descriptor, error))
            return false;
        if (!(descriptor.flags & VRING_DESC_F_NEXT))
            return true;
        at = descriptor.next;
    }
}

bool virtqueue_use(struct virtqueue *queue, const struct chain *chain, uint32_t written,
                   struct error *error)
{
    const struct vring_used_elem entry = {chain->head, written};
    return write_used(queue, used_entry(queue->next++ % queue->size), &entry, sizeof entry,
                      error) &&
           write_used(queue, offsetof(struct vring_used, idx), &queue->next, sizeof queue->next,
                      error);
}

bool chain_copy(const struct virtqueue *queue, const struct chain *chain, bool writable,
                uint64_t offset, void *bytes, size_t size, struct error *error)
{
    char *at = bytes;
    for (size_t i = 0; size && i < chain->count; i++) {
        const struct chain_buffer buffer = chain->buffers[i];
        if (buffer.writable != writable)
            continue;
        const uint64_t skipped = least(offset, buffer.length);
        const size_t part = least(size, buffer.length - skipped);
        if (!(writable ? guest_write(queue->memory, buffer.address + skipped, at, part, error)
                       : guest_read(queue->memory, buffer.address + skipped, at, part, error)))
            return false;
        offset -= skipped;
        at += part;
        size -= part;
    }
    return true;
}
