#include "sim/device/dut.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#define BUILT_IN(set)                                                                              \
    extern const struct device_type set##_pca9531, set##_pca9532, set##_cat9532, set##_pca9632;    \
    static const struct dut set = {                                                                \
        "rtl",                                                                                     \
        {[DIMMER_PCA9531] = &set##_pca9531,                                                        \
         [DIMMER_PCA9532] = &set##_pca9532,                                                        \
         [DIMMER_CAT9532] = &set##_cat9532,                                                        \
         [DIMMER_PCA9632] = &set##_pca9632},                                                       \
        {true, true, true, true},                                                                  \
    }

BUILT_IN(dimsim_device);
BUILT_IN(dimsim_inner);

static bool take_devices(struct dut *dut, void *library, struct error *error)
{
    bool any = false;
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        char *const symbol = format_text("dimsim_device_%s", dimmer_info(kind)->name);
        const struct device_type *const type = dlsym(library, symbol);
        free(symbol);
        dut->supplied[kind] = type != NULL;
        if (!type)
            continue;
        if (type->interface != DEVICE_INTERFACE || type->clock_hz != CLK_HZ)
            return FAIL(error, "%s: built for another release or CLK_HZ: build it again",
                        dut->name);
        dut->types[kind] = type;
        any = true;
    }
    return any || FAIL(error, "%s: holds no dimsim device", dut->name);
}

bool dut_open(struct dut *dut, const char *name, struct error *error)
{
    *dut = dimsim_device;
    dut->name = name;
    if (!strcmp(name, "model"))
        memset(dut->types, 0, sizeof dut->types);
    if (!strcmp(name, "model") || !strcmp(name, "rtl"))
        return true;

    /* Without a slash, dlopen() would search the system's libraries. */
    char *const path = format_text("%s%s", strchr(name, '/') ? "" : "./", name);
    void *const library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    free(path);
    if (!library)
        return FAIL(error, "--dut takes rtl, model or a device file: %s", dlerror());
    return take_devices(dut, library, error);
}

void dut_open_inner(struct dut *dut)
{
    *dut = dimsim_inner;
}
