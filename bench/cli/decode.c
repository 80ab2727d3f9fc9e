#include "base/output.h"
#include "cli/capture_flags.h"
#include "cli/command.h"
#include "flows/capture/capture_to_script.h"

/* The script is held back until the whole capture has been read, so a bad file leaves none. */
static bool print_script(struct capture *capture, const struct capture_options *options,
                         struct error *error)
{
    FILE *const spool = spool_open(error);
    if (!spool)
        return false;
    struct traffic traffic;
    const bool done = capture_to_script(capture, options, spool, &traffic, error) &&
                      spool_copy(spool, stdout, error);
    fclose(spool);
    if (done)
        traffic_warn(stderr, capture->wave->path, &traffic, &options->chips);
    return done;
}

static int decode(const char *path, const struct capture_options *options)
{
    struct error error;
    struct capture capture;
    const bool done = capture_open(&capture, path, &options->settings, &error) &&
                      print_script(&capture, options, &error);
    if (done)
        capture_warn(stderr, &capture);
    capture_close(&capture);
    return done ? EXIT_AGREED : error_print(&error);
}

static int run(int argc, char **argv)
{
    struct capture_options options = {0};
    const struct flag flags[] = {CAPTURE_FLAGS(options), {0}};
    if (!flags_parse(argc, argv, flags, false))
        return EXIT_BAD_INPUT;
    if (argc - optind != 1)
        return usage_error("name one capture");
    capture_options_complete(&options);
    return decode(argv[optind], &options);
}

const struct command decode_command = {
    "decode",
    "Print a capture's bus traffic as a script",
    "Usage: dimsim decode [OPTION...] CAPTURE\n"
    "\n"
    "Prints the I2C traffic in a VCD, FST, sigrok .sr, CSV or table of bytes as a script for\n"
    "'dimsim run', which expects the same answers as were captured.\n"
    "\n"
    "  --chip NAME[@ADDRESS]   Begin the script with this chip; may be repeated. Other\n"
    "                          devices' traffic is then played as plain bits.\n" CAPTURE_HELP "\n"
    "Example: dimsim decode --chip pca9532 --scl D0 --sda D1 bench.sr >bug.i2c\n",
    run,
};
