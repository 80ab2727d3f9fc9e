/* What the monitor's files share: one chip, and what must be remembered about it. */
#ifndef CHECK_COVERED_CHIP_H
#define CHECK_COVERED_CHIP_H

#include "check/coverage/cover_points.h"
#include "sim/datasheet.h"
#include "sim/sim.h"

struct covered_chip {
    struct hits *hits;
    const struct dimmer *chip;
    uint8_t mode1;       /* of a PCA9632, before the event in hand */
    bool control_is_new; /* it was written since the last STOP */
    bool addressed;      /* by the last address on the bus */
    bool awaits_stop;    /* a write has yet to reach the outputs */
    bool wrote, stopped; /* since the bus was last looked at */
    bool timed_out;      /* since a line last moved */
    uint64_t steps_at;   /* the edge at which a counter next moves an LED, as of SCL's last fall */
    uint64_t changed_at; /* the edge of the last write, STOP or reset */
    uint16_t low_leds;
};

/* A name that this kind of chip has no point for is ignored. */
PRINTF_LIKE(2, 3) void cover_hit(const struct covered_chip *covered, const char *format, ...);

/* cover_bytes.c: a listener for the model, whose context is a struct covered_chip */
void cover_event(void *context, const struct dimmer *chip, const struct dimmer_event *event);

/* cover_leds.c */

/* What the registers ask for, at a STOP. */
void cover_settings(const struct covered_chip *covered);
/* What the pins do. */
void cover_leds(struct covered_chip *covered, const struct dimmer_view *view, uint64_t clock);

#endif
