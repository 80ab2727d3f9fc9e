/* Decides what each LED should be doing, and from when, as the model's registers change. */
#ifndef CHECK_LED_PREDICTOR_H
#define CHECK_LED_PREDICTOR_H

#include "check/pins/led_checker.h"

/* Masks have a bit for each register, or for each LED. */
struct led_predictor {
    struct checker_core *core;
    const struct dimmer *chip;
    struct led_checker checkers[DIMMER_MAX_LEDS];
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
    struct pin_sample pins;
    uint64_t opened_at;
    uint16_t was_low, was_high; /* wires, since `opened_at` */
};

void predictor_init(struct led_predictor *predictor, struct checker_core *core,
                    const struct dimmer *chip);
void predictor_see(struct led_predictor *predictor, const struct pin_sample *pins);

/* Stops judging the LEDs that a write may move. `after` is the model as that write would leave it.
 */
void predictor_foresee(struct led_predictor *predictor, uint64_t now, const struct dimmer *after);
/* Call this before the model takes the write. */
void predictor_note_write(struct led_predictor *predictor, uint64_t now, unsigned pointer,
                          uint16_t known);
void predictor_note_stop(struct led_predictor *predictor, uint64_t now);
void predictor_note_reset(struct led_predictor *predictor);
/* Stops judging the LEDs that the model has changed. `known` registers can be trusted. */
void predictor_pause(struct led_predictor *predictor, uint64_t now, uint16_t known);
/* The same, and judges them again once they have had time to follow. */
void predictor_update(struct led_predictor *predictor, uint64_t now, uint16_t known);
void predictor_finish(struct led_predictor *predictor, uint64_t now);

/* An INPUT register may be sampled at any time between these two calls. */
void predictor_open_input(struct led_predictor *predictor, uint64_t now);
/* Returns the pins whose level is certain, and gives their levels. */
uint16_t predictor_input(const struct led_predictor *predictor, uint16_t *levels);

#endif
