/* Finds the pins among a file's signals. */
#ifndef FLOWS_CHANNELS_H
#define FLOWS_CHANNELS_H

#include "dimmer.h"
#include "wave/wave_reader.h"

enum pin { PIN_SCL, PIN_SDA, PIN_RESET, PIN_LED0, PINS = PIN_LED0 + DIMMER_MAX_LEDS };

/* As a pin's name, this leaves it out. */
#define NO_CHANNEL "none"

struct channel_names {
    const char *given[PINS]; /* NULL: look for the usual names */
    unsigned leds;           /* how many to look for */
    uint8_t address;         /* of the chip whose LEDs are wanted, where a file has several */
};

struct channel {
    bool found;
    size_t signal;
    unsigned offset; /* of the bit, in the signal's value */
};

/* SCL, SDA and every pin that was given a name must be there. */
bool channels_find(const struct wave *wave, const struct channel_names *names,
                   struct channel channels[PINS], struct error *error);

#endif
