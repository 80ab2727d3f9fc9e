#include "flows/linux/i2cdev.h"

#include "base/memory.h"
#include "flows/linux/smbus.h"

#include <errno.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <stdlib.h>
#include <string.h>

#define MAX_TEN_BIT_ADDRESS 0x3ff

/* Plays copies, so that the program's buffers change only if the whole transfer succeeds. */
static int transfer(struct adapter *adapter, struct call *call, const struct i2c_msg *messages,
                    size_t count)
{
    struct i2c_msg copies[I2C_RDWR_IOCTL_MAX_MSGS];
    for (size_t i = 0; i < count; i++) {
        copies[i] = messages[i];
        copies[i].buf = allocate(messages[i].len, 1);
        if (messages[i].len)
            memcpy(copies[i].buf, messages[i].buf, messages[i].len);
        if (messages[i].flags & I2C_M_RECV_LEN)
            copies[i].len = copies[i].buf[0];
    }
    const int fault = call->alive(call) ? adapter_transfer(adapter, copies, count) : -EFAULT;
    for (size_t i = 0; i < count; i++) {
        if (!fault && copies[i].flags & I2C_M_RD && messages[i].len)
            memcpy(messages[i].buf, copies[i].buf, copies[i].len);
        free(copies[i].buf);
    }
    return fault;
}

static long read_or_write(struct adapter *adapter, struct call *call)
{
    const struct i2c_msg message = {
        .addr = call->file->address,
        .flags = (call->file->ten_bit ? I2C_M_TEN : 0) | (call->kind == CALL_READ ? I2C_M_RD : 0),
        .len = call->size < I2CDEV_MAX_LENGTH ? (uint16_t)call->size : I2CDEV_MAX_LENGTH,
        .buf = call->data,
    };
    const int fault = message.len && !message.buf ? -EFAULT : transfer(adapter, call, &message, 1);
    return fault ? fault : message.len;
}

static int fetch_message(struct call *call, const struct i2c_msg *theirs, struct i2c_msg *message)
{
    *message = *theirs;
    if (message->len > I2CDEV_MAX_LENGTH)
        return -EINVAL;
    if (message->len && !(message->buf = call->fetch(call, &theirs->buf, message->len)))
        return -EFAULT;
    if (!(message->flags & I2C_M_RECV_LEN))
        return 0;
    /* The first byte says how many bytes come besides the block, and all must have room. */
    const bool has_room =
        message->len && message->buf[0] && message->len >= message->buf[0] + I2C_SMBUS_BLOCK_MAX;
    return message->flags & I2C_M_RD && has_room ? 0 : -EINVAL;
}

static long combined_transfer(struct adapter *adapter, struct call *call)
{
    const struct i2c_rdwr_ioctl_data *const list = call->fetch(call, call->data, sizeof *list);
    if (!list)
        return -EFAULT;
    const uint32_t count = list->nmsgs;
    if (!list->msgs || !count || count > I2C_RDWR_IOCTL_MAX_MSGS)
        return -EINVAL;
    const struct i2c_msg *const theirs = call->fetch(call, &list->msgs, count * sizeof *theirs);
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    int fault = theirs ? 0 : -EFAULT;
    for (size_t i = 0; !fault && i < count; i++)
        fault = fetch_message(call, &theirs[i], &messages[i]);
    if (!fault)
        fault = transfer(adapter, call, messages, count);
    return fault ? fault : (long)count;
}

/* How much of the program's union an operation may touch. */
static size_t smbus_data_size(const struct smbus_operation *operation)
{
    switch (operation->protocol) {
    case I2C_SMBUS_QUICK:
        return 0;
    case I2C_SMBUS_BYTE:
        return operation->read ? sizeof operation->data.byte : 0;
    case I2C_SMBUS_BYTE_DATA:
        return sizeof operation->data.byte;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        return sizeof operation->data.word;
    default:
        return sizeof operation->data.block;
    }
}

static long smbus_call(struct adapter *adapter, struct call *call)
{
    const struct i2c_smbus_ioctl_data *const asked = call->fetch(call, call->data, sizeof *asked);
    if (!asked)
        return -EFAULT;
    struct smbus_operation operation = {asked->size, asked->read_write, asked->command, {0}};
    const size_t size = smbus_data_size(&operation);
    if (asked->size > I2C_SMBUS_I2C_BLOCK_DATA || asked->read_write > I2C_SMBUS_READ ||
        (size && !asked->data))
        return -EINVAL;
    void *const data = size ? call->fetch(call, &asked->data, size) : NULL;
    if (data)
        memcpy(&operation.data, data, size);
    if ((size && !data) || !call->alive(call))
        return -EFAULT;

    if (operation.protocol == I2C_SMBUS_I2C_BLOCK_BROKEN) {
        operation.protocol = I2C_SMBUS_I2C_BLOCK_DATA;
        if (operation.read)
            operation.data.block[0] = I2C_SMBUS_BLOCK_MAX;
    }
    const int fault = smbus_transfer(adapter, call->file, &operation);
    if (!fault && data && smbus_receives(&operation))
        memcpy(data, &operation.data, size);
    return fault;
}

static long tell_functions(struct call *call)
{
    unsigned long *const functions = call->fetch(call, call->data, sizeof *functions);
    if (!functions)
        return -EFAULT;
    *functions = ADAPTER_FUNCTIONS;
    return 0;
}

long i2cdev_serve(void *context, struct call *call)
{
    if (call->kind != CALL_IOCTL)
        return read_or_write(context, call);
    const unsigned long argument = *(const unsigned long *)call->data;
    switch (call->request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (argument > (call->file->ten_bit ? MAX_TEN_BIT_ADDRESS : MAX_ADDRESS))
            return -EINVAL;
        call->file->address = (uint16_t)argument;
        return 0;
    case I2C_TENBIT:
        call->file->ten_bit = argument;
        return 0;
    case I2C_PEC:
        call->file->pec = argument;
        return 0;
    case I2C_RETRIES: /* this bus never loses arbitration, or times out */
    case I2C_TIMEOUT:
        return argument > INT_MAX ? -EINVAL : 0;
    case I2C_FUNCS:
        return tell_functions(call);
    case I2C_RDWR:
        return combined_transfer(context, call);
    case I2C_SMBUS:
        return smbus_call(context, call);
    default:
        return -ENOTTY;
    }
}
