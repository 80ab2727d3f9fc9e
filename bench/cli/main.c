#include "base/output.h"
#include "base/process.h"
#include "cli/command.h"
#include "sim/device/dut.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#define COMMAND(name) extern const struct command name##_command;
COMMANDS
#undef COMMAND
#define COMMAND(name) &name##_command,
static const struct command *const commands[] = {COMMANDS NULL};

static void print_overview(FILE *out)
{
    fputs("Usage: dimsim COMMAND [ARGUMENT...]\n\n"
          "Checks FPGA clones of the PCA9531, PCA9532, CAT9532 and PCA9632 against a model.\n\n",
          out);
    for (const struct command *const *command = commands; *command; command++)
        fprintf(out, "  %-9s %s\n", (*command)->name, (*command)->summary);
    fputs(
        "\n'dimsim COMMAND --help' gives options and an example; 'dimsim --version' the release.\n"
        "Exit status: 0 agreed, 1 a difference or failed check, 2 bad usage or input.\n",
        out);
}

static bool is_help(const char *word)
{
    return !strcmp(word, "--help") || !strcmp(word, "-h");
}

static int call(const struct command *command, int argc, char **argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (is_help(argv[i])) {
            fputs(command->help, stdout);
            return EXIT_AGREED;
        }
    }
    snprintf(invocation, sizeof invocation, "dimsim %s", command->name);
    argv[0] = invocation;
    return command->run(argc, argv);
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    if (is_help(argv[1]) || !strcmp(argv[1], "help")) {
        print_overview(stdout);
        return EXIT_AGREED;
    }
    if (!strcmp(argv[1], "--version")) {
        printf("dimsim %s (CLK_HZ %u), built by %s\n", VERSION,
               dut_built_in(0)->parameters.clock_hz, dut_built_by(dut_built_in(0)));
        return EXIT_AGREED;
    }
    for (const struct command *const *command = commands; *command; command++)
        if (!strcmp(argv[1], (*command)->name))
            return call(*command, argc - 1, argv + 1);
    return usage_error("unknown command '%s'", argv[1]);
}

static void end_tidily(int number)
{
    output_remove_unfinished();
    raise(number);
}

static void catch_endings(void)
{
    static const int endings[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
    const struct sigaction once = {.sa_handler = end_tidily, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT(endings); i++)
        if (!signal_is_ignored(endings[i]))
            sigaction(endings[i], &once, NULL);
}

int main(int argc, char **argv)
{
    catch_endings();
    /* So that a write past a limit on size fails as on a full disk. Unlike SIG_IGN, no child
     * inherits it. */
    signal_disarm(SIGXFSZ);
    const int status = dispatch(argc, argv);
    if (!fflush(stdout) && !ferror(stdout))
        return output_ran_out_of_room() ? EXIT_BAD_INPUT : status;
    fprintf(stderr, "%s: cannot write the result: %s\n", invocation, strerror(errno));
    return EXIT_BAD_INPUT;
}
