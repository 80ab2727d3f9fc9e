/*
 * One core on a bus of resistors and capacitors. Voltages are shares of the supply, and times are
 * nanoseconds. A line moves exponentially, towards 0 while anything pulls it and else towards 1.
 */
#ifndef WIRES_RC_BUS_H
#define WIRES_RC_BUS_H

#include "sim/device/device.h"
#include "test/random/rng.h"

#define V_IL 0.3
#define V_IH 0.7

/* Of the core's two input pads. */
struct pads {
    double threshold;  /* for a falling line */
    double hysteresis; /* above that, for a rising one */
    double noise;      /* its peak: it moves straight to a new random value every 20 ns */
};

struct rc_line {
    double volts;
    bool released; /* by the controller */
    uint64_t seed; /* of its noise */
    bool reads;    /* what the core's pad makes of it */
};

struct rc_bus {
    const struct device_type *type;
    void *core;
    struct dimmer_view view;
    struct pads pads;
    double rise_tau, fall_tau;
    double now, clock_period, next_edge;
    struct rc_line scl, sda;

    /* The least time from SCL reading low at the pad until the core moves SDA. */
    double hold;
    /* The most from SCL at V_IL until that SDA is past V_IL or V_IH. */
    double valid;
    double read_low_at, at_v_il; /* when SCL last was, by its voltage */
};

/* Powered on and idle. `rise` and `fall` are from V_IL to V_IH and back, as datasheets give them.
 */
void rc_bus_open(struct rc_bus *bus, const struct device_type *type, double rise, double fall);
void rc_bus_close(struct rc_bus *bus);
void rc_bus_wait(struct rc_bus *bus, double time);
void rc_bus_drive_scl(struct rc_bus *bus, bool released);
/* How long a line at `volts` takes to reach `target`, pulled or released. 0 if it is there. */
double rc_time_to(const struct rc_bus *bus, double volts, bool released, double target);

#endif
