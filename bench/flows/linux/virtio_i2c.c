#include "flows/linux/virtio_i2c.h"

#include "base/memory.h"
#include "flows/linux/i2cdev.h"

#include <linux/i2c-dev.h>
#include <stdlib.h>

enum { FAIL_NEXT = 1 << 0, M_RD = 1 << 1 };
enum { MSG_OK, MSG_ERR };

struct request {
    struct chain chain;
    struct {
        uint16_t address, padding; /* an address of 7 bits is in bits 7 to 1 */
        uint32_t flags;
    } header;
    uint64_t length; /* of the data, which comes after the header or before the status */
};

static bool peek(const struct virtqueue *queue, size_t index, struct request *request,
                 struct error *error)
{
    const struct chain *const chain = &request->chain;
    const size_t header = sizeof request->header;
    if (!virtqueue_peek(queue, index, &request->chain, error))
        return false;
    if (chain->readable < header || !chain->writable)
        return FAIL(error, "a request has no room for its %s",
                    chain->writable ? "header" : "status");
    if (!chain_copy(queue, chain, false, 0, &request->header, header, error))
        return false;
    const uint64_t sent = chain->readable - header, wanted = chain->writable - 1;
    const bool read = request->header.flags & M_RD;
    request->length = sent + wanted;
    return !(read ? sent : wanted) ||
           FAIL(error, "a request to %s has a buffer for the other direction",
                read ? "read" : "write");
}

static bool is_supported(const struct request *request)
{
    return request->length <= I2CDEV_MAX_LENGTH &&
           !(request->header.address & ~(MAX_ADDRESS << 1)) &&
           !(request->header.flags & ~(uint32_t)(FAIL_NEXT | M_RD));
}

static bool give_back(struct virtqueue *queue, const struct request *request, uint8_t status,
                      struct error *error)
{
    const struct chain *const chain = &request->chain;
    return chain_copy(queue, chain, true, chain->writable - 1, &status, 1, error) &&
           virtqueue_use(queue, chain, (uint32_t)chain->writable, error);
}

/* The adapter does not tell which message was refused, so all of them fail or none. */
static bool play(struct adapter *adapter, struct virtqueue *queue, const struct request *requests,
                 size_t count, struct error *error)
{
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    bool sound = true;
    for (size_t i = 0; i < count; i++) {
        const struct request *const request = &requests[i];
        const bool read = request->header.flags & M_RD;
        messages[i] = (struct i2c_msg){request->header.address >> 1, read ? I2C_M_RD : 0,
                                       (uint16_t)request->length, allocate(request->length, 1)};
        sound = sound && (read || chain_copy(queue, &request->chain, false, sizeof request->header,
                                             messages[i].buf, messages[i].len, error));
    }
    const uint8_t status = sound && !adapter_transfer(adapter, messages, count) ? MSG_OK : MSG_ERR;
    for (size_t i = 0; i < count; i++) {
        const size_t received = messages[i].flags & I2C_M_RD ? messages[i].len : 0;
        sound = sound &&
                chain_copy(queue, &requests[i].chain, true, 0, messages[i].buf, received, error) &&
                give_back(queue, &requests[i], status, error);
        free(messages[i].buf);
    }
    return sound;
}

static bool refuse(struct virtqueue *queue, size_t count, struct error *error)
{
    for (struct request request; count; count--)
        if (!peek(queue, 0, &request, error) || !give_back(queue, &request, MSG_ERR, error))
            return false;
    return true;
}

bool virtio_i2c_serve(struct adapter *adapter, struct virtqueue *queue, uint16_t *left,
                      bool impatient, struct error *error)
{
    struct request requests[I2C_RDWR_IOCTL_MAX_MSGS];
    bool supported = true, ended = false;
    uint16_t count = 0;
    for (; !ended && count < *left; count++) {
        struct request *const request = &requests[count % COUNT(requests)];
        if (!peek(queue, count, request, error))
            return false;
        supported = supported && count < COUNT(requests) && is_supported(request);
        ended = !(request->header.flags & FAIL_NEXT);
    }
    if (!count || (!ended && !impatient))
        return true;
    *left -= count;
    return supported ? play(adapter, queue, requests, count, error) : refuse(queue, count, error);
}
