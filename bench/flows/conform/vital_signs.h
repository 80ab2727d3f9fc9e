/* A first look at a design: whether it is alive, and if not, what it does instead. */
#ifndef FLOWS_VITAL_SIGNS_H
#define FLOWS_VITAL_SIGNS_H

#include "base/text_list.h"
#include "flows/conform/conform_config.h"
#include "sim/device/dut.h"
#include "sim/transfer.h"

struct vital_signs {
    bool dead; /* it does not acknowledge its address */
    bool dark; /* it does, but turns no LED on */

    /* Of a dead design */
    bool holds_sda, pulled_sda, drives_sda_high;
    bool answered[MAX_ADDRESS + 1];
    bool answers_in_reset, answers_slowly, answers_late;
    /* Of a dark one */
    bool lit_at_first, goes_out;
    /* Of any other: its periods over the datasheet's, if that is alike for all; else 0. */
    double period_ratio;
};

/* They are all clear if the design hangs or crashes, which is for the checks to report. */
bool vital_signs_take(struct vital_signs *signs, const struct conform_config *config,
                      const struct dut *dut, struct error *error);
/* The one address of that kind of chip that answered, or 0. */
uint8_t vital_signs_address(const struct vital_signs *signs, enum dimmer_kind kind);
/* Adds a sentence for each thing that looks wrong. */
void vital_signs_explain(const struct vital_signs *signs, const struct conform_config *config,
                         struct text_list *sentences);

#endif
