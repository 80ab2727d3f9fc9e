/*
 * Chips on one wired-AND bus, in time. Each chip is a model and, unless the model runs alone, a
 * device. Clock edge n comes at n / CLK_HZ, and a level set at that very time is seen by the next.
 */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "sim/device/dut.h"
#include "sim/chip.h"

#define POWER_ON_RESET US
#define MAX_OBSERVERS  4

enum sim_mode {
    SIM_MODEL,    /* the models drive the wires */
    SIM_LOCKSTEP, /* so too, and the devices must equal them on every clock */
    SIM_DEVICE,   /* the devices drive the wires, and nothing is compared */
};

struct sim_chip {
    struct chip_id id;
    struct dimmer_pins model;
    const struct device_type *type;
    void *device;
    struct device_inputs inputs;
    struct dimmer_view seen; /* of the device: ask sim_device_view() */
    uint16_t pulled;         /* LED pins that an outside circuit holds low */
};

struct mismatch {
    size_t chip;
    uint64_t clock; /* after this edge */
    uint64_t time;
    struct dimmer_view model, device;
};

struct sim;

/* Told whenever a wire, an output or a register may have changed. */
struct observer {
    void (*notify)(void *context, const struct sim *sim);
    void *context;
};

struct sim {
    enum sim_mode mode;
    uint64_t now;      /* picoseconds */
    uint64_t clock;    /* edges taken */
    uint64_t fraction; /* of a clock since the last edge, times SECOND */
    bool scl, sda;     /* the wires */
    bool controller_sda;
    bool rst_n;

    /* Time stops after this edge. The first mismatch brings it forward, unless stepping. */
    uint64_t halt_at;
    /* After this edge, devices are read and observers told on every clock, agreed or not. */
    uint64_t step_from;
    bool differs;
    struct mismatch mismatch;

    struct observer observers[MAX_OBSERVERS];
    size_t observer_count;
    size_t count;
    struct sim_chip chips[MAX_CHIPS];
};

/* At time 0, with rst_n low. Add observers, then power on. */
void sim_open(struct sim *sim, const struct chip_list *chips, const struct dut *dut);
void sim_power_on(struct sim *sim);
void sim_close(struct sim *sim);

/* Tells the observer at once, too. */
void sim_watch(struct sim *sim, struct observer observer);
void sim_unwatch_last(struct sim *sim);

/* The controller's side of each line: true is released. These take no time. */
void sim_drive(struct sim *sim, bool scl, bool sda);
void sim_reset(struct sim *sim, bool rst_n);
void sim_pull(struct sim *sim, size_t chip, uint16_t leds);

void sim_wait(struct sim *sim, uint64_t ps);

static inline bool sim_halted(const struct sim *sim)
{
    return sim->clock >= sim->halt_at;
}

/* The view that drives the wires, and the device's own. */
const struct dimmer_view *sim_view(const struct sim *sim, size_t chip);
const struct dimmer_view *sim_device_view(const struct sim *sim, size_t chip);
/* The level on each LED pin, with its pull-up. */
uint16_t sim_led_levels(const struct sim *sim, size_t chip);

enum dimmer_drive view_led(const struct dimmer_view *view, unsigned led);
/* The first picosecond at which that edge has been taken. */
uint64_t clock_time(uint64_t clock);

#endif
