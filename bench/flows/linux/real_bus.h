/* A real I2C bus, through i2c-dev. */
#ifndef FLOWS_REAL_BUS_H
#define FLOWS_REAL_BUS_H

#include "base/error.h"
#include "sim/transfer.h"

struct realbus {
    const char *path;
    int file;
};

bool realbus_open(struct realbus *bus, const char *path, struct error *error);
void realbus_close(struct realbus *bus);

/* False if a kernel driver has that address. It sends nothing. */
bool realbus_is_free(const struct realbus *bus, uint8_t address, struct error *error);
/*
 * Fills in the data of the reads. Linux does not tell which byte was refused, only that one was.
 * False for any other fault.
 */
bool realbus_transfer(const struct realbus *bus, const struct transfer *transfer, bool *accepted,
                      struct error *error);

#endif
