#include "cli/command.h"
#include "flows/linux/linux_commands.h"

#include <string.h>

#define MIN_BUS_HZ     1000    /* slower, a PCA9632 comes near its bus time-out */
#define MAX_BUS_NUMBER 0xfffff /* a device's minor number has 20 bits */

static bool check_speed(const struct exec_settings *settings, struct error *error)
{
    for (size_t i = 0; i < settings->chips.count; i++) {
        const struct dimmer_info *const info = dimmer_info(settings->chips.at[i].kind);
        if (settings->bus_hz < MIN_BUS_HZ || settings->bus_hz > info->max_bus_hz)
            return FAIL(error, "with a %s the speed must be from %d kHz to %u kHz", info->name,
                        MIN_BUS_HZ / 1000, info->max_bus_hz / 1000);
    }
    return true;
}

static int run(int argc, char **argv)
{
    struct exec_settings settings = {
        .dut = "rtl", .fail_folder = "build/fail", .bus_number = 1, .bus_hz = DEFAULT_BUS_HZ};
    bool numbered = false;
    struct error error;
    const struct flag flags[] = {
        FLAG("chip", flag_chip, &settings.chips),
        FLAG("bus", flag_number, &settings.bus_number, 0, MAX_BUS_NUMBER,
             "it must be from 0 to 1048575", &numbered),
        FLAG("vhost-user", flag_name, &settings.vhost_user),
        FLAG("dut", flag_text, &settings.dut),
        FLAG("record", flag_text, &settings.script),
        FLAG("wave", flag_text, &settings.wave),
        FLAG("speed", flag_frequency, &settings.bus_hz),
        FLAG("wall-clock", NULL, &settings.wall_clock),
        FLAG("quiet", NULL, &settings.quiet),
        FLAG("explain", NULL, &settings.explain),
        FLAG("fail-dir", flag_text, &settings.fail_folder),
        {0},
    };
    if (!flags_parse(argc, argv, flags, true))
        return EXIT_BAD_INPUT;
    if (!check_speed(&settings, &error))
        return usage_error("%s", error.text);
    if (!settings.chips.count)
        return usage_error("name a chip with --chip");
    if (optind == argc)
        return usage_error("name a command after --");
    if (settings.script && settings.wave && !strcmp(settings.script, settings.wave))
        return usage_error("--record and --wave name the same file");
    if (numbered && settings.vhost_user)
        return usage_error("--bus does not go with --vhost-user: a guest numbers its own buses");
    return exec_program(argv + optind, &settings);
}

const struct command exec_command = {
    "exec",
    "Run a Linux program, or a kernel, with the chips on its bus",
    "Usage: dimsim exec --chip NAME[@ADDR]... [OPTION...] -- COMMAND [ARGUMENT...]\n"
    "\n"
    "Runs an unmodified program, and its children, with simulated chips on " BUS_NODE "1. Its\n"
    "sleeps pass as simulated time. At the end, the state of each LED, any broken host rules\n"
    "and what was compared go to standard error. The exit status is the command's, or 1 if\n"
    "the RTL or the design was found wrong.\n"
    "\n"
    "  --chip NAME[@ADDR]     pca9531, pca9532, cat9532 or pca9632; once for each chip\n"
    "  --bus N                Serve " BUS_NODE "N instead\n"
    "  --vhost-user SOCKET    Serve a virtio I2C adapter instead, for COMMAND to connect to:\n"
    "                         QEMU or User-Mode Linux. Time follows the wall clock\n"
    "  --dut rtl|model|FILE   Lockstep (the default), the model alone, or a device file\n"
    "  --record FILE          Record the traffic, with its answers, as a script\n"
    "  --wave FILE            Record the run as .vcd or .fst\n"
    "  --speed RATE           Of SCL (default: 400kHz)\n"
    "  --wall-clock           Count all the time between transfers, not only sleeps\n"
    "  --quiet                Leave out the LEDs' states\n"
    "  --explain              Tell what each transfer meant, and what it did to the LEDs\n"
    "  --fail-dir DIR         Where the script of a mismatch goes (default: build/fail)\n"
    "\n"
    "Example: dimsim exec --chip pca9532 -- i2cset -y 1 0x60 0x06 0x21\n",
    run,
};
