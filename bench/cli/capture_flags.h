/* The options of every command that reads a capture. */
#ifndef CLI_CAPTURE_FLAGS_H
#define CLI_CAPTURE_FLAGS_H

#include "cli/column_flags.h"
#include "flows/capture/capture_options.h"

#define SHORT_TIME 0, MS, "'%.40s' is over the limit of 1 ms"
#define CAPTURE_FLAGS(options)                                                                     \
    FLAG("chip", flag_chip, &(options).chips),                                                     \
        FLAG("scl", flag_text, &(options).settings.names.given[PIN_SCL]),                          \
        FLAG("sda", flag_text, &(options).settings.names.given[PIN_SDA]),                          \
        FLAG("reset", flag_text, &(options).settings.names.given[PIN_RESET]),                      \
        FLAG("rate", flag_frequency, &(options).settings.reading.rate, 1, WAVE_SECOND,             \
             "the sample rate must be 1 Hz or more"),                                              \
        COLUMN_FLAGS((options).settings.reading),                                                  \
        FLAG("bus", flag_name, &(options).settings.reading.bus),                                   \
        FLAG("address-bits", flag_number, &(options).settings.reading.address_bits, 7, 8,          \
             "it must be 7 or 8"),                                                                 \
        FLAG("spike", flag_time, &(options).spike, SHORT_TIME, &(options).spike_given),            \
        FLAG("hold", flag_time, &(options).hold, SHORT_TIME, &(options).hold_given)

#define CAPTURE_HELP                                                                               \
    "  --scl NAME, --sda NAME  The channels, if they are not named so\n"                           \
    "  --reset NAME|none       The same for RESET, which is active low and optional\n"             \
    "  --rate FREQUENCY        The sample rate, if the file has none or a wrong one\n"             \
    "  --time-unit UNIT        That of a time column that states none, such as ns\n"               \
    "  --threshold VOLTS       Where high begins, in columns of volts\n"                           \
    "  --bus NAME              Which bus, in a table of bytes that has several\n"                  \
    "  --address-bits 7|8      Whether such a table's addresses include the R/W bit\n"             \
    "  --spike TIME            Ignore pulses up to this long (default: 50ns)\n"                    \
    "  --hold TIME             SDA that moves this long before SCL falls is data\n"                \
    "                          (default: the chip's, 300ns or 120ns)\n"

#endif
