/* The four chips, as data. */
#include "private.h"

#include <stddef.h>

/* The PCA9531, PCA9532 and CAT9532 share a bus interface and an oscillator of 256 x 152 Hz. */
#define FAST_MODE_DIMMER                                                                           \
    .base_address = 0x60, .address_pins = 3, .default_address = 0x60, .hold_ns = 300,              \
    .valid_ns = 600, .max_bus_hz = 400000, .oscillator_hz = 38912

#define SIXTEEN_LEDS                                                                               \
    .register_names = {"INPUT0", "INPUT1", "PSC0", "PWM0", "PSC1",                                 \
                       "PWM1",   "LS0",    "LS1",  "LS2",  "LS3"},                                 \
    .registers = 10, .inputs = 2, .leds = 16

const struct dimmer_variant dimmer_variants[DIMMER_KINDS] =
    {
        [DIMMER_PCA9531] =
            {
                .info = {.name = "pca9531",
                         .register_names = {"INPUT", "PSC0", "PWM0", "PSC1", "PWM1", "LS0", "LS1"},
                         .registers = 7,
                         .inputs = 1,
                         .leds = 8,
                         .reset_ns = 6,
                         FAST_MODE_DIMMER},
                .defaults = {[PWM0] = 0x80, [PWM1] = 0x80},
                .filter_ns = 300,
                .pointer_bits = 0x07,
                .increment_bits = 0x10,
                .forbids_increment_from_input0 = true,
            },
        [DIMMER_PCA9532] =
            {
                .info = {.name = "pca9532", .reset_ns = 10, SIXTEEN_LEDS, FAST_MODE_DIMMER},
                .defaults = {[PWM0] = 0x80, [PWM1] = 0x80},
                .filter_ns = 300,
                .pointer_bits = 0x0f,
                .increment_bits = 0x10,
                .forbids_increment_from_input0 = true,
            },
        [DIMMER_CAT9532] =
            {
                .info = {.name = "cat9532", .reset_ns = 20, SIXTEEN_LEDS, FAST_MODE_DIMMER},
                .defaults = {[PWM0] = 0x80, [PWM1] = 0x80},
                .filter_ns = 300,
                .pointer_bits = 0x0f,
                .increment_bits = 0x10,
                .pwm_write_restarts = true,
            },
        [DIMMER_PCA9632] =
            {
                .info = {.name = "pca9632",
                         .register_names =
                             {
                                 "MODE1", "MODE2", "PWM0", "PWM1", "PWM2", "PWM3", "GRPPWM",
                                 "GRPFREQ", "LEDOUT",
                                 "SUBADR1", "SUBADR2", "SUBADR3", "ALLCALLADR"},
                         .registers = 13,
                         .leds = 4,
                         .base_address = 0x60,
                         .address_pins = 2,
                         .default_address = 0x62,
                         .hold_ns = 120,
                         .valid_ns = 450,
                         .max_bus_hz = 1000000,
                         .oscillator_hz = 400000},
                .defaults = {0x91, 0x01, [GRPPWM] = 0xff, [SUBADR1] = 0xe2, 0xe4, 0xe8, 0xe0},
                .read_only = {MODE1_AI, 0xc0, [SUBADR1] = 0x01, 0x01, 0x01, 0x01},
                .filter_ns = 160,
                .default_control = 0x80,
                .pointer_bits = 0x0f,
                .increment_bits = MODE1_AI,
            },
};

const struct dimmer_info *dimmer_info(enum dimmer_kind kind)
{
    return (unsigned)kind < DIMMER_KINDS ? &dimmer_variants[kind].info : NULL;
}
