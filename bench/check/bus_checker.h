/* A script's `judge` line: the pin checker watches every chip from power-on to the end. */
#ifndef CHECK_BUS_CHECKER_H
#define CHECK_BUS_CHECKER_H

#include "base/evidence.h"
#include "sim/sim.h"

/* What `judge` allows. */
struct allowance {
    uint64_t period_ppm, latency;
    uint64_t valid; /* from SCL's fall to the chip's SDA; 0 for no check */
};

#define DEFAULT_ALLOWANCE ((struct allowance){3 * PPM_PER_PERCENT, 5 * US, 0})
#define MAX_PERIOD_PPM    (50 * PPM_PER_PERCENT)

/* For a check that is not about periods: added to the tolerance for one that is. */
#define LOOSE_PERIOD_PPM (UINT64_C(10) * PPM_PER_PERCENT)

/* What the chip's datasheet lets a design of any timing do. */
struct allowance datasheet_allowance(enum dimmer_kind kind);

struct bus_checker {
    struct sim *sim;
    struct checked_chip {
        struct bus_checker *bus_checker;
        struct chip_id id;
        struct pin_checker *checker;
        bool pulls_sda;
        uint16_t unmeasured; /* once closed: LEDs whose waves showed no whole period */
    } chips[MAX_CHIPS];
    struct allowance allowance;
    bool scl, rst_n;
    uint64_t fell_at, reset_at; /* when each of those last went low */
    uint64_t rose_at;
    /* The first finding. */
    bool found;
    uint64_t time;
    size_t chip;
    int led; /* -1 if it is about the bus */
    struct error cause;
};

/* Call it before power-on. It may not move until it is closed. */
void bus_checker_open(struct bus_checker *bus_checker, struct sim *sim, struct allowance allowance);
/* How long the bus must run on after the last write, for the LEDs to be judged by it. */
uint64_t bus_checker_run_out(const struct bus_checker *bus_checker);
/* Judges what is left, and adds what it has compared of the chips under test. */
void bus_checker_close(struct bus_checker *bus_checker, struct evidence *evidence);
/* Once closed: the waves that it could not judge, or "". */
struct error bus_checker_left_out(const struct bus_checker *bus_checker);

#endif
