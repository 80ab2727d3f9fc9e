/* What the library's files share. Calls run one way: pins, bytes, outputs, waves, variants. */
#ifndef DIMMER_PRIVATE_H
#define DIMMER_PRIVATE_H

#include "dimmer.h"

/* Places in `stored` on the PCA9531, PCA9532 and CAT9532. Channel 1 follows channel 0. */
enum { PSC0, PWM0, PSC1, PWM1, LS0 };
enum { CHANNELS = 2, PER_CHANNEL = PSC1 - PSC0 };

/* Places in `stored` on the PCA9632, which are also its pointers. */
enum { MODE1, MODE2, LED_PWM0, LED_PWM3 = 5, GRPPWM, GRPFREQ, LEDOUT, SUBADR1, ALLCALLADR = 12 };
enum { MODE1_AI = 0xe0, MODE1_SLEEP = 0x10, MODE1_SUB1 = 0x08 };
enum { MODE2_DMBLNK = 0x20, MODE2_INVRT = 0x10, MODE2_OCH = 0x08, MODE2_OUTDRV = 0x04 };

struct dimmer_variant {
    struct dimmer_info info;
    uint8_t defaults[DIMMER_MAX_REGISTERS]; /* laid out as `stored` */
    uint8_t read_only[DIMMER_MAX_REGISTERS];
    uint16_t filter_ns; /* FILTER of docs/timing.md, before rounding */
    uint8_t default_control;
    uint8_t pointer_bits, increment_bits; /* of the control byte */
    bool pwm_write_restarts;
    bool forbids_increment_from_input0;
};

extern const struct dimmer_variant dimmer_variants[DIMMER_KINDS];

static inline const struct dimmer_variant *variant_of(const struct dimmer *chip)
{
    return &dimmer_variants[chip->kind];
}

static inline bool is_pca9632(const struct dimmer *chip)
{
    return chip->kind == DIMMER_PCA9632;
}

static inline bool is_asleep(const struct dimmer *chip)
{
    return is_pca9632(chip) && (chip->stored[MODE1] & MODE1_SLEEP);
}

static inline uint64_t sooner(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Many processors divide 32 bits several times faster than 64, and few spans need more. */
static inline uint64_t quotient(uint64_t span, uint32_t unit)
{
    return span <= UINT32_MAX ? (uint32_t)span / unit : span / unit;
}

/* waves.c: time in oscillator ticks */

/* Moves the counters on. */
void dimmer_waves_advance(struct dimmer *chip, uint64_t ticks);
/* Works out `wanted` and `steady_ticks` from the counters and registers. */
void dimmer_waves_evaluate(struct dimmer *chip);

/* outputs.c: time in clocks */

/* The oscillator starts once `held` more clocks have passed. */
void dimmer_outputs_reset(struct dimmer *chip, uint32_t held);
/* Changes a register at the edge just taken. `at_once` skips the wait for a STOP or an ACK. */
void dimmer_outputs_store(struct dimmer *chip, unsigned place, uint8_t value, bool at_once);
bool dimmer_outputs_await_stop(const struct dimmer *chip);
void dimmer_outputs_stop(struct dimmer *chip);
bool dimmer_outputs_waking(const struct dimmer *chip);
uint32_t dimmer_outputs_to_tick(struct dimmer *chip);

#endif
