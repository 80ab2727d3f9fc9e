/*
 * A client of i2c-dev for the tests of `dimsim exec`, which puts a PCA9532 at 0x60.
 *
 *     client calls    prints the result of each of a list of calls, good and bad
 *     client killed   is killed in the middle of a transfer
 *     client forms    writes LS0 in every way that there is, and reads it back
 *     client busy     makes transfers from several threads, in a hail of signals
 *     client hidden   makes a transfer after hiding its memory
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#define LONGEST    8192
#define TOO_MANY   (I2C_RDWR_IOCTL_MAX_MSGS + 1)
#define NOT_I2C    0x0799
#define TO_KILL_NS 5000000
#define THREADS    4
#define ROUNDS     100

static int bus;
static uint8_t bytes[2 * LONGEST];

static void show(const char *name, long result)
{
    if (result < 0)
        printf("%s: %s\n", name, strerrorname_np(errno));
    else
        printf("%s: %ld\n", name, result);
}

static int repeat(struct i2c_msg message, uint32_t count)
{
    struct i2c_msg messages[TOO_MANY];
    for (size_t i = 0; i < TOO_MANY; i++)
        messages[i] = message;
    return ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, count});
}

static int smbus_write(uint32_t protocol, union i2c_smbus_data *data)
{
    return ioctl(bus, I2C_SMBUS,
                 &(struct i2c_smbus_ioctl_data){I2C_SMBUS_WRITE, 6, protocol, data});
}

static void make_calls(void)
{
    show("read with no address", read(bus, bytes, 1));
    show("address", ioctl(bus, I2C_SLAVE, 0x60));
    show("address of 8 bits", ioctl(bus, I2C_SLAVE, 0xc0));
    show("write", write(bus, "\x13", 1));
    show("read", read(bus, bytes, 3));
    printf("%02x %02x %02x\n", bytes[0], bytes[1], bytes[2]);
    show("long read", read(bus, bytes, sizeof bytes));
    show("unknown", ioctl(bus, NOT_I2C, 0));
    show("no list", ioctl(bus, I2C_RDWR, NULL));
    const struct i2c_msg one = {0x60, I2C_M_RD, 1, bytes};
    show("no messages", repeat(one, 0));
    show("most messages", repeat(one, TOO_MANY - 1));
    show("too many messages", repeat(one, TOO_MANY));
    show("long message", repeat((struct i2c_msg){0x60, I2C_M_RD, LONGEST + 1, bytes}, 1));
    show("no buffer", repeat((struct i2c_msg){0x60, I2C_M_RD, 1, NULL}, 1));
    show("ten bits", repeat((struct i2c_msg){0x60, I2C_M_TEN, 1, bytes}, 1));
    show("no START", repeat((struct i2c_msg){0x60, I2C_M_NOSTART, 1, bytes}, 1));
    union i2c_smbus_data data = {.block = {I2C_SMBUS_BLOCK_MAX + 1}};
    show("long block", smbus_write(I2C_SMBUS_I2C_BLOCK_DATA, &data));
    show("unknown protocol", smbus_write(I2C_SMBUS_I2C_BLOCK_DATA + 1, &data));
    show("no data", smbus_write(I2C_SMBUS_BYTE_DATA, NULL));
    show("wild pointer", ioctl(bus, I2C_FUNCS, 1));
}

static void be_killed(void)
{
    timer_t timer;
    timer_create(CLOCK_MONOTONIC,
                 &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGKILL}, &timer);
    timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = TO_KILL_NS}, NULL);
    while (repeat((struct i2c_msg){0x60, I2C_M_RD, LONGEST / 8, bytes}, 1) > 0)
        continue;
}

static void use_every_form(void)
{
    struct stat status;
    show("device", !fstat(bus, &status) && S_ISCHR(status.st_mode));
    const int relative = openat(open("/dev", O_PATH), "./i2c-1", O_WRONLY), copy = dup(bus);
    ioctl(relative, I2C_SLAVE, 0x60);
    ioctl(bus, I2C_SLAVE, 0x60);
    close(bus);
    show("openat", write(relative, "\6\1", 2));
    show("write only", read(relative, bytes, 1));
    show("pwrite", pwrite(copy, "\6\2", 2, 0));
    show("writev", writev(copy, (struct iovec[]){{"\6\3", 2}, {"\6\4", 2}}, 2));
    FILE *const stream = fdopen(dup(copy), "w");
    show("stdio", fputs("\6\5", stream) < 0 || fclose(stream) ? -1 : 0);
    show("pread", pread(copy, bytes, 1, 0));
    show("readv", readv(copy, (struct iovec[]){{bytes + 1, 1}, {bytes + 2, 2}}, 2));
    printf("%02x %02x %02x\n", bytes[0], bytes[1], bytes[3]);
}

static void *keep_writing(void *unused)
{
    for (int i = 0; i < ROUNDS; i++)
        if (write(bus, "\6\1", 2) != 2)
            show("write", -1);
    return unused;
}

static void do_nothing(int number)
{
    (void)number;
}

static void be_busy(void)
{
    pthread_t threads[THREADS];
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 200}, {0, 200}}, NULL);
    ioctl(bus, I2C_SLAVE, 0x60);
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, keep_writing, NULL);
    keep_writing(NULL);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

int main(int argc, char **argv)
{
    if (argc != 2 || !getenv("DIMSIM_EXEC_DIR")) {
        fputs("Usage: dimsim exec --chip pca9532 -- client CASE\n", stderr);
        return 2;
    }
    bus = open("/dev/i2c-1", O_RDWR);
    if (!strcmp(argv[1], "killed"))
        be_killed();
    else if (!strcmp(argv[1], "forms"))
        use_every_form();
    else if (!strcmp(argv[1], "busy"))
        be_busy();
    else if (!strcmp(argv[1], "hidden"))
        show("address", prctl(PR_SET_DUMPABLE, 0) ? 0 : ioctl(bus, I2C_SLAVE, 0x60));
    else
        make_calls();
    return 0;
}
