/* Stands in for this whole folder on other systems, and where Linux's headers are too old. */
#include "flows/linux/linux_commands.h"

static int refuse(const char *command)
{
    struct error error;
    error_set(
        &error,
        "dimsim %s needs Linux, and a build with its headers of 5.9 or later (linux-libc-dev)",
        command);
    return error_print(&error);
}

int exec_program(char *const argv[], const struct exec_settings *settings)
{
    (void)argv, (void)settings;
    return refuse("exec");
}

int run_on_real_bus(const char *path, bool preset, const struct script *scripts, size_t count,
                    bool (*passes_on_model)(const void *context, const struct script *script),
                    const void *context)
{
    (void)path, (void)preset, (void)scripts, (void)count, (void)passes_on_model, (void)context;
    return refuse("run --bus");
}
