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

extern const struct dut model_alone, built_in_rtl;
/* The same RTL, slower but with its inner signals. */
extern const struct dut built_in_inner;

/*
 * `name` is "rtl", "model", or the path of a shared object, which stays loaded. The built-in RTL
 * stands in for the kinds that a shared object does not supply.
 */
bool dut_open(struct dut *dut, const char *name, struct error *error);
/* The tool that built what `name` itself supplies, or NULL. */
const char *dut_built_by(const struct dut *dut);

#endif
