/* What --dut names: a device for each kind of chip. */
#ifndef SIM_DUT_H
#define SIM_DUT_H

#include "base/error.h"
#include "sim/device/device.h"

#include <stddef.h>

struct dut {
    const char *name;
    struct core_parameters parameters;
    const struct device_type *types[DIMMER_KINDS]; /* NULL where the model stands alone */
    bool is_file;
    bool supplied[DIMMER_KINDS]; /* by `name` itself */
};

/* The built-in RTL: "rtl", and then the same with other parameters, as "rtl@48MHz". */
#define RTL_BUILDS 11
const struct dut *dut_built_in(size_t build);
/* As "rtl", but slower, and with its inner signals. */
const struct dut *dut_inner(void);
/* The model alone, with the parameters of that one, or of "rtl" if it is NULL. */
struct dut dut_model(const struct dut *like);

/*
 * `name` is that of a built-in, "model", or the path of a shared object, which stays loaded. For
 * the kinds that one does not supply, "rtl" stands in if it has the same clock, and else the model.
 */
bool dut_open(struct dut *dut, const char *name, struct error *error);

/* The nearest clock that the model's pin layer takes. A user's design may have another. */
uint32_t model_clock(uint32_t clock_hz);

/* Whether what it supplies keeps the timing contract. The model does; a user's design need not. */
bool dut_is_exact(const struct dut *dut);
/* The tool that built what it supplies, or NULL for the model. */
const char *dut_built_by(const struct dut *dut);

#endif
