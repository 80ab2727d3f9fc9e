/* What a bus controller is asked to do, whoever asks and whichever bus it is. */
#ifndef SIM_TRANSFER_H
#define SIM_TRANSFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DEFAULT_BUS_HZ 400000
#define MAX_ADDRESS    0x7f

/* Picoseconds. docs/scripts.md draws them. */
struct bus_timing {
    uint64_t low, high, hold, fall;
};

struct bus_timing bus_timing_at(uint64_t hz);

struct message {
    uint8_t *data;
    uint16_t length;
    uint8_t address;
    bool read;
};

/* START to STOP, with a repeated START between its messages. */
struct transfer {
    struct message *messages;
    size_t count;
};

/* Where a transfer was refused. Byte 0 is the address. */
struct refusal {
    size_t message, byte;
};

#endif
