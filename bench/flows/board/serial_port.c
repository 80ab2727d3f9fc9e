#include "flows/board/serial_port.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static bool configure(const struct serial *port, struct error *error)
{
    struct termios settings;
    if (tcgetattr(port->descriptor, &settings))
        return FAIL(error, "%s: not a serial port", port->path);
    if (flock(port->descriptor, LOCK_EX | LOCK_NB))
        return FAIL(error, "%s: another program is using it", port->path);
    cfmakeraw(&settings);
    settings.c_iflag = 0;
    settings.c_cflag = CS8 | CREAD | CLOCAL;
    cfsetspeed(&settings, B1000000);
    if (tcflush(port->descriptor, TCIOFLUSH) || tcsetattr(port->descriptor, TCSANOW, &settings))
        return FAIL(error, "%s: cannot set 1 Mbaud: %s", port->path, strerror(errno));
    return true;
}

bool serial_open(struct serial *port, const char *path, struct error *error)
{
    *port = (struct serial){path, open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)};
    if (port->descriptor < 0)
        return FAIL(error, "%s: %s%s", path, strerror(errno),
                    errno == ENOENT   ? ". Is the board plugged in?"
                    : errno == EACCES ? ". Serial ports usually belong to the group dialout."
                                      : "");
    if (configure(port, error))
        return true;
    close(port->descriptor);
    return false;
}

void serial_close(struct serial *port)
{
    tcflush(port->descriptor, TCOFLUSH); /* or close() would wait for what is stuck */
    close(port->descriptor);
}

uint64_t serial_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

/* Writes `from` or reads into `to`, whichever is not NULL. */
static ptrdiff_t move(const struct serial *port, const uint8_t *from, uint8_t *to, size_t size,
                      uint64_t deadline, struct error *error)
{
    size_t done = 0;
    for (uint64_t now; done < size && (now = serial_now()) < deadline;) {
        struct pollfd ready = {port->descriptor, from ? POLLOUT : POLLIN, 0};
        if (poll(&ready, 1, (int)(deadline - now)) <= 0)
            continue;
        const ssize_t moved = from ? write(port->descriptor, from + done, size - done)
                                   : read(port->descriptor, to + done, size - done);
        if (moved > 0) {
            done += (size_t)moved;
        } else if (!moved || (errno != EAGAIN && errno != EINTR)) {
            error_set(error, "%s: the port has gone. Was the cable pulled?", port->path);
            return -1;
        }
    }
    return (ptrdiff_t)done;
}

ptrdiff_t serial_write(const struct serial *port, const uint8_t *bytes, size_t size,
                       uint64_t deadline, struct error *error)
{
    return move(port, bytes, NULL, size, deadline, error);
}

ptrdiff_t serial_read(const struct serial *port, uint8_t *bytes, size_t size, uint64_t deadline,
                      struct error *error)
{
    return move(port, NULL, bytes, size, deadline, error);
}
