/* The settings that decode, replay and explain share. */
#ifndef FLOWS_CAPTURE_OPTIONS_H
#define FLOWS_CAPTURE_OPTIONS_H

#include "flows/capture/capture.h"
#include "sim/chip.h"

struct capture_options {
    struct capture_settings settings;
    struct chip_list chips;
    uint64_t spike, hold;
    bool spike_given, hold_given;
};

/* Fills in the spike and hold times that were not given, to suit every chip. */
void capture_options_complete(struct capture_options *options);

#endif
