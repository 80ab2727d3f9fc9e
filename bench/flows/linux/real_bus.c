#include "flows/linux/real_bus.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

bool real_bus_open(struct real_bus *bus, const char *path, struct error *error)
{
    *bus = (struct real_bus){path, open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)};
    if (bus->file < 0)
        return FAIL(error, "%s: %s", path, strerror(errno));
    unsigned long functions = 0;
    if (ioctl(bus->file, I2C_FUNCS, &functions) < 0)
        error_set(error, "%s: not an I2C bus", path);
    else if (!(functions & I2C_FUNC_I2C))
        error_set(error, "%s: its adapter does only SMBus, not I2C transfers", path);
    else
        return true;
    real_bus_close(bus);
    return false;
}

void real_bus_close(struct real_bus *bus)
{
    close(bus->file);
    bus->file = -1;
}

bool real_bus_is_free(const struct real_bus *bus, uint8_t address, struct error *error)
{
    return !ioctl(bus->file, I2C_SLAVE, (unsigned long)address) ||
           FAIL(error, "%s: address 0x%02x: %s", bus->path, address,
                errno == EBUSY ? "a kernel driver has it: unbind that first" : strerror(errno));
}

bool real_bus_transfer(const struct real_bus *bus, const struct transfer *transfer, bool *accepted,
                       struct error *error)
{
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    for (size_t i = 0; i < transfer->count; i++) {
        const struct message *const message = &transfer->messages[i];
        messages[i] = (struct i2c_msg){message->address, message->read ? I2C_M_RD : 0,
                                       message->length, message->data};
    }
    struct i2c_rdwr_ioctl_data list = {messages, (uint32_t)transfer->count};
    const int done = ioctl(bus->file, I2C_RDWR, &list);
    *accepted = done == (int)transfer->count;
    /* Adapters differ in which of these they give for a NACK. */
    return done >= 0 || errno == ENXIO || errno == EREMOTEIO || errno == EIO ||
           FAIL(error, "%s: %s", bus->path, strerror(errno));
}
