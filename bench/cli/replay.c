#include "check/pins/register_roles.h"
#include "cli/capture_flags.h"
#include "cli/command.h"
#include "flows/capture/replay_check.h"

#include <stdlib.h>
#include <string.h>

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

static bool flag_led_name(const struct flag *flag, const char *value, struct error *error)
{
    struct settings *const settings = flag->value;
    const char *name = value;
    unsigned led;
    if (!take_led(settings, &name, '=', &led) || !*name)
        return FAIL(error, "expected an LED and its channel, such as 4=D2, not '%.40s'", value);
    settings->shared.settings.names.given[PIN_LED0 + led] = name;
    return true;
}

static bool flag_inputs(const struct flag *flag, const char *value, struct error *error)
{
    struct settings *const settings = flag->value;
    const char *rest = value;
    do {
        unsigned led;
        if (!take_led(settings, &rest, ',', &led))
            return FAIL(error, "expected LED numbers such as 3 or 0,15, not '%.40s'", value);
        settings->setup.inputs |= bit(led);
    } while (*rest);
    return true;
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
    return verdict_status(verdict_of(&replay.evidence));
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
    /* Of the defaults, only those that choose_chip() sets depend on the chip. */
    struct settings settings = {.setup = pin_checker_defaults(DIMMER_PCA9532, 0)};
    struct pin_checker_setup *const setup = &settings.setup;
    const char *const under_all = "it must be under 100%%";
    const struct flag flags[] = {
        CAPTURE_FLAGS(settings.shared),
        FLAG("led", flag_led_name, &settings),
        FLAG("no-leds", NULL, &settings.no_leds),
        FLAG("input", flag_inputs, &settings),
        FLAG("unknown-state", NULL, &setup->unknown_state),
        FLAG("tolerance", flag_share, &setup->period_ppm, 0, PPM_WHOLE - 1, under_all),
        FLAG("duty-tolerance", flag_share, &setup->duty_ppm, 0, PPM_WHOLE - 1, under_all),
        FLAG("latency", flag_time, &setup->latency, 0, SECOND, "it must be 1s or less"),
        FLAG("resolution", flag_time, &settings.shared.settings.resolution, 1, SECOND,
             "it must be 1ps or more, and 1s or less"),
        {0},
    };
    if (!flags_parse(argc, argv, flags, false))
        return EXIT_BAD_INPUT;
    if (settings.shared.chips.count != 1)
        return usage_error("name one chip with --chip");
    if (argc - optind != 1)
        return usage_error("name one capture");
    const struct dimmer_info *const info = dimmer_info(settings.shared.chips.at[0].kind);
    if (settings.named_leds >> info->leds)
        return usage_error("a %s has only led0 to led%d", info->name, info->leds - 1);
    for (unsigned led = 0; settings.no_leds && led < info->leds; led++) {
        const char *const name = settings.shared.settings.names.given[PIN_LED0 + led];
        if (name && strcmp(name, NO_CHANNEL) != 0)
            return usage_error("--no-leds would leave --led %u unchecked: drop one of them", led);
    }
    choose_chip(&settings, settings.shared.chips.at[0]);
    return replay_file(argv[optind], &settings);
}

const struct command replay_command = {
    "replay",
    "Check a capture of real hardware against the model",
    "Usage: dimsim replay --chip NAME[@ADDRESS] [OPTION...] CAPTURE\n"
    "\n"
    "Feeds the controller's side of a VCD, FST, sigrok .sr, CSV or table of bytes to the model.\n"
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
