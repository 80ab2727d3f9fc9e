#include "check/pins/register_roles.h"
#include "cli/command.h"
#include "flows/capture/capture_options.h"
#include "flows/capture/replay_check.h"

#include <stdlib.h>
#include <string.h>

enum {
    OPTION_LED = OPTION_OWN,
    OPTION_NO_LEDS,
    OPTION_INPUT,
    OPTION_UNKNOWN_STATE,
    OPTION_TOLERANCE,
    OPTION_DUTY_TOLERANCE,
    OPTION_LATENCY,
    OPTION_RESOLUTION
};

struct settings {
    struct capture_options shared;
    struct pin_checker_setup setup;
    uint16_t named_leds;
    bool no_leds;
};

/* Takes N or ledN from the front of `*text`, and the character after it if that is `joint`. */
static bool take_led(struct settings *settings, const char **text, char joint, unsigned *led)
{
    const char *const digits =
        *text + (strncasecmp(*text, "led", strlen("led")) ? 0 : strlen("led"));
    char *end;
    const unsigned long number = strtoul(digits, &end, 10);
    if (end == digits || number >= DIMMER_MAX_LEDS || (*end && *end != joint))
        return false;
    *led = (unsigned)number;
    *text = end + (*end == joint);
    settings->named_leds |= bit(*led);
    return true;
}

static bool take_led_name(struct settings *settings, const char *value, struct error *error)
{
    const char *name = value;
    unsigned led;
    if (!take_led(settings, &name, '=', &led) || !*name)
        return FAIL(error, "expected an LED and its channel, such as 4=D2, not '%.40s'", value);
    settings->shared.settings.names.given[PIN_LED0 + led] = name;
    return true;
}

static bool take_inputs(struct settings *settings, const char *value, struct error *error)
{
    const char *rest = value;
    do {
        unsigned led;
        if (!take_led(settings, &rest, ',', &led))
            return FAIL(error, "expected LED numbers such as 3 or 0,15, not '%.40s'", value);
        settings->setup.inputs |= bit(led);
    } while (*rest);
    return true;
}

static bool take_tolerance(const char *value, uint64_t *ppm, struct error *error)
{
    return parse_share(value, ppm, error) &&
           (*ppm < PPM_WHOLE || FAIL(error, "it must be under 100%%"));
}

static bool take_delay(const char *value, uint64_t *time, struct error *error)
{
    return parse_time(value, time, error) &&
           (*time <= SECOND || FAIL(error, "it must be 1s or less"));
}

static bool take_resolution(const char *value, uint64_t *time, struct error *error)
{
    return take_delay(value, time, error) && (*time || FAIL(error, "it must be 1ps or more"));
}

static bool take_option(struct settings *settings, int option, const char *value,
                        struct error *error)
{
    struct pin_checker_setup *const setup = &settings->setup;
    switch (option) {
    case OPTION_LED:
        return take_led_name(settings, value, error);
    case OPTION_NO_LEDS:
        settings->no_leds = true;
        return true;
    case OPTION_INPUT:
        return take_inputs(settings, value, error);
    case OPTION_UNKNOWN_STATE:
        setup->unknown_state = true;
        return true;
    case OPTION_TOLERANCE:
        return take_tolerance(value, &setup->period_ppm, error);
    case OPTION_DUTY_TOLERANCE:
        return take_tolerance(value, &setup->duty_ppm, error);
    case OPTION_LATENCY:
        return take_delay(value, &setup->latency, error);
    case OPTION_RESOLUTION:
        return take_resolution(value, &settings->shared.settings.resolution, error);
    default:
        return capture_option(&settings->shared, option, value, error);
    }
}

static bool check(struct capture *capture, const struct settings *settings, struct replay *replay,
                  struct error *error)
{
    if (*capture->rate_doubt && capture->leds)
        return FAIL(error, "%s: %s, so the LEDs cannot be timed: give --rate or --no-leds",
                    capture->wave->path, capture->rate_doubt);
    return replay_capture(replay, capture, settings->setup, error);
}

static int replay_file(const char *path, const struct settings *settings)
{
    struct error error;
    struct capture capture;
    struct replay replay;
    const bool done = capture_open(&capture, path, &settings->shared.settings, &error) &&
                      check(&capture, settings, &replay, &error);
    if (done) {
        capture_warn(stderr, &capture);
        replay_report_warnings(stderr, &replay, &capture);
        replay_report(stdout, &replay, &capture);
    }
    capture_close(&capture);
    if (!done)
        return error_print(&error);
    return replay_passed(&replay) ? EXIT_AGREED : EXIT_DIFFERS;
}

static void choose_chip(struct settings *settings, struct chip_id chip)
{
    capture_options_complete(&settings->shared);
    settings->setup.kind = chip.kind;
    settings->setup.address = settings->shared.settings.names.address = chip.address;
    settings->setup.spike = settings->shared.spike;
    settings->setup.hold = settings->shared.hold;
    settings->shared.settings.names.leds = settings->no_leds ? 0 : dimmer_info(chip.kind)->leds;
}

static int run(int argc, char **argv)
{
    static const struct option table[] = {
        CAPTURE_OPTIONS,
        WITH_VALUE("led", OPTION_LED),
        {"no-leds", no_argument, NULL, OPTION_NO_LEDS},
        WITH_VALUE("input", OPTION_INPUT),
        {"unknown-state", no_argument, NULL, OPTION_UNKNOWN_STATE},
        WITH_VALUE("tolerance", OPTION_TOLERANCE),
        WITH_VALUE("duty-tolerance", OPTION_DUTY_TOLERANCE),
        WITH_VALUE("latency", OPTION_LATENCY),
        WITH_VALUE("resolution", OPTION_RESOLUTION),
        {0}};
    /* Of the defaults, only those that choose_chip() sets depend on the chip. */
    struct settings settings = {.setup = pin_checker_defaults(DIMMER_PCA9532, 0)};
    struct error error;
    for (int option, index; (option = getopt_long(argc, argv, "", table, &index)) != -1;) {
        if (option < OPTION_CHIP)
            return usage_hint();
        if (!take_option(&settings, option, optarg, &error))
            return usage_error("--%s: %s", table[index].name, error.text);
    }
    if (settings.shared.chips.count != 1)
        return usage_error("name one chip with --chip");
    if (argc - optind != 1)
        return usage_error("name one capture");
    const struct dimmer_info *const info = dimmer_info(settings.shared.chips.at[0].kind);
    if (settings.named_leds >> info->leds)
        return usage_error("a %s has only led0 to led%d", info->name, info->leds - 1);
    choose_chip(&settings, settings.shared.chips.at[0]);
    return replay_file(argv[optind], &settings);
}

const struct command replay_command = {
    "replay",
    "Check a capture of real hardware against the model",
    "Usage: dimsim replay --chip NAME[@ADDRESS] [OPTION...] CAPTURE\n"
    "\n"
    "Feeds the controller's side of a VCD, FST, sigrok .sr or digital CSV file to the model.\n"
    "Checks each ACK, each byte read, and the level, period and duty of channels named LEDn.\n"
    "\n" CAPTURE_HELP "  --led N=NAME|none       The channel of LED N; may be repeated\n"
    "  --no-leds               Check the bus alone\n"
    "  --input N[,N...]        Something outside may pull these LED pins low\n"
    "  --unknown-state         The chip was not just reset: leave each register unchecked\n"
    "                          until it is written or read\n"
    "  --tolerance P%          How far a period may be off (default: 30%)\n"
    "  --duty-tolerance P%     How far a duty may be off, in points (default: 0.1%)\n"
    "  --latency TIME          How long LEDs may take to follow a write (default: 5us)\n"
    "  --resolution TIME       How late an edge may be seen (default: from the file)\n"
    "\n"
    "Example: dimsim replay --chip pca9532@0x61 --scl D0 --sda D1 --led 4=D2 bench.sr\n",
    run,
};
