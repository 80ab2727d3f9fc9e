/* Decides what each LED should be doing, and from when, as the model's registers change. */
#ifndef CHECK_LED_PREDICTOR_H
#define CHECK_LED_PREDICTOR_H

#include "check/pins/led_checker.h"

/* Masks have a bit for each register, or for each LED. */
struct outputs {
    struct judge *judge;
    const struct dimmer *chip;
    struct watch watches[DIMMER_MAX_LEDS];
    /* The period, in ticks, that may have been running when each register last took a value. */
    struct {
        uint32_t ticks;
        uint64_t since;
    } running[DIMMER_MAX_REGISTERS];
    uint16_t written;     /* registers, since the last update */
    uint16_t uncommitted; /* registers that may be waiting for a STOP */
    uint16_t paused;      /* LEDs */
    uint16_t frozen;      /* LEDs that sleep has caught at a phase that is not known */
    bool asleep;
    uint64_t awake_at;
    struct tolerant_pins pins;
    uint64_t opened_at;
    uint16_t was_low, was_high; /* wires, since `opened_at` */
};

void outputs_init(struct outputs *outputs, struct judge *judge, const struct dimmer *chip);
void outputs_see(struct outputs *outputs, const struct tolerant_pins *pins);

/* Stops judging the LEDs that a write may move. `after` is the model as that write would leave it.
 */
void outputs_foresee(struct outputs *outputs, uint64_t now, const struct dimmer *after);
/* Call this before the model takes the write. */
void outputs_note_write(struct outputs *outputs, uint64_t now, unsigned pointer, uint16_t known);
void outputs_note_stop(struct outputs *outputs, uint64_t now);
void outputs_note_reset(struct outputs *outputs);
/* Stops judging the LEDs that the model has changed. `known` registers can be trusted. */
void outputs_pause(struct outputs *outputs, uint64_t now, uint16_t known);
/* The same, and judges them again once they have had time to follow. */
void outputs_update(struct outputs *outputs, uint64_t now, uint16_t known);
void outputs_finish(struct outputs *outputs, uint64_t now);

/* An INPUT register may be sampled at any time between these two calls. */
void outputs_open_input(struct outputs *outputs, uint64_t now);
/* Returns the pins whose level is certain, and gives their levels. */
uint16_t outputs_input(const struct outputs *outputs, uint16_t *levels);

#endif
