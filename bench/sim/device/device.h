/*
 * Whatever stands in for a chip: the RTL, a netlist, a mutant or a user's design. A shared object
 * supplies one by exporting `const struct device_type dimsim_device_CHIP`.
 */
#ifndef SIM_DEVICE_H
#define SIM_DEVICE_H

#include "dimmer.h"

#ifdef __cplusplus
extern "C" {
#endif

#define DEVICE_INTERFACE 1 /* raised whenever this file changes a layout */

struct device_inputs {
    uint16_t led_i;
    bool scl, sda, rst_n;
};

/* `bits` is text, the highest first. */
typedef void inner_visitor(void *context, const char *name, const char *bits);

struct device_type {
    uint32_t interface;
    uint32_t clock_hz;
    const char *label;  /* in reports and waves: "rtl" */
    bool exact;         /* keeps the timing contract, and so can run in lockstep */
    bool has_registers; /* otherwise a view's `stored` and `control` are left alone */

    void *(*create)(uint8_t address_pins);
    void (*destroy)(void *device);
    /* Applies the inputs with no clock edge. */
    void (*settle)(void *device, const struct device_inputs *inputs);
    /*
     * Takes up to `clocks` edges, comparing after each, and returns how many agreed with
     * `expected`. If that is fewer, the device has taken one edge more and differs now.
     */
    uint64_t (*run)(void *device, const struct device_inputs *inputs,
                    const struct dimmer_view *expected, uint64_t clocks);
    void (*read)(void *device, struct dimmer_view *view);
    /* Visits every inner signal, always in one order. NULL unless built for that. */
    void (*inner)(void *device, inner_visitor *visit, void *context);
};

#ifdef __cplusplus
}
#endif
#endif
