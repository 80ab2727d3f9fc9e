/* SMBus operations, made of I2C messages as the kernel makes them for a plain I2C adapter. */
#ifndef FLOWS_SMBUS_H
#define FLOWS_SMBUS_H

#include "flows/linux/i2c_adapter.h"
#include "flows/linux/open_file.h"

struct smbus_operation {
    uint32_t protocol; /* I2C_SMBUS_QUICK and so on, but not I2C_SMBUS_I2C_BLOCK_BROKEN */
    bool read;
    uint8_t command;
    union i2c_smbus_data data;
};

/* Whether data comes back from the chip, as it does in a read or a process call. */
bool smbus_receives(const struct smbus_operation *operation);

/* Returns 0 or minus an errno. */
int smbus_transfer(struct adapter *adapter, const struct open_file *file,
                   struct smbus_operation *operation);

#endif
