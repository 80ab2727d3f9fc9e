/* A controller on the RC bus that keeps every time at its limit, by the voltages on the lines. */
#ifndef WIRES_RC_CONTROLLER_H
#define WIRES_RC_CONTROLLER_H

#include "rc_bus.h"
#include "sim/datasheet.h"

/*
 * Writes a register of the chip at 60h and reads it back, and returns whether every ACK and bit was
 * right. SDA moves as soon as SCL is low, or with `late` as late as it may. It leaves the bus free.
 */
bool rc_exchange(struct rc_bus *bus, const struct bus_limits *mode, bool late, uint8_t pointer,
                 uint8_t value);

#endif
