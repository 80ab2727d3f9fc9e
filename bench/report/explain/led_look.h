/* An LED as the eye has it, from the model's pattern. */
#ifndef REPORT_LED_LOOK_H
#define REPORT_LED_LOOK_H

#include "dimmer.h"

/* Shares are from 0 to 1. */
struct look {
    double brightness;
    double blink_hz, blink_share; /* 0 Hz if it is steady */
    enum dimmer_drive lit;
};

struct look_text {
    char text[128];
};

struct look look_of(const struct dimmer *chip, unsigned led);
bool same_look(struct look a, struct look b);
/* "off", "brightness 25 %", "blinks at 1 Hz, on 50 % of the time" */
struct look_text look_describe(struct look look);

#endif
