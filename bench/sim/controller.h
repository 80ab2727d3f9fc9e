/* The I2C controller: every source of stimulus becomes pin levels here. */
#ifndef SIM_CONTROLLER_H
#define SIM_CONTROLLER_H

#include "sim/transfer.h"
#include "sim/sim.h"

struct controller {
    struct sim *sim;
    struct bus_timing timing; /* hold is at most fall + low */
    bool falling;             /* SCL has begun to fall, but the chips still read it high */
    uint64_t fall_left;
    uint64_t start_allowed; /* the time from which a START has its set-up */
};

/* At the default speed. */
struct controller controller_on(struct sim *sim);

void controller_wait(struct controller *controller, uint64_t ps);
void controller_reset(struct controller *controller, uint64_t ps);
void controller_scl(struct controller *controller, bool level);
void controller_sda(struct controller *controller, bool level);

void controller_start(struct controller *controller);
void controller_stop(struct controller *controller);
/* Returns SDA as SCL rose. */
bool controller_bit(struct controller *controller, bool level);
/* True if the byte was acknowledged. */
bool controller_send(struct controller *controller, uint8_t byte);
uint8_t controller_receive(struct controller *controller, bool ack);

/* Fills in the data of the reads. At a refusal it sends STOP and returns false. */
bool controller_transfer(struct controller *controller, const struct transfer *transfer,
                         struct refusal *refusal);

#endif
