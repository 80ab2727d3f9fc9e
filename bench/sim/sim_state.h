/* A simulated bus as it stands, for those who watch it. sim.h moves it on. */
#ifndef SIM_STATE_H
#define SIM_STATE_H

#include "sim/chip.h"
#include "sim/device/device.h"

#define MAX_OBSERVERS 4

enum sim_mode {
    SIM_MODEL,    /* the models drive the wires */
    SIM_LOCKSTEP, /* so too, and the devices must equal them on every clock */
    SIM_DEVICE,   /* the devices drive the wires, and nothing is compared */
};

struct sim_chip {
    struct chip_id id;
    struct dimmer_pins model;
    const struct device_type *type; /* NULL where the model stands alone */
    void *device;
    bool under_test; /* the DUT itself supplies it */
    bool pulled_sda; /* since whoever asks last cleared it */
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
    uint32_t clock_hz;
    uint32_t model_hz;                   /* the same, unless the models cannot have that */
    uint64_t now;                        /* picoseconds */
    uint64_t clock;                      /* edges taken */
    uint64_t fraction;                   /* of a clock since the last edge, times SECOND */
    bool scl, sda;                       /* the wires */
    bool controller_scl, controller_sda; /* true is released */
    uint64_t rise;                       /* how long a released wire takes to read high */
    uint64_t scl_high_at, sda_high_at;   /* while it is on its way; else DIMMER_NEVER */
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

static inline bool sim_halted(const struct sim *sim)
{
    return sim->clock >= sim->halt_at;
}

/* The view that drives the wires. */
static inline const struct dimmer_view *sim_view(const struct sim *sim, size_t chip)
{
    return sim->mode == SIM_DEVICE ? &sim->chips[chip].seen : &sim->chips[chip].model.view;
}

/* The level on each LED pin, with its pull-up. */
static inline uint16_t sim_led_levels(const struct sim *sim, size_t chip)
{
    const struct dimmer_view *const view = sim_view(sim, chip);
    return (uint16_t) ~((view->led_oe & ~view->led_o) | sim->chips[chip].pulled);
}

const struct dimmer_view *sim_device_view(const struct sim *sim, size_t chip);

extern const char *const drive_names[DIMMER_HIGH + 1];
enum dimmer_drive view_led(const struct dimmer_view *view, unsigned led);
/* The first picosecond at which that edge has been taken. */
uint64_t clock_time(const struct sim *sim, uint64_t clock);
/* The edges that have been taken by that time. */
uint64_t clocks_in(const struct sim *sim, uint64_t ps);

#endif
