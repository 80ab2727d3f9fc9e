#include "base/memory.h"
#include "base/output.h"
#include "cli/command.h"
#include "flows/board/board_check.h"
#include "report/failure_text.h"
#include "test/random/random_test.h"
#include "test/script/script_reader.h"

#include <inttypes.h>
#include <stdlib.h>

#define DEFAULT_COUNT 20
#define MAX_TIMEOUT   (3600 * SECOND)

struct session {
    const char *port, *fail_folder;
    uint64_t seed, count, timeout;
    struct link link;
    size_t passed, failed;
};

/* The script's own checks are the model's to meet, and the board must then equal the model. */
static bool check_script(struct session *session, const struct script *script, const char *name,
                         struct play_outputs outputs, struct error *error)
{
    static const struct dut model = {.name = "model"};
    static const struct device_type board = {.label = "board"};
    struct outcome outcome = play(script, &model, outputs);
    uint64_t compared = 0;
    for (size_t i = 0; i < script->chips.count && outcome.verdict == PASSED; i++) {
        if (script->chips.at[i].kind != session->link.kind)
            continue;
        if (!board_check(&session->link, script, i, &outcome, error))
            return false;
        compared += outcome.clock;
    }
    if (outcome.verdict == PASSED) {
        printf("PASS %s   %s, %s clocks compared\n", name, format_time(outcome.time).text,
               format_count(compared).text);
        session->passed++;
    } else {
        report_cause(stdout, script, &board, &outcome);
        report_command(stdout, "board --port", session->port, script->path);
        session->failed++;
    }
    fflush(stdout);
    return true;
}

static bool check_random(struct session *session, uint64_t index, struct error *error)
{
    const struct random_test test = {session->seed, session->link.kind, index, false, NULL};
    char *const text = random_script(&test);
    char *const name =
        format_text("%s-seed%" PRIu64 "-%" PRIu64, random_bus_name(test.bus), test.seed, index);
    char *const path = format_text("%s/%s.i2c", session->fail_folder, name);
    const size_t failed = session->failed;
    struct script script;
    bool checked = script_parse(&script, path, text, error);
    if (checked) {
        checked = check_script(session, &script, name, (struct play_outputs){0}, error);
        script_free(&script);
    }
    struct error unsaved;
    if (session->failed > failed && !output_text(path, text, &unsaved))
        fprintf(stderr, "warning: the test was not saved: %s\n", unsaved.text);
    free(path);
    free(name);
    free(text);
    return checked;
}

static bool suits_board(const struct script *script, const struct link *link, struct error *error)
{
    for (size_t i = 0; i < script->chips.count; i++)
        if (script->chips.at[i].kind == link->kind)
            return true;
    return FAIL(error, "%s: needs a %s, but the bitstream on %s is a %s", script->path,
                dimmer_info(script->chips.at[0].kind)->name, link->port.path,
                dimmer_info(link->kind)->name);
}

static int check_all(struct session *session, const struct script *scripts, size_t count)
{
    struct error error;
    if (!link_open(&session->link, session->port, session->timeout / MS, &error))
        return error_print(&error);
    const struct play_outputs outputs = {.results = stdout, .warnings = stderr};
    bool going = true;
    for (size_t i = 0; going && i < count; i++)
        going = suits_board(&scripts[i], &session->link, &error);
    for (size_t i = 0; going && i < count; i++)
        going = check_script(session, &scripts[i], scripts[i].path, outputs, &error);
    for (uint64_t i = 0; going && i < session->count; i++)
        going = check_random(session, i, &error);
    link_close(&session->link);
    if (!going)
        return error_print(&error);
    printf("%s on %s: %zu passed, %zu failed\n", dimmer_info(session->link.kind)->name,
           session->port, session->passed, session->failed);
    return session->failed ? EXIT_DIFFERS : EXIT_AGREED;
}

static int load_and_check(struct session *session, char *const *paths, size_t count)
{
    struct error error;
    struct script *const scripts = allocate(count, sizeof *scripts);
    int status = EXIT_AGREED;
    for (size_t i = 0; i < count; i++)
        if (!script_load(&scripts[i], paths[i], &error))
            status = error_print(&error);
    if (status == EXIT_AGREED)
        status = check_all(session, scripts, count);
    for (size_t i = 0; i < count; i++)
        script_free(&scripts[i]);
    free(scripts);
    return status;
}

static int board(int argc, char **argv)
{
    static const struct option options[] = {
        {"port", required_argument, NULL, 'p'},     {"seed", required_argument, NULL, 's'},
        {"count", required_argument, NULL, 'c'},    {"timeout", required_argument, NULL, 't'},
        {"fail-dir", required_argument, NULL, 'f'}, {0},
    };
    struct session session = {
        .fail_folder = "build/fail", .seed = 1, .count = DEFAULT_COUNT, .timeout = 3 * SECOND};
    bool wants_random = false;
    for (int option, index; (option = getopt_long(argc, argv, "", options, &index)) != -1;) {
        struct error error;
        bool valid = true;
        if (option == 'p')
            session.port = optarg;
        else if (option == 's')
            valid = parse_number(optarg, UINT64_MAX, &session.seed, &error);
        else if (option == 'c')
            valid = parse_number(optarg, UINT32_MAX, &session.count, &error);
        else if (option == 't')
            valid = parse_time(optarg, &session.timeout, &error);
        else if (option == 'f')
            session.fail_folder = optarg;
        else
            return usage_hint();
        if (!valid)
            return usage_error("--%s: %s", options[index].name, error.text);
        wants_random |= option == 's' || option == 'c';
    }
    const size_t count = (size_t)(argc - optind);
    if (count && !wants_random)
        session.count = 0;
    if (!session.port)
        return usage_error("name the board's serial port with --port");
    if (!count && !session.count)
        return usage_error("nothing to check: name a script, or raise --count");
    if (session.timeout < MS || session.timeout > MAX_TIMEOUT)
        return usage_error("--timeout must be from 1ms to 1h");
    return load_and_check(&session, argv + optind, count);
}

const struct command board_command = {
    "board",
    "Check the clone on an iCE40 board, clock by clock",
    "Usage: dimsim board --port DEVICE [OPTION...] [SCRIPT...]\n"
    "\n"
    "Plays scripts, or random tests, into a self-test bitstream over the board's UART. SDA and\n"
    "the LED outputs of its core must equal the model's on every clock.\n"
    "\n"
    "  --port DEVICE    The board's serial port\n"
    "  --count N        Random tests (default: 20, or none with a SCRIPT and no --seed)\n"
    "  --seed N         Their seed (default: 1)\n"
    "  --timeout TIME   How long the board may be silent (default: 3s)\n"
    "  --fail-dir DIR   Where a random test that fails is saved (default: build/fail)\n"
    "\n"
    "Example: dimsim board --port /dev/ttyUSB1 verif/scenarios/pca9532-example.i2c\n",
    board,
};
