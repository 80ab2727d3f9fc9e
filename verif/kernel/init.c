/*
 * All of the guest's user space. It does what its arguments say in /sys/class, and powers off.
 *
 *     leds/led0/brightness=255    writes to that file
 *     gpio/gpio500/value          prints that file
 */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <unistd.h>

#define SETTLE_US 1000 /* leds-pca963x does not give a chip that it wakes its 500 us */

static bool obey(char *order)
{
    const char *const path = strsep(&order, "=");
    char text[256];
    const int file = open(path, order ? O_WRONLY : O_RDONLY);
    if (file < 0)
        return false;
    const ssize_t size = order ? write(file, order, strlen(order)) : read(file, text, sizeof text);
    if (!order && size >= 0)
        printf("init: %s is %.*s", path, (int)size, text);
    return size >= 0 && !close(file);
}

int main(int argc, char **argv)
{
    const char *subject = "/sys";
    bool well =
        !mkdir("/sys", 0755) && !mount("", "/sys", "sysfs", 0, NULL) && !chdir("/sys/class");
    for (int i = 1; well && i < argc; i++) {
        subject = argv[i];
        well = obey(argv[i]) && !usleep(SETTLE_US);
    }
    if (well)
        puts("init: done");
    else
        printf("init: %s: %s\n", subject, strerror(errno));
    fflush(stdout);
    return reboot(RB_POWER_OFF);
}
