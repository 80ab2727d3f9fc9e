#include "test/directed/directed_test.h"

#include "base/memory.h"
#include "test/directed/directed_steps.h"

#include <stdlib.h>

enum { PCA9632 = 1 << DIMMER_PCA9632, ALL = (1 << DIMMER_KINDS) - 1, OTHERS = ALL & ~PCA9632 };

const struct directed_sequence directed_sequences[] = {
    {"addresses", sweep_addresses, ALL, 0, 100, true},
    {"control-bytes", sweep_control_bytes, ALL, 0, 200, false},
    {"values", sweep_values, ALL, 0, 150, false},
    {"inputs", sweep_inputs, OTHERS, 0, 100, false},
    {"group-addresses", sweep_group_addresses, PCA9632, 0, 100, false},
    {"reset-calls", sweep_reset_calls, PCA9632, 0, 50, false},

    {"pulses", sweep_pulses, ALL, ON_CLOCK, 50, false},
    {"skews", sweep_skews, ALL, ON_CLOCK, 15, false},
    {"limits", sweep_limits, ALL, ON_CLOCK, 15, false},
    {"aborts", sweep_aborts, ALL, ON_TIME_OUT, 15, false},
    {"bus-free", sweep_bus_free_times, ALL, ON_CLOCK, 5, false},
    {"reset-ends", sweep_reset_ends, ALL, ON_CLOCK, 19, false},

    {"stalls", sweep_stalls, ALL, ON_TIME_OUT, 1500, false},
    {"timer", sweep_timer, PCA9632, ON_TIME_OUT, 4500, false},
    {"long-stall", hold_acknowledge, PCA9632, ON_CLOCK | ON_TIME_OUT, 90, false},

    {"oscillator", watch_oscillator, ALL, ON_CLOCK | ON_TIME_OUT, 8, false},
    {"landings", sweep_landings, ALL, 0, 500, false},
    {"selectors", sweep_selectors, OTHERS, 0, 100, false},
    {"duties", sweep_duties, OTHERS, 0, 1700, false},
    {"prescalers", sweep_prescalers, OTHERS, 0, 1500, false},
    {"brightness", sweep_brightness, PCA9632, 0, 900, false},
    {"group-duties", sweep_group_duties, PCA9632, 0, 3500, false},
    {"group-periods", sweep_group_periods, PCA9632, 0, 6000, false},
    {"modes", cross_modes, PCA9632, 0, 4500, false},
    {"changes", cross_changes, PCA9632, ON_TIME_OUT, 700, false},
    {"mode-changes", cross_mode_changes, PCA9632, 0, 900, false},
    {"corners", chain_corners, PCA9632, 0, 2200, false},
    {0},
};

struct chip_list directed_chips(const struct directed_test *test)
{
    const struct dimmer_info *const info = dimmer_info(test->kind);
    struct chip_list chips = {.at = {{test->kind, info->default_address}}, .count = 1};
    if (!test->sequence->fills_bus)
        return chips;
    chips.count = 1u << info->address_pins;
    for (size_t pins = 0; pins < chips.count; pins++)
        chips.at[pins] = (struct chip_id){test->kind, (uint8_t)(info->base_address + pins)};
    return chips;
}

char *directed_script(const struct directed_test *test, const struct dut *dut)
{
    struct sequencer sequencer = {.limits =
                                      test->kind == DIMMER_PCA9632 ? &fast_mode_plus : &fast_mode};
    const struct chip_list chips = directed_chips(test);
    char *const title = format_text("The directed test '%s'.", test->sequence->name);
    script_builder_open(&sequencer.builder, &chips, dut, title);
    free(title);
    use_top_speed(&sequencer);
    test->sequence->make(&sequencer);
    /* The coverage monitor judges a look at the LEDs when traffic ends it. */
    free_bus(&sequencer);
    probe(&sequencer, target(&sequencer)->address, false);
    return script_builder_close(&sequencer.builder);
}
