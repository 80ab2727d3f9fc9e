/* A real I2C bus, through i2c-dev. */
#ifndef FLOWS_REAL_BUS_H
#define FLOWS_REAL_BUS_H

#include "base/error.h"
#include "sim/transfer.h"

struct real_bus {
    const char *path;
    int file;
};

bool real_bus_open(struct real_bus *bus, const char *path, struct error *error);
void real_bus_close(struct real_bus *bus);

/* False if a kernel driver has that address. It sends nothing. */
bool real_bus_is_free(const struct real_bus *bus, uint8_t address, struct error *error);
/*
 * Fills in the data of the reads. Linux does not tell which byte was refused, only that one was.
 * False for any other fault.
 */
bool real_bus_transfer(const struct real_bus *bus, const struct transfer *transfer, bool *accepted,
                       struct error *error);

#endif
