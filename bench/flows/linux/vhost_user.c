#include "flows/linux/vhost_user.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/virtio_config.h>
#include <linux/virtio_ring.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define BIT(number) (UINT64_C(1) << (number))

enum request {
    GET_FEATURES = 1,
    SET_FEATURES,
    SET_OWNER,
    RESET_OWNER,
    SET_MEM_TABLE,
    SET_VRING_NUM = 8,
    SET_VRING_ADDR,
    SET_VRING_BASE,
    GET_VRING_BASE,
    SET_VRING_KICK,
    SET_VRING_CALL,
    SET_VRING_ERR,
    GET_PROTOCOL_FEATURES,
    SET_PROTOCOL_FEATURES,
    GET_QUEUE_NUM,
    SET_VRING_ENABLE,
    SET_BACKEND_REQ_FD = 21,
};
enum { VERSION_MASK = 3, VERSION_1 = 1, REPLY = 1 << 2, NEED_REPLY = 1 << 3 };
enum { INDEX_MASK = 0xff, NO_FD = 1 << 8 };
enum { F_PROTOCOL_FEATURES = 30 };
enum { PROTOCOL_F_MQ = 0, PROTOCOL_F_REPLY_ACK = 3, PROTOCOL_F_BACKEND_REQ = 5 };

/* Nothing is ever sent on the back end's channel, but User-Mode Linux gets its interrupt with it.
 */
#define PROTOCOL_FEATURES                                                                          \
    (BIT(PROTOCOL_F_MQ) | BIT(PROTOCOL_F_REPLY_ACK) | BIT(PROTOCOL_F_BACKEND_REQ))
#define TRANSPORT_FEATURES                                                                         \
    (BIT(VIRTIO_RING_F_INDIRECT_DESC) | BIT(VIRTIO_RING_F_EVENT_IDX) | BIT(F_PROTOCOL_FEATURES) |  \
     BIT(VIRTIO_F_VERSION_1))

#define SIZE_OF(member) sizeof((union vhost_payload){0}.member)

static const struct form {
    const char *name;
    uint32_t size; /* the least */
    bool names_queue, has_reply;
} forms[] = {
#define FORM(request, ...) [request] = {#request, __VA_ARGS__}
    FORM(GET_FEATURES, .has_reply = true),
    FORM(SET_FEATURES, .size = SIZE_OF(value)),
    FORM(SET_OWNER, .size = 0),
    FORM(RESET_OWNER, .size = 0),
    FORM(SET_MEM_TABLE, .size = offsetof(union vhost_payload, table.regions)),
    FORM(SET_VRING_NUM, .size = SIZE_OF(state), .names_queue = true),
    FORM(SET_VRING_ADDR, .size = SIZE_OF(addresses), .names_queue = true),
    FORM(SET_VRING_BASE, .size = SIZE_OF(state), .names_queue = true),
    FORM(GET_VRING_BASE, .size = SIZE_OF(state), .names_queue = true, .has_reply = true),
    FORM(SET_VRING_KICK, .size = SIZE_OF(value)),
    FORM(SET_VRING_CALL, .size = SIZE_OF(value)),
    FORM(SET_VRING_ERR, .size = SIZE_OF(value)),
    FORM(GET_PROTOCOL_FEATURES, .has_reply = true),
    FORM(SET_PROTOCOL_FEATURES, .size = SIZE_OF(value)),
    FORM(GET_QUEUE_NUM, .has_reply = true),
    FORM(SET_VRING_ENABLE, .size = SIZE_OF(state), .names_queue = true),
    FORM(SET_BACKEND_REQ_FD, .size = 0),
};

void vhost_user_open(struct vhost_user *vhost, int socket, uint64_t device_features)
{
    *vhost = (struct vhost_user){
        .socket = socket,
        .features = TRANSPORT_FEATURES | device_features,
        .queue.memory = &vhost->memory,
        .enabled = true,
        .kick = -1,
        .call = -1,
        .channel = -1,
    };
}

static void replace_fd(int *kept, int fd)
{
    if (*kept >= 0)
        close(*kept);
    *kept = fd;
}

void vhost_user_close(struct vhost_user *vhost)
{
    replace_fd(&vhost->socket, -1);
    replace_fd(&vhost->kick, -1);
    replace_fd(&vhost->call, -1);
    replace_fd(&vhost->channel, -1);
    fd_list_close(&vhost->memory.files);
    fd_list_close(&vhost->message.fds);
}

static bool take_fd(struct vhost_message *message, int *kept, struct error *error)
{
    if (message->fds.count != 1)
        return FAIL(error, "it came with %zu descriptors, not 1", message->fds.count);
    replace_fd(kept, message->fds.at[--message->fds.count]);
    return !fcntl(*kept, F_SETFL, O_NONBLOCK) || FAIL(error, "its descriptor: %s", strerror(errno));
}

static bool set_notifier(struct vhost_message *message, int *kept, struct error *error)
{
    if (message->payload.value & INDEX_MASK)
        return FAIL(error, "there is no queue %" PRIu64, message->payload.value & INDEX_MASK);
    if (!(message->payload.value & NO_FD))
        return take_fd(message, kept, error);
    replace_fd(kept, -1);
    return message->header.request != SET_VRING_KICK || FAIL(error, "polling is not supported");
}

static bool set_memory(struct guest_memory *memory, struct vhost_message *message,
                       struct error *error)
{
    const size_t count = message->payload.table.count;
    const struct memory_region *const regions = message->payload.table.regions;
    if (count != message->fds.count ||
        message->header.size < forms[SET_MEM_TABLE].size + count * sizeof *regions)
        return FAIL(error, "%zu regions came in %u bytes with %zu descriptors", count,
                    message->header.size, message->fds.count);
    if (!count)
        return FAIL(error, "the guest's memory is not shared");
    for (size_t i = 0; i < count; i++) {
        struct stat file;
        if (fstat(message->fds.at[i], &file) || !S_ISREG(file.st_mode) ||
            regions[i].size > (uint64_t)file.st_size ||
            regions[i].file_offset > (uint64_t)file.st_size - regions[i].size)
            return FAIL(error, "region %zu does not fit in its file", i);
    }
    fd_list_close(&memory->files);
    memcpy(memory->regions, regions, sizeof memory->regions);
    memory->files = message->fds;
    message->fds.count = 0;
    return true;
}

/* A reply's payload replaces the request's. */
static bool obey(struct vhost_user *vhost, struct vhost_message *message, struct error *error)
{
    union vhost_payload *const payload = &message->payload;
    struct virtqueue *const queue = &vhost->queue;
    switch (message->header.request) {
    case GET_FEATURES:
        payload->value = vhost->features;
        return true;
    case SET_FEATURES: /* QEMU passes on some that were never offered, and most do no harm */
        queue->event_index = payload->value & BIT(VIRTIO_RING_F_EVENT_IDX);
        return !(payload->value & BIT(VIRTIO_F_RING_PACKED)) ||
               FAIL(error, "packed rings are not supported");
    case GET_PROTOCOL_FEATURES:
        payload->value = PROTOCOL_FEATURES;
        return true;
    case GET_QUEUE_NUM:
        payload->value = 1;
        return true;
    case SET_MEM_TABLE:
        return set_memory(&vhost->memory, message, error);
    case SET_VRING_NUM:
        queue->size = payload->state.number;
        return (queue->size && queue->size <= MAX_QUEUE_SIZE &&
                !(queue->size & (queue->size - 1))) ||
               FAIL(error, "%u is not a power of 2 up to %d", queue->size, MAX_QUEUE_SIZE);
    case SET_VRING_ADDR:
        queue->descriptors = payload->addresses.descriptors;
        queue->available = payload->addresses.available;
        queue->used = payload->addresses.used;
        return true;
    case SET_VRING_BASE:
        queue->next = (uint16_t)payload->state.number;
        return true;
    case GET_VRING_BASE:
        payload->state.number = queue->next;
        replace_fd(&vhost->kick, -1);
        return true;
    case SET_VRING_KICK:
        return set_notifier(message, &vhost->kick, error);
    case SET_VRING_CALL:
        return set_notifier(message, &vhost->call, error);
    case SET_VRING_ENABLE:
        vhost->enabled = payload->state.number;
        return true;
    case SET_BACKEND_REQ_FD:
        return take_fd(message, &vhost->channel, error);
    default:
        return true;
    }
}

static bool reply(const struct vhost_user *vhost, uint32_t request, uint64_t value,
                  struct error *error)
{
    uint32_t words[] = {request, VERSION_1 | REPLY, sizeof value, 0, 0};
    memcpy(&words[3], &value, sizeof value);
    return send(vhost->socket, words, sizeof words, MSG_NOSIGNAL) == sizeof words ||
           FAIL(error, "the front end does not take its reply");
}

static bool handle(struct vhost_user *vhost, struct vhost_message *message, struct error *error)
{
    const uint32_t request = message->header.request;
    const struct form *const form = &forms[request];
    struct error cause;
    if (message->header.size < form->size)
        error_set(&cause, "it has %u bytes, not %u", message->header.size, form->size);
    else if (form->names_queue && message->payload.state.index)
        error_set(&cause, "there is no queue %u", message->payload.state.index);
    else if (obey(vhost, message, &cause) &&
             (!(form->has_reply || message->header.flags & NEED_REPLY) ||
              reply(vhost, request, form->has_reply ? message->payload.value : 0, &cause)))
        return true;
    return FAIL(error, "%s: %s", form->name, cause.text);
}

static bool check_header(const struct vhost_message *message, struct error *error)
{
    const uint32_t request = message->header.request;
    if ((message->header.flags & VERSION_MASK) != VERSION_1)
        return FAIL(error, "a message is not of version 1 of vhost-user");
    if (request >= COUNT(forms) || !forms[request].name)
        return FAIL(error, "request %u is not supported", request);
    return message->header.size <= sizeof message->payload ||
           FAIL(error, "%s: %u bytes are too many", forms[request].name, message->header.size);
}

bool vhost_user_hear(struct vhost_user *vhost, bool *gone, struct error *error)
{
    struct vhost_message *const message = &vhost->message;
    const size_t header = sizeof message->header;
    while (message->received < header + message->header.size) {
        const size_t have = message->received;
        const ssize_t size =
            have < header
                ? receive_with_fds(vhost->socket, (char *)&message->header + have, header - have,
                                   &message->fds)
                : receive_with_fds(vhost->socket, (char *)&message->payload + (have - header),
                                   header + message->header.size - have, &message->fds);
        if (size < 0 && errno == EAGAIN)
            return true;
        if (size <= 0) {
            *gone = true;
            return !have || FAIL(error, "the front end went in the middle of a message");
        }
        message->received += (size_t)size;
        if (message->received == header && !check_header(message, error))
            return false;
    }
    const bool obeyed = handle(vhost, message, error);
    fd_list_close(&message->fds);
    *message = (struct vhost_message){0};
    return obeyed;
}
