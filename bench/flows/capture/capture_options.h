/* The command-line options that decode and replay share. */
#ifndef FLOWS_CAPTURE_OPTIONS_H
#define FLOWS_CAPTURE_OPTIONS_H

#include "flows/capture/capture.h"
#include "sim/chip.h"

/* A command numbers its own options from OPTION_OWN. */
enum {
    OPTION_CHIP = 256,
    OPTION_SCL,
    OPTION_SDA,
    OPTION_RESET,
    OPTION_RATE,
    OPTION_SPIKE,
    OPTION_HOLD,
    OPTION_OWN
};

#define WITH_VALUE(name, option)                                                                   \
    {                                                                                              \
        name, required_argument, NULL, option                                                      \
    }
#define CAPTURE_OPTIONS                                                                            \
    WITH_VALUE("chip", OPTION_CHIP), WITH_VALUE("scl", OPTION_SCL), WITH_VALUE("sda", OPTION_SDA), \
        WITH_VALUE("reset", OPTION_RESET), WITH_VALUE("rate", OPTION_RATE),                        \
        WITH_VALUE("spike", OPTION_SPIKE), WITH_VALUE("hold", OPTION_HOLD)

#define CAPTURE_HELP                                                                               \
    "  --scl NAME, --sda NAME  The channels, if they are not named so\n"                           \
    "  --reset NAME|none       The same for RESET, which is active low and optional\n"             \
    "  --rate FREQUENCY        The sample rate, if the file has none or a wrong one\n"             \
    "  --spike TIME            Ignore pulses up to this long (default: 50ns)\n"                    \
    "  --hold TIME             SDA that moves this long before SCL falls is data\n"                \
    "                          (default: the chip's, 300ns or 120ns)\n"

struct capture_options {
    struct capture_settings settings;
    struct chip_list chips;
    uint64_t spike, hold;
    bool spike_given, hold_given;
};

/* Takes an option below OPTION_OWN. */
bool capture_option(struct capture_options *options, int option, const char *value,
                    struct error *error);
/* Fills in the spike and hold times that were not given, to suit every chip. */
void capture_options_complete(struct capture_options *options);

#endif
