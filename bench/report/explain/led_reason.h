/* Why an LED is as it is. */
#ifndef REPORT_LED_REASON_H
#define REPORT_LED_REASON_H

#include "dimmer.h"

#include <stdio.h>

struct reason {
    char text[512];
};

/* The whole chain, from the LED's selector to its pin. */
struct reason led_reason(const struct dimmer *chip, unsigned led);

enum reasons {
    EVERY_REASON,
    REASONS_IF_DARK /* for the LEDs that were programmed, and are dark */
};

/* The chip's name, and a line for each LED. */
void leds_print(FILE *out, const struct dimmer *chip, enum reasons reasons);

#endif
