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

#define DEVICE_INTERFACE 3 /* raised whenever this file changes a layout */

struct device_inputs {
    uint16_t led_i;
    bool scl, sda, rst_n;
};

/* `bits` is text, the highest first. */
typedef void inner_visitor(void *context, const char *name, const char *bits);

/* The Verilog parameters that it was built with. */
struct core_parameters {
    uint32_t clock_hz;
    bool bus_timeout;
};

/* What a user's design may lack. */
struct missing_pins {
    uint8_t fixed_address; /* if it has no address pins; else 0 */
    bool reset, led_inputs;
};

/* What a design can do at its pads and no chip can, a bit each. LED n is bit n, driven high. */
#define MISDRIVES_LEDS UINT32_C(0xffff)
#define MISDRIVES_SDA  (UINT32_C(1) << 16) /* high */
#define HOLDS_SCL_LOW  (UINT32_C(1) << 17)
#define MISDRIVES_SCL  (HOLDS_SCL_LOW | UINT32_C(1) << 18)

struct device_type {
    uint32_t interface;
    struct core_parameters parameters;
    const char *label;    /* in reports and waves: "rtl" */
    const char *built_by; /* "Verilator 5.006 2023-01-22", or NULL */
    bool exact;           /* keeps the timing contract, and so can run in lockstep */
    bool has_registers;   /* otherwise a view's `stored` and `control` are left alone */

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

    /* The rest is for a user's design. */
    struct missing_pins missing;
    /* Those that it makes now. run() takes a change of them for a difference. May be NULL. */
    uint32_t (*misdrives)(void *device);
    uint32_t forgiven;        /* misdrives that are not judged */
    const char *inner_source; /* from which to build it again with `inner`; may be NULL */
};

#ifdef __cplusplus
}
#endif
#endif
