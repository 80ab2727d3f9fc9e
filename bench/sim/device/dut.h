/* What --dut names: a device for each kind of chip. */
#ifndef SIM_DUT_H
#define SIM_DUT_H

#include "base/error.h"
#include "sim/device/device.h"

struct dut {
    const char *name;
    const struct device_type *types[DIMMER_KINDS]; /* all NULL for the model alone */
    bool supplied[DIMMER_KINDS];                   /* by `name` itself */
};

/*
 * `name` is "rtl", "model", or the path of a shared object, which stays loaded. The built-in RTL
 * stands in for the kinds that a shared object does not supply.
 */
bool dut_open(struct dut *dut, const char *name, struct error *error);
/* The built-in RTL, slower but with its inner signals. */
void dut_open_inner(struct dut *dut);

#endif
