/* A way in which a device's pins disagree with the datasheet. */
#ifndef CHECK_FINDING_H
#define CHECK_FINDING_H

#include "dimmer.h"

/* Each comment says what `index` is, then what `expected` and `seen` are. */
enum finding_kind {
    FINDING_ADDRESS_ACK,  /* the address byte; 1 for ACK */
    FINDING_DATA_ACK,     /* the byte; 1 for ACK */
    FINDING_ACK_IN_RESET, /* the byte; 1 for ACK */
    FINDING_READ,         /* the register; bytes, unchecked bits of `expected` being as seen */
    FINDING_LEVEL,        /* the LED; enum dimmer_drive */
    FINDING_STUCK,        /* the LED; how long it may stay at one level, and how long it did */
    FINDING_PERIOD,       /* the LED; picoseconds */
    FINDING_DUTY,         /* the LED; the share of time lit, in ppm */
    FINDING_GROUP_PERIOD, /* the same two, for group dimming or blinking on top of PWM */
    FINDING_GROUP_DUTY
};
#define FINDING_KINDS (FINDING_GROUP_DUTY + 1)

struct finding {
    enum finding_kind kind;
    uint64_t time;
    unsigned index;
    uint64_t expected, seen;
};

struct finding_text {
    char text[128];
};

/* "led4 has a duty of 25 %, expected 50 %" */
struct finding_text finding_describe(const struct finding *finding, enum dimmer_kind chip);

#endif
