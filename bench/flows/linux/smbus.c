#include "flows/linux/smbus.h"

#include <errno.h>
#include <string.h>

#define PEC_POLYNOMIAL 0x07                      /* x^8 + x^2 + x + 1 */
#define MAX_LENGTH     (I2C_SMBUS_BLOCK_MAX + 3) /* with the command, the count and the PEC */

static bool is_process_call(const struct smbus_operation *operation)
{
    return operation->protocol == I2C_SMBUS_PROC_CALL ||
           operation->protocol == I2C_SMBUS_BLOCK_PROC_CALL;
}

static bool smbus_sends(const struct smbus_operation *operation)
{
    return !operation->read || is_process_call(operation);
}

bool smbus_receives(const struct smbus_operation *operation)
{
    return operation->read || is_process_call(operation);
}

static bool is_word(const struct smbus_operation *operation)
{
    return operation->protocol == I2C_SMBUS_WORD_DATA || operation->protocol == I2C_SMBUS_PROC_CALL;
}

/* Whether the block's count goes on the wire. */
static bool is_counted(const struct smbus_operation *operation)
{
    return operation->protocol == I2C_SMBUS_BLOCK_DATA ||
           operation->protocol == I2C_SMBUS_BLOCK_PROC_CALL;
}

static bool is_i2c_block(const struct smbus_operation *operation)
{
    return operation->protocol == I2C_SMBUS_I2C_BLOCK_DATA;
}

/* The data's length on the wire. */
static uint16_t data_length(const struct smbus_operation *operation)
{
    if (is_counted(operation) || is_i2c_block(operation))
        return operation->data.block[0] + is_counted(operation);
    if (operation->protocol == I2C_SMBUS_BYTE)
        return operation->read; /* a byte that is sent is the command */
    return is_word(operation) ? 2 : 1;
}

static void pack(const struct smbus_operation *operation, uint8_t *bytes)
{
    if (is_word(operation)) {
        bytes[0] = (uint8_t)operation->data.word;
        bytes[1] = (uint8_t)(operation->data.word >> 8);
    } else {
        memcpy(bytes, operation->data.block + is_i2c_block(operation), data_length(operation));
    }
}

static void unpack(struct smbus_operation *operation, const uint8_t *bytes, size_t length)
{
    if (is_word(operation))
        operation->data.word = (uint16_t)(bytes[0] | bytes[1] << 8);
    else
        memcpy(operation->data.block + is_i2c_block(operation), bytes, length);
}

static uint8_t pec_step(uint8_t code, uint8_t byte)
{
    code ^= byte;
    for (unsigned bit = 0; bit < 8; bit++)
        code = (uint8_t)(code << 1 ^ (code >> 7 ? PEC_POLYNOMIAL : 0));
    return code;
}

/* Of every byte on the wire. It is 0 if the last of them is the right code for the others. */
static uint8_t pec_of(const struct i2c_msg *messages, size_t count)
{
    uint8_t code = 0;
    for (const struct i2c_msg *message = messages; message < messages + count; message++) {
        code = pec_step(code, (uint8_t)(message->addr << 1 | (message->flags & I2C_M_RD)));
        for (size_t i = 0; i < message->len; i++)
            code = pec_step(code, message->buf[i]);
    }
    return code;
}

int smbus_transfer(struct adapter *adapter, const struct open_file *file,
                   struct smbus_operation *operation)
{
    uint8_t sent[MAX_LENGTH] = {operation->command}, received[MAX_LENGTH] = {0};
    const uint16_t flags = file->ten_bit ? I2C_M_TEN : 0;
    struct i2c_msg both[] = {{file->address, flags, 0, sent},
                             {file->address, flags | I2C_M_RD, 0, received}};
    struct i2c_msg *const write = &both[0], *const read = &both[1];
    if (operation->protocol == I2C_SMBUS_QUICK)
        return adapter_transfer(adapter, operation->read ? read : write, 1);

    const bool gives_count =
        is_i2c_block(operation) || (is_counted(operation) && smbus_sends(operation));
    if (gives_count && operation->data.block[0] > I2C_SMBUS_BLOCK_MAX)
        return -EINVAL;
    const bool pec = file->pec && !is_i2c_block(operation);
    write->len = 1;
    if (smbus_sends(operation)) {
        pack(operation, sent + 1);
        write->len += data_length(operation);
    }
    if (!smbus_receives(operation)) {
        sent[write->len] = pec_of(write, 1);
        write->len += pec;
        return adapter_transfer(adapter, write, 1);
    }

    read->flags |= is_counted(operation) ? I2C_M_RECV_LEN : 0;
    read->len = (uint16_t)((is_counted(operation) ? 1 : data_length(operation)) + pec);
    struct i2c_msg *const first = operation->protocol == I2C_SMBUS_BYTE ? read : write;
    const size_t count = (size_t)(read - first) + 1;
    const int fault = adapter_transfer(adapter, first, count);
    if (fault)
        return fault;
    unpack(operation, received, read->len - pec);
    return pec && pec_of(first, count) ? -EBADMSG : 0;
}
