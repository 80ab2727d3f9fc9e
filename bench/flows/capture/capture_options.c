#include "flows/capture/capture_options.h"

static bool take_short_time(const char *text, uint64_t *time, struct error *error)
{
    return parse_time(text, time, error) &&
           (*time <= MS || FAIL(error, "'%.40s' is over the limit of 1 ms", text));
}

bool capture_option(struct capture_options *options, int option, const char *value,
                    struct error *error)
{
    struct capture_settings *const settings = &options->settings;
    switch (option) {
    case OPTION_CHIP:
        return chip_list_add(&options->chips, value, error);
    case OPTION_RATE:
        return parse_frequency(value, &settings->rate, error) &&
               (settings->rate || FAIL(error, "the sample rate must be 1 Hz or more"));
    case OPTION_SPIKE:
        options->spike_given = true;
        return take_short_time(value, &options->spike, error);
    case OPTION_HOLD:
        options->hold_given = true;
        return take_short_time(value, &options->hold, error);
    default:
        settings->names.given[PIN_SCL + option - OPTION_SCL] = value;
        return true;
    }
}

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
