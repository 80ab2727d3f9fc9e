/* dimsim board, against the self-test's RTL and against mocks, all on pseudo-terminals. */
#include "test_board.h"

#include "../board/terminal.h"
#include "base/process.h"
#include "base/system.h"
#include "flows/board/serial_port.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define GOOD        "board/rtl-pca9632.sim"
#define LATE        "board/rtl-late.sim"
#define PATIENT     "--timeout=1min"
#define HASTY       "--timeout=2s" /* where it is meant to run out */
#define SCRIPT      "verif/scenarios/pca9632-linux-driver.i2c"
#define REPORT_SIZE 21
#define RESTART     0x03

#define ON_BOARD(board, ...) RUN(built(board), built("dimsim"), "board", PATIENT, __VA_ARGS__)

/* The example in board_link.h. Its signature and CRC are long divisions by the polynomials. */
static const uint8_t example_commands[] = {RESTART, 0xe1, 0x28, 0xc8, 0xa4, 0xe4, 0xa4, 0xe4,
                                           0xa4,    0xe4, 0x84, 0xc4, 0x84, 0xc4, 0x84, 0xc4,
                                           0x84,    0xc4, 0x84, 0xc4, 0xa8, 0x01};
static const char example_report[REPORT_SIZE + 1] =
    "pca9632\x02\x00\x1b\xb7\x00\x00\x00\x01\xef\x99\x09\x3c\x38\x88";

/* True in a child, which ends when the test does. */
static bool in_child(void)
{
    const pid_t parent = getpid(), pid = fork();
    assert_true(pid >= 0);
    if (!pid)
        end_with_parent(parent);
    return !pid;
}

/* A board that stays powered from one run to the next. */
static const char *plug_in(const char *board)
{
    static char port[64];
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    if (in_child()) {
        dup2(ends[1], STDOUT_FILENO);
        execl(built(board), board, NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    assert_true(read(ends[0], port, sizeof port - 1) > 0);
    port[strcspn(port, "\n")] = '\0';
    return port;
}

static const char *new_terminal(int *near_end)
{
    static char port[64];
    int far_end;
    needs(open_terminal(near_end, &far_end), "pseudo-terminals, mounted on /dev/pts");
    snprintf(port, sizeof port, "%s", ptsname(*near_end));
    return port;
}

enum direction { TO_BOARD, TO_HOST };
enum mishap { FLIP, DROP, DOUBLE, UNPLUG, FALL_SILENT, STALL, OLD_REPORT, OTHER_BOARD };

struct fault {
    enum mishap mishap;
    enum direction direction;
    size_t at; /* the byte, counted from 0; for OTHER_BOARD, of the RESTARTs alone */
};

static int connect_to(const char *port)
{
    struct error error;
    struct serial board;
    assert_true(serial_open(&board, port, &error));
    return board.descriptor;
}

/* Passes a byte on, or does something else with it. False ends the cable. */
static bool suffer(enum mishap mishap, uint8_t byte, int *to)
{
    switch (mishap) {
    case FLIP:
        byte ^= 0x10;
        break;
    case DROP:
        return true;
    case DOUBLE:
        return write(*to, (uint8_t[]){byte, byte}, 2) > 0;
    case UNPLUG:
        return false;
    case FALL_SILENT:
        return pause();
    case STALL:
        usleep(200000);
        break;
    case OLD_REPORT:
        if (write(*to, example_report, REPORT_SIZE) < 0)
            return false;
        break;
    case OTHER_BOARD:
        *to = connect_to(plug_in("board/rtl-pca9532.sim"));
        break;
    }
    return write(*to, &byte, 1) > 0;
}

static _Noreturn void relay(int host, int board, struct fault fault)
{
    struct pollfd from[] = {[TO_BOARD] = {host, POLLIN, 0}, [TO_HOST] = {board, POLLIN, 0}};
    size_t count = 0;
    for (bool alive = true; alive && poll(from, COUNT(from), -1) > 0;) {
        const enum direction direction = from[TO_BOARD].revents ? TO_BOARD : TO_HOST;
        int *const to = &from[!direction].fd;
        uint8_t byte;
        if (read(from[direction].fd, &byte, 1) != 1)
            break;
        const bool counts =
            direction == fault.direction && (fault.mishap != OTHER_BOARD || byte == RESTART);
        alive = counts && count++ == fault.at ? suffer(fault.mishap, byte, to)
                                              : write(*to, &byte, 1) > 0;
    }
    _exit(EXIT_SUCCESS);
}

/* Runs dimsim through a cable with that fault, and then takes the cable away. */
static struct run run_through(const char *port, struct fault fault, const char *timeout,
                              const char *script)
{
    int host;
    const char *const cable = new_terminal(&host);
    const int board = connect_to(port);
    const pid_t pid = fork();
    assert_true(pid >= 0);
    if (!pid)
        relay(host, board, fault);
    close(host);
    close(board);
    const struct run run = DIMSIM("board", timeout, "--port", cable, script);
    kill(pid, SIGKILL);
    process_wait(pid);
    return run;
}

static void assert_refused(struct run run, const char *message)
{
    assert_status(run, 2);
    assert_contains(run.err, message);
    assert_lacks(run.out, "PASS");
    assert_lacks(run.out, "FAIL");
}

static void assert_refused_then_works(struct fault fault, const char *timeout, const char *message)
{
    const char *const port = plug_in(GOOD);
    assert_refused(run_through(port, fault, timeout, SCRIPT), message);
    assert_status(DIMSIM("board", PATIENT, "--port", port, SCRIPT), 0);
}

/* Something else than our bitstream, which answers the first byte with these. */
static const char *mock_board(const void *answer, size_t size)
{
    int terminal;
    const char *const port = new_terminal(&terminal);
    char byte;
    if (in_child())
        _exit(read(terminal, &byte, 1) < 0 || write(terminal, answer, size) < 0 || pause());
    return port;
}

TEST(Board, PassesScriptsWithResetsAndOtherChipsOnTheBus)
{
    const struct run run = ON_BOARD(GOOD, "verif/scenarios/mixed-reset.i2c",
                                    "verif/scenarios/pca9632-group-addresses.i2c");
    assert_status(run, 0);
    assert_contains(run.out, ": 2 passed, 0 failed\n");
    assert_status(ON_BOARD(LATE, "verif/scenarios/pca9532-gpio.i2c"), 0);
}

TEST(Board, ComparesEveryClockOfEachChipOfItsKind)
{
    const struct run run = ON_BOARD(
        GOOD,
        scratch_file("two.i2c", "chip pca9632 0x60\nchip pca9531 0x61\nchip pca9632\nwait 999us"));
    assert_status(run, 0);
    assert_contains(run.out, format_count(2 * (CLK_HZ / 1000)).text);
}

TEST(Board, RunsSeededRandomTests)
{
    const struct run run = ON_BOARD(GOOD, "--seed", "7", "--count", "2");
    assert_status(run, 0);
    assert_contains(run.out, "PASS pca9632-seed7-1 ");
    assert_contains(run.out, ": 2 passed, 0 failed\n");
}

TEST(Board, NarrowsAFaultOfOneClockToItsClockAndPin)
{
    assert_late_led_is_found(ON_BOARD(LATE, scratch_file("blink.i2c", BLINK_LED6)));
}

TEST(Board, SavesARandomTestThatFails)
{
    const struct run run = ON_BOARD(LATE, "--count", "5", "--fail-dir", scratch_path("fail"));
    assert_status(run, 1);
    char path[FILENAME_MAX];
    assert_int_equal(sscanf(strstr(run.out, "FAIL "), "FAIL %1023[^:]", path), 1);
    const struct run again = ON_BOARD(LATE, path);
    assert_status(again, 1);
    assert_contains(again.out, "led6   model z   board low");
}

TEST(Board, FailsAScriptThatExpectsSomethingElse)
{
    const struct run run =
        ON_BOARD(GOOD, scratch_file("wrong.i2c", "chip pca9632\nexpect led0 low"));
    assert_status(run, 1);
    assert_contains(run.out, "led0 is z, expected low");
}

TEST(Board, IsExactHoweverTheUartStalls)
{
    assert_status(run_through(plug_in(GOOD), (struct fault){STALL, TO_BOARD, 100}, PATIENT, SCRIPT),
                  0);
}

TEST(Board, SendsFewBytesForALongWait)
{
    const char *const script = scratch_file("wait.i2c", "chip pca9632\nwait 100ms");
    assert_status(
        run_through(plug_in(GOOD), (struct fault){UNPLUG, TO_BOARD, 2000}, PATIENT, script), 0);
}

TEST(Board, FailsADifferenceThatDoesNotComeAgain)
{
    /* The third RESTART, after the greeting and the first playing, starts the narrowing. */
    const struct run run = run_through(plug_in(LATE), (struct fault){OTHER_BOARD, TO_BOARD, 2},
                                       PATIENT, scratch_file("blink.i2c", BLINK_LED6));
    assert_status(run, 1);
    assert_contains(run.out, "pca9532@0x60 is erratic");
}

TEST(Board, RefusesAPortThatIsMissingOrNoneOrBusy)
{
    assert_refused(DIMSIM("board", "--port", scratch_path("absent")), "absent: No such file");
    assert_refused(DIMSIM("board", "--port", scratch_file("plain", "")), "not a serial port");
    const char *const port = mock_board("", 0);
    assert_int_equal(flock(open(port, O_RDWR | O_NOCTTY), LOCK_EX), 0);
    assert_refused(DIMSIM("board", "--port", port), "another program is using it");
}

TEST(Board, RefusesBadUsageBeforeOpeningThePort)
{
    const char *const port = scratch_path("absent");
    assert_refused(DIMSIM("board", SCRIPT), "--port");
    assert_refused(DIMSIM("board", "--port", port, "--count", "0"), "nothing to check");
    assert_refused(DIMSIM("board", "--port", port, "--seed", "x"), "--seed: ");
    assert_refused(DIMSIM("board", "--port", port, "--timeout", "1us"), "--timeout must");
    assert_refused(DIMSIM("board", "--port", port, scratch_file("bad.i2c", "chip x")), "bad.i2c:1");
}

TEST(Board, GivesUpOnASilentBoard)
{
    assert_refused(DIMSIM("board", "--port", mock_board("", 0)), "the board is silent");
}

TEST(Board, RefusesTheWrongBitstream)
{
    static const char chatter[] = "Hello from some other design\r\n",
                      newer[] = "pca9532\3 and so on";
    assert_refused(DIMSIM("board", HASTY, "--port", mock_board(chatter, sizeof chatter)),
                   "from another bitstream");
    assert_refused(DIMSIM("board", HASTY, "--port", mock_board(newer, sizeof newer)),
                   "version 3 of the link");
    assert_refused(ON_BOARD(LATE, "verif/scenarios/pca9532-gpio.i2c", SCRIPT),
                   "needs a pca9632, but the bitstream");
    assert_refused(ON_BOARD("board/rtl-odd-clock.sim", SCRIPT), "built with CLK_HZ=12345678");
}

TEST(Board, TellsTheOlderTimingFromAFault)
{
    static const char older[] = "pca9532\1 and so on";
    const struct run run = DIMSIM("board", HASTY, "--port", mock_board(older, sizeof older));
    assert_refused(run, "has the cores' older timing, and is not faulty");
    assert_contains(run.err, "Flash it again with: make flash BOARD=... CHIP=... TOP=selftest");
}

TEST(Board, NoticesAByteDamagedOnTheWayToTheBoard)
{
    assert_refused_then_works((struct fault){FLIP, TO_BOARD, 100}, PATIENT, "a byte was damaged");
    assert_refused_then_works((struct fault){DROP, TO_BOARD, 100}, PATIENT, "a byte was damaged");
    assert_refused_then_works((struct fault){DOUBLE, TO_BOARD, 100}, PATIENT, "a byte was damaged");
}

TEST(Board, NoticesAByteDamagedOnTheWayBack)
{
    const size_t signature = REPORT_SIZE + 15;
    assert_refused_then_works((struct fault){FLIP, TO_HOST, 10}, HASTY, "the answer is damaged");
    assert_refused_then_works((struct fault){FLIP, TO_HOST, signature}, PATIENT,
                              "a byte was damaged");
    assert_refused_then_works((struct fault){DROP, TO_HOST, signature}, HASTY, "stopped answering");
}

TEST(Board, NoticesACablePulledInMidRun)
{
    assert_refused_then_works((struct fault){UNPLUG, TO_BOARD, 100}, PATIENT, "the port has gone");
    assert_refused_then_works((struct fault){UNPLUG, TO_HOST, REPORT_SIZE + 5}, PATIENT,
                              "the port has gone");
    assert_refused_then_works((struct fault){FALL_SILENT, TO_BOARD, 100}, HASTY,
                              "stopped answering");
}

TEST(Board, StartsAfreshWhileTheBoardIsStillWaiting)
{
    static const uint8_t longest_wait[] = {RESTART, 0x7f, 0x7f, 0x7f, 0x7f, 0x01};
    const char *const port = plug_in(GOOD);
    const int board = connect_to(port);
    assert_int_equal(write(board, longest_wait, sizeof longest_wait), sizeof longest_wait);
    usleep(100000);
    close(board);
    assert_status(DIMSIM("board", PATIENT, "--port", port, SCRIPT), 0);
}

TEST(Board, SkipsAReportThatWasOwedToAnEarlierRun)
{
    assert_status(
        run_through(plug_in(GOOD), (struct fault){OLD_REPORT, TO_HOST, 0}, PATIENT, SCRIPT), 0);
}

TEST(Board, SpeaksVersionTwoOfTheLink)
{
    enum { AT_HZ = 8 };
    const struct serial board = {"board", connect_to(plug_in(GOOD))};
    uint8_t report[REPORT_SIZE];
    struct error error;
    assert_true(write(board.descriptor, example_commands, sizeof example_commands) > 0);
    assert_int_equal(serial_read(&board, report, sizeof report, monotonic_ms() + 60000, &error),
                     sizeof report);
    assert_memory_equal(report, example_report, CLK_HZ == 12000000 ? REPORT_SIZE : AT_HZ);
}
