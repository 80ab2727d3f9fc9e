/* The datasheets' words for registers and fields. The figures come from the model. */
#ifndef REPORT_REGISTER_WORDS_H
#define REPORT_REGISTER_WORDS_H

#include "dimmer.h"

#include <stdio.h>

const char *register_word(const struct dimmer *chip, unsigned pointer);
/* What the LED's field of LS or LEDOUT selects: "on", "BLINK0", "PWM2 with group blinking" */
void selection_print(FILE *out, const struct dimmer *chip, unsigned led);
/* What that value in that register means. */
void meaning_print(FILE *out, const struct dimmer *chip, unsigned pointer, uint8_t value);
/* The same for the control register as it is. */
void control_print(FILE *out, const struct dimmer *chip);

#endif
