#include "flows/capture/capture_options.h"

void capture_options_complete(struct capture_options *options)
{
    /* With no chip named, the bus may be as fast as the fastest chip allows. */
    struct pin_checker_setup shortest = pin_checker_defaults(DIMMER_PCA9632, 0);
    for (size_t i = 0; i < options->chips.count; i++) {
        const struct pin_checker_setup setup = pin_checker_defaults(options->chips.at[i].kind, 0);
        if (!i || setup.hold < shortest.hold)
            shortest = setup;
    }
    if (!options->spike_given)
        options->spike = shortest.spike;
    if (!options->hold_given)
        options->hold = shortest.hold;
}
