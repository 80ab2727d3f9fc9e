#include "flows/linux/i2cdev.h"

#include "base/memory.h"
#include "flows/linux/smbus.h"

#include <errno.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <stdlib.h>
#include <sys/uio.h>

#define MAX_TEN_BIT_ADDRESS 0x3ff

static int check_message(const struct i2c_msg *message)
{
    if (!(message->flags & I2C_M_RECV_LEN))
        return 0;
    /* The first byte says how many bytes come besides the block, and all must have room. */
    const bool has_room =
        message->len && message->buf[0] && message->len >= message->buf[0] + I2C_SMBUS_BLOCK_MAX;
    return message->flags & I2C_M_RD && has_room ? 0 : -EINVAL;
}

/* The messages point into the program, whose buffers change only if the whole transfer succeeds. */
static int transfer(struct adapter *adapter, const struct call *call, const struct i2c_msg *theirs,
                    size_t count)
{
    struct i2c_msg copies[I2C_RDWR_IOCTL_MAX_MSGS];
    size_t copied = 0;
    int fault = 0;
    for (; !fault && copied < count; copied++) {
        struct i2c_msg *const copy = &copies[copied];
        *copy = theirs[copied];
        copy->buf = allocate(copy->len, 1);
        if (copy->len > I2CDEV_MAX_LENGTH)
            fault = -EINVAL;
        else if (!call_copy_in(call, copy->buf, (uintptr_t)theirs[copied].buf, copy->len))
            fault = -EFAULT;
        else if (!(fault = check_message(copy)) && copy->flags & I2C_M_RECV_LEN)
            copy->len = copy->buf[0];
    }
    if (!fault)
        fault = adapter_transfer(adapter, copies, count);
    for (size_t i = 0; i < copied; i++) {
        if (!fault && copies[i].flags & I2C_M_RD &&
            !call_copy_out(call, (uintptr_t)theirs[i].buf, copies[i].buf, copies[i].len))
            fault = -EFAULT;
        free(copies[i].buf);
    }
    return fault;
}

static long read_or_write(struct adapter *adapter, const struct open_file *file,
                          const struct call *call, struct iovec buffer)
{
    const bool read = call->kind == CALL_READ || call->kind == CALL_READV;
    if (!(read ? file->readable : file->writable))
        return -EBADF;
    const struct i2c_msg message = {
        .addr = file->address,
        .flags = (file->ten_bit ? I2C_M_TEN : 0) | (read ? I2C_M_RD : 0),
        .len = (uint16_t)least(buffer.iov_len, I2CDEV_MAX_LENGTH),
        .buf = buffer.iov_base,
    };
    const int fault = transfer(adapter, call, &message, 1);
    return fault ? fault : message.len;
}

/* The driver knows nothing of vectors, so each buffer is a transfer of its own. */
static long read_or_write_each(struct adapter *adapter, const struct open_file *file,
                               const struct call *call)
{
    struct iovec buffers[IOV_MAX];
    if (call->count > IOV_MAX)
        return -EINVAL;
    if (!call_copy_in(call, buffers, call->data, call->count * sizeof *buffers))
        return -EFAULT;
    long total = 0;
    for (const struct iovec *buffer = buffers; buffer < buffers + call->count; buffer++) {
        const long done = buffer->iov_len ? read_or_write(adapter, file, call, *buffer) : 0;
        if (done < 0)
            return total ? total : done;
        total += done;
        if ((size_t)done < buffer->iov_len)
            break;
    }
    return total;
}

static long combined_transfer(struct adapter *adapter, const struct call *call)
{
    struct i2c_rdwr_ioctl_data list;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    if (!call_copy_in(call, &list, call->data, sizeof list))
        return -EFAULT;
    if (!list.msgs || !list.nmsgs || list.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
        return -EINVAL;
    if (!call_copy_in(call, messages, (uintptr_t)list.msgs, list.nmsgs * sizeof *messages))
        return -EFAULT;
    const int fault = transfer(adapter, call, messages, list.nmsgs);
    return fault ? fault : (long)list.nmsgs;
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

static long smbus_call(struct adapter *adapter, const struct open_file *file,
                       const struct call *call)
{
    struct i2c_smbus_ioctl_data asked;
    if (!call_copy_in(call, &asked, call->data, sizeof asked))
        return -EFAULT;
    struct smbus_operation operation = {asked.size, asked.read_write, asked.command, {0}};
    const size_t size = smbus_data_size(&operation);
    if (asked.size > I2C_SMBUS_I2C_BLOCK_DATA || asked.read_write > I2C_SMBUS_READ ||
        (size && !asked.data))
        return -EINVAL;
    if (!call_copy_in(call, &operation.data, (uintptr_t)asked.data, size))
        return -EFAULT;

    if (operation.protocol == I2C_SMBUS_I2C_BLOCK_BROKEN) {
        operation.protocol = I2C_SMBUS_I2C_BLOCK_DATA;
        if (operation.read)
            operation.data.block[0] = I2C_SMBUS_BLOCK_MAX;
    }
    const int fault = smbus_transfer(adapter, file, &operation);
    if (fault || !smbus_receives(&operation))
        return fault;
    return call_copy_out(call, (uintptr_t)asked.data, &operation.data, size) ? 0 : -EFAULT;
}

static long control(struct adapter *adapter, struct open_file *file, const struct call *call)
{
    const unsigned long argument = call->data, functions = ADAPTER_FUNCTIONS;
    switch ((unsigned)call->count) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (argument > (file->ten_bit ? MAX_TEN_BIT_ADDRESS : MAX_ADDRESS))
            return -EINVAL;
        file->address = (uint16_t)argument;
        return 0;
    case I2C_TENBIT:
        file->ten_bit = argument;
        return 0;
    case I2C_PEC:
        file->pec = argument;
        return 0;
    case I2C_RETRIES: /* this bus never loses arbitration, or times out */
    case I2C_TIMEOUT:
        return argument > INT_MAX ? -EINVAL : 0;
    case I2C_FUNCS:
        return call_copy_out(call, argument, &functions, sizeof functions) ? 0 : -EFAULT;
    case I2C_RDWR:
        return combined_transfer(adapter, call);
    case I2C_SMBUS:
        return smbus_call(adapter, file, call);
    default:
        return -ENOTTY;
    }
}

long i2cdev_serve(struct adapter *adapter, struct open_file *file, const struct call *call)
{
    if (call->kind == CALL_IOCTL)
        return control(adapter, file, call);
    if (call->kind == CALL_READV || call->kind == CALL_WRITEV)
        return read_or_write_each(adapter, file, call);
    void *const buffer = (void *)call->data; /* NOLINT(performance-no-int-to-ptr) */
    return read_or_write(adapter, file, call, (struct iovec){buffer, call->count});
}
