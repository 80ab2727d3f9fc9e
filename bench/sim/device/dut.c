#include "sim/device/dut.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* mk/device.mk builds each of these sets. */
#define DECLARE(set)                                                                               \
    extern const struct device_type set##_pca9531, set##_pca9532, set##_cat9532, set##_pca9632
#define ALL_OF(set)                                                                                \
    {                                                                                              \
        [DIMMER_PCA9531] = &set##_pca9531, [DIMMER_PCA9532] = &set##_pca9532,                      \
        [DIMMER_CAT9532] = &set##_cat9532, [DIMMER_PCA9632] = &set##_pca9632                       \
    }

DECLARE(dimsim_device);
DECLARE(dimsim_inner);
DECLARE(dimsim_48000000);
DECLARE(dimsim_100000000);
DECLARE(dimsim_26200000);
extern const struct device_type dimsim_20000000_pca9532, dimsim_31250000_pca9632,
    dimsim_93333333_pca9532, dimsim_93333334_cat9532, dimsim_93333334_pca9632,
    dimsim_12004351_pca9531, dimsim_12004352_pca9531, dimsim_no_time_out_pca9632;

/* The kinds that `dut` has no type for are not its own. */
static const struct dut *complete(struct dut *dut)
{
    if (dut->parameters.clock_hz)
        return dut;
    dut->parameters.bus_timeout = true;
    for (size_t kind = 0; kind < DIMMER_KINDS; kind++) {
        const struct device_type *const type = dut->types[kind];
        if (!(dut->supplied[kind] = type != NULL))
            continue;
        dut->parameters.clock_hz = type->parameters.clock_hz;
        dut->parameters.bus_timeout &= type->parameters.bus_timeout;
    }
    for (size_t kind = 0; kind < DIMMER_KINDS; kind++)
        if (!dut->types[kind] &&
            dut->parameters.clock_hz == dimsim_device_pca9532.parameters.clock_hz)
            dut->types[kind] = dut_built_in(0)->types[kind];
    return dut;
}

const struct dut *dut_built_in(size_t build)
{
    static struct dut builds[RTL_BUILDS] = {
        {"rtl", .types = ALL_OF(dimsim_device)},
        {"rtl@48MHz", .types = ALL_OF(dimsim_48000000)},
        {"rtl@100MHz", .types = ALL_OF(dimsim_100000000)},
        {"rtl@26.2MHz", .types = ALL_OF(dimsim_26200000)},
        {"rtl@20MHz", .types[DIMMER_PCA9532] = &dimsim_20000000_pca9532},
        {"rtl@31.25MHz", .types[DIMMER_PCA9632] = &dimsim_31250000_pca9632},
        {"rtl@93.333333MHz", .types[DIMMER_PCA9532] = &dimsim_93333333_pca9532},
        {"rtl@93.333334MHz", .types = {[DIMMER_CAT9532] = &dimsim_93333334_cat9532,
                                       [DIMMER_PCA9632] = &dimsim_93333334_pca9632}},
        {"rtl@12.004351MHz", .types[DIMMER_PCA9531] = &dimsim_12004351_pca9531},
        {"rtl@12.004352MHz", .types[DIMMER_PCA9531] = &dimsim_12004352_pca9531},
        {"rtl@no-time-out", .types[DIMMER_PCA9632] = &dimsim_no_time_out_pca9632},
    };
    return complete(&builds[build]);
}

const struct dut *dut_inner(void)
{
    static struct dut inner = {"rtl", .types = ALL_OF(dimsim_inner)};
    return complete(&inner);
}

uint32_t model_clock(uint32_t clock_hz)
{
    enum { SLOWEST = 12000000, FASTEST = 100000000 };
    return clock_hz < SLOWEST ? SLOWEST : clock_hz > FASTEST ? FASTEST : clock_hz;
}

struct dut dut_model(const struct dut *like)
{
    struct core_parameters parameters = (like ? like : dut_built_in(0))->parameters;
    parameters.clock_hz = model_clock(parameters.clock_hz);
    return (struct dut){"model", parameters, .supplied = {true, true, true, true}};
}

static bool take_devices(struct dut *dut, void *library, struct error *error)
{
    uint32_t clock_hz = 0;
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        char *const symbol = format_text("dimsim_device_%s", dimmer_info(kind)->name);
        const struct device_type *const type = dut->types[kind] = dlsym(library, symbol);
        free(symbol);
        if (!type)
            continue;
        if (type->interface != DEVICE_INTERFACE)
            return FAIL(error, "%s: built for another release: build it again", dut->name);
        if (clock_hz && clock_hz != type->parameters.clock_hz)
            return FAIL(error, "%s: its devices do not have one clock", dut->name);
        clock_hz = type->parameters.clock_hz;
    }
    return clock_hz ? complete(dut) != NULL : FAIL(error, "%s: holds no dimsim device", dut->name);
}

static bool list_builds(struct error *error)
{
    FILE *const out = buffer_stream(error->text, sizeof error->text);
    for (size_t build = 1; build < RTL_BUILDS; build++)
        fprintf(out, "%s%s", build == 1 ? "--dut: besides rtl, there are " : ", ",
                dut_built_in(build)->name);
    fclose(out);
    return false;
}

bool dut_open(struct dut *dut, const char *name, struct error *error)
{
    *dut = dut_model(NULL);
    for (size_t build = 0; build < RTL_BUILDS && strcasecmp(name, dut->name) != 0; build++)
        *dut = *dut_built_in(build);
    if (!strcasecmp(name, dut->name))
        return true;

    *dut = (struct dut){.name = name, .is_file = true};
    /* Without a slash, dlopen() would search the system's libraries. */
    char *const path = format_text("%s%s", strchr(name, '/') ? "" : "./", name);
    void *const library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    free(path);
    if (!library && !strncmp(name, "rtl@", strlen("rtl@")))
        return list_builds(error);
    if (!library)
        return FAIL(error, "--dut takes rtl, model or a device file: %s", dlerror());
    return take_devices(dut, library, error);
}

static const struct device_type *first_supplied(const struct dut *dut)
{
    for (size_t kind = 0; kind < DIMMER_KINDS; kind++)
        if (dut->supplied[kind])
            return dut->types[kind];
    return NULL;
}

bool dut_is_exact(const struct dut *dut)
{
    return !first_supplied(dut) || first_supplied(dut)->exact;
}

const char *dut_built_by(const struct dut *dut)
{
    return first_supplied(dut) ? first_supplied(dut)->built_by : NULL;
}
