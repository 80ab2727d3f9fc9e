/* Questions that are put to a copy of the model, so that nothing here need know the answers. */
#ifndef REPORT_WHAT_IF_H
#define REPORT_WHAT_IF_H

#include "sim/datasheet.h"

static inline struct dimmer if_awake(struct dimmer chip)
{
    if (is_asleep(&chip))
        dimmer_poke(&chip, AT_MODE1, dimmer_peek(&chip, AT_MODE1) & (uint8_t)~SLEEP_BIT);
    return chip;
}

/* With every register at the outputs. */
static inline struct dimmer if_stopped(struct dimmer chip)
{
    dimmer_abandon(&chip);
    dimmer_stop(&chip);
    return chip;
}

static inline struct dimmer_pattern if_selected(const struct dimmer *chip, unsigned led,
                                                unsigned source)
{
    const unsigned in_every_field = 0x55;
    struct dimmer copy = if_awake(if_stopped(*chip));
    dimmer_poke(&copy, selector_of(chip->kind, led), (uint8_t)(source * in_every_field));
    return dimmer_pattern(&copy, led);
}

#endif
