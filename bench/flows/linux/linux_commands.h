/* What only Linux can do. Each returns the exit status. Elsewhere, not_linux.c alone is built. */
#ifndef FLOWS_LINUX_COMMANDS_H
#define FLOWS_LINUX_COMMANDS_H

#include "test/script/script.h"

#define BUS_NODE "/dev/i2c-" /* and its number */

struct exec_settings {
    struct chip_list chips;
    const char *dut, *script, *wave, *fail_folder;
    const char *vhost_user; /* the socket; NULL to serve programs */
    uint64_t bus_number, bus_hz;
    bool wall_clock, quiet, explain;
};

/* dimsim exec */
int exec_program(char *const argv[], const struct exec_settings *settings);

/* dimsim run --bus. `passes_on_model` reports a script that does not. */
int run_on_real_bus(const char *path, bool preset, const struct script *scripts, size_t count,
                    bool (*passes_on_model)(const void *context, const struct script *script),
                    const void *context);

#endif
