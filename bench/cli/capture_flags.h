/* The options of every command that reads a capture. */
#ifndef CLI_CAPTURE_FLAGS_H
#define CLI_CAPTURE_FLAGS_H

#include "cli/flags.h"
#include "flows/capture/capture_options.h"

#define SHORT_TIME 0, MS, "'%.40s' is over the limit of 1 ms"
#define CAPTURE_FLAGS(options)                                                                     \
    FLAG("chip", flag_chip, &(options).chips),                                                     \
        FLAG("scl", flag_text, &(options).settings.names.given[PIN_SCL]),                          \
        FLAG("sda", flag_text, &(options).settings.names.given[PIN_SDA]),                          \
        FLAG("reset", flag_text, &(options).settings.names.given[PIN_RESET]),                      \
        FLAG("rate", flag_frequency, &(options).settings.rate, 1, 0,                               \
             "the sample rate must be 1 Hz or more"),                                              \
        FLAG("spike", flag_time, &(options).spike, SHORT_TIME, &(options).spike_given),            \
        FLAG("hold", flag_time, &(options).hold, SHORT_TIME, &(options).hold_given)

#define CAPTURE_HELP                                                                               \
    "  --scl NAME, --sda NAME  The channels, if they are not named so\n"                           \
    "  --reset NAME|none       The same for RESET, which is active low and optional\n"             \
    "  --rate FREQUENCY        The sample rate, if the file has none or a wrong one\n"             \
    "  --spike TIME            Ignore pulses up to this long (default: 50ns)\n"                    \
    "  --hold TIME             SDA that moves this long before SCL falls is data\n"                \
    "                          (default: the chip's, 300ns or 120ns)\n"

#endif
