/*
 * A simulated board: a USB serial bridge, with a pseudo-terminal on one side and the FPGA's UART
 * pins on the other. Alone, it prints the terminal's path and serves until it is ended. Given a
 * command, it runs that with `--port PATH` added, and ends as the command does.
 */
#include "fpga.h"

#include "base/memory.h"
#include "base/process.h"
#include "terminal.h"
#include "test/random/rng.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BIT_CLOCKS  12
#define FRAME_BITS  10
#define IDLE_CLOCKS (2 * FRAME_BITS * BIT_CLOCKS) /* by then the FPGA has nothing left to do */
#define POLL_CLOCKS 4096

struct bridge {
    int terminal;
    unsigned idle;         /* clocks since anything happened */
    unsigned frame_clocks; /* into the frame that the FPGA is sending, or 0 */
    unsigned frame;
    struct rng rng;
};

static void receive(struct bridge *bridge, bool tx)
{
    if (!bridge->frame_clocks && tx)
        return;
    if (++bridge->frame_clocks % BIT_CLOCKS != BIT_CLOCKS / 2)
        return;
    bridge->frame = bridge->frame >> 1 | (unsigned)tx << (FRAME_BITS - 1);
    if (bridge->frame_clocks / BIT_CLOCKS < FRAME_BITS - 1)
        return;
    /* As on a real port, a bad stop bit gives 0, and what nobody reads in time is lost. */
    const uint8_t byte = tx ? (uint8_t)(bridge->frame >> 1) : 0;
    if (write(bridge->terminal, &byte, 1) < 0 && errno != EAGAIN)
        perror("simulated board");
    bridge->frame_clocks = 0;
}

static void hold_rx(struct bridge *bridge, bool rx, uint64_t clocks)
{
    while (clocks--) {
        const struct fpga_pins pins = fpga_clock(rx);
        receive(bridge, pins.tx);
        bridge->idle = pins.busy || !rx ? 0 : bridge->idle + 1;
    }
}

/* Most bytes follow each other at once, but the bridge stalls now and then, as USB does. */
static void transmit(struct bridge *bridge, uint8_t byte)
{
    const unsigned frame = 1u << (FRAME_BITS - 1) | (unsigned)byte << 1;
    if (one_in(&bridge->rng, 16))
        hold_rx(bridge, true, below(&bridge->rng, IDLE_CLOCKS));
    for (unsigned bit = 0; bit < FRAME_BITS; bit++)
        hold_rx(bridge, frame >> bit & 1, BIT_CLOCKS);
}

static bool is_set_up(int terminal)
{
    struct termios settings;
    return !tcgetattr(terminal, &settings) && cfgetospeed(&settings) == B1000000 &&
           (settings.c_cflag & (CSIZE | PARENB)) == CS8;
}

/* Until `ended`, which may be -1, can be read. */
static void serve(int terminal, int ended)
{
    struct bridge bridge = {.terminal = terminal};
    struct pollfd ready[] = {{terminal, POLLIN, 0}, {ended, POLLIN, 0}};
    while (!ready[1].revents) {
        uint8_t bytes[BUFSIZ];
        poll(ready, COUNT(ready), bridge.idle < IDLE_CLOCKS ? 0 : -1);
        const ssize_t size = read(terminal, bytes, sizeof bytes);
        const bool understood = size > 0 && is_set_up(terminal);
        for (ssize_t i = 0; understood && i < size; i++)
            transmit(&bridge, bytes[i]);
        for (unsigned i = 0; i < POLL_CLOCKS && bridge.idle < IDLE_CLOCKS; i++)
            hold_rx(&bridge, true, 1);
    }
}

static int serve_command(int terminal, const char *path, char *const *words, size_t count)
{
    const char **const argv = allocate(count + 3, sizeof *argv);
    memcpy(argv, words, count * sizeof *argv);
    argv[count] = "--port";
    argv[count + 1] = path;
    struct error error = {"cannot make a pipe"};
    pid_t pid;
    int ended[2]; /* the command inherits the writing end, which closes with it */
    const bool started = !pipe(ended) && process_start(argv, INHERIT, INHERIT, NULL, &pid, &error);
    free(argv);
    if (!started)
        return error_print(&error);
    close(ended[1]);
    serve(terminal, ended[0]);
    return process_wait(pid);
}

int main(int argc, char **argv)
{
    /* The far end stays open here, so that the terminal outlasts each of its users. */
    int terminal, far_end;
    if (!open_terminal(&terminal, &far_end) || fcntl(terminal, F_SETFL, O_NONBLOCK)) {
        perror("cannot make a pseudo-terminal");
        return EXIT_BAD_INPUT;
    }
    fcntl(terminal, F_SETFD, FD_CLOEXEC);
    if (argc > 1)
        return serve_command(terminal, ptsname(terminal), argv + 1, (size_t)argc - 1);
    puts(ptsname(terminal));
    fflush(stdout);
    serve(terminal, -1);
}
