/* What i2c-dev keeps from open() to the last close(). */
#ifndef FLOWS_OPEN_FILE_H
#define FLOWS_OPEN_FILE_H

#include <stdbool.h>
#include <stdint.h>

struct open_file {
    bool readable, writable;
    uint16_t address;
    bool ten_bit, pec;
};

#endif
