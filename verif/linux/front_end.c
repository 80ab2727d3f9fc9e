/*
 * A vhost-user front end and virtio I2C driver for the tests of `dimsim exec`, which put a PCA9532
 * at 0x60. Its numbers are from the two specifications.
 *
 *     vhost-front-end SOCKET CASE
 *
 * The case `good` prints what some transfers give. Any other makes one mistake, and then waits for
 * an answer as a guest would.
 */
#include "flows/linux/fd_passing.h"

#include <linux/virtio_ring.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { GET_FEATURES = 1, SET_FEATURES, SET_MEM_TABLE = 5, SET_VRING_NUM = 8, SET_VRING_ADDR };
enum { SET_VRING_BASE = 10, SET_VRING_KICK = 12, SET_VRING_CALL };
enum { FAIL_NEXT = 1, M_RD = 2 };
enum { QUEUE = 8, FIRST_INDEX = 0xfffd, GUEST_BASE = 0x40000000, NOWHERE = 0x1000 };

static struct memory {
    struct vring_desc table[QUEUE];
    uint16_t available[3 + QUEUE];
    struct {
        uint16_t flags, index;
        struct vring_used_elem ring[QUEUE];
        uint16_t event;
    } used;
    struct request {
        struct vring_desc table[3];
        uint32_t header[2];
        uint8_t data[4], status;
    } requests[QUEUE];
} * memory;

static const char *mistake;
static int server, memory_file, kick, call;
static uint16_t added = FIRST_INDEX;

static bool is(const char *name)
{
    return !strcmp(mistake, name);
}

static uint64_t guest(const void *pointer)
{
    return GUEST_BASE + (uint64_t)((const char *)pointer - (const char *)memory);
}

static void tell(uint32_t request, const uint64_t *payload, uint32_t size, int fd)
{
    const uint32_t header[] = {request, is("version") ? 2 : 1, is("huge") ? 1u << 31 : size};
    send_with_fds(server, header, sizeof header, &(struct fd_list){{fd}, fd >= 0});
    if (is("cut") && size)
        exit(0);
    send(server, payload, size, MSG_NOSIGNAL);
}
#define TELL(request, fd, ...)                                                                     \
    tell(request, (const uint64_t[]){__VA_ARGS__}, sizeof((const uint64_t[]){__VA_ARGS__}), fd)

static void start(void)
{
    uint32_t reply[5];
    tell(is("unknown") ? 99 : GET_FEATURES, NULL, 0, -1);
    if (recv(server, reply, sizeof reply, MSG_WAITALL) == sizeof reply)
        printf("features %x %08x\n", reply[4], reply[3]);
    if (is("short"))
        tell(SET_FEATURES, NULL, 0, -1);
    TELL(SET_FEATURES, -1, 1 | 1 << 28 | 1 << 29 | 1ULL << 32 | (is("packed") ? 1ULL << 34 : 0));
    TELL(SET_MEM_TABLE, is("unshared") ? -1 : memory_file, 1, GUEST_BASE,
         sizeof *memory + is("region"), (uintptr_t)memory, 0);
    if (!is("sizeless"))
        TELL(SET_VRING_NUM, -1, (uint64_t)(QUEUE - is("size")) << 32 | is("queue"));
    TELL(SET_VRING_BASE, -1, (uint64_t)FIRST_INDEX << 32);
    TELL(SET_VRING_ADDR, -1, 0, (uintptr_t)memory->table,
         is("ring") ? NOWHERE : (uintptr_t)&memory->used, (uintptr_t)memory->available, 0);
    TELL(SET_VRING_CALL, call, 0);
    TELL(SET_VRING_KICK, kick, 0);
}

/* Adds a request, in an indirect table. */
static struct request *add(uint32_t address, uint32_t flags, uint32_t length, const char *data)
{
    const uint16_t slot = added++ % QUEUE, direction = flags & M_RD ? VRING_DESC_F_WRITE : 0;
    struct request *const request = &memory->requests[slot];
    *request = (struct request){
        {{guest(request->header), sizeof request->header, VRING_DESC_F_NEXT, length ? 1 : 2},
         {guest(request->data), length, VRING_DESC_F_NEXT | direction, 2},
         {guest(&request->status), 1, VRING_DESC_F_WRITE, 0}},
        {address << 1, flags},
        .status = 0xff,
    };
    memcpy(request->data, data, strlen(data));
    memory->table[slot] =
        (struct vring_desc){guest(request->table), sizeof request->table, VRING_DESC_F_INDIRECT, 0};
    memory->available[2 + slot] = slot;
    return request;
}

static void submit(void)
{
    __atomic_store_n(&memory->available[1], added, __ATOMIC_SEQ_CST);
    eventfd_write(kick, 1);
}

static void show(const char *name, const struct request *last)
{
    submit();
    eventfd_t calls;
    do
        poll(&(struct pollfd){call, POLLIN, 0}, 1, -1);
    while (eventfd_read(call, &calls) || memory->used.index != added);
    printf("%s: status %u, %u written, %02x %02x\n", name, last->status,
           memory->used.ring[(added - 1u) % QUEUE].len, last->data[0], last->data[1]);
}

static void behave(void)
{
    show("write", add(0x60, 0, 3, "\x16\x55\x01"));
    add(0x60, FAIL_NEXT, 1, "\x16");
    show("read", add(0x60, M_RD, 2, ""));
    show("probe", add(0x60, 0, 0, ""));
    add(0x61, FAIL_NEXT, 1, "\x06");
    show("after nobody", add(0x60, 0, 2, "\x06\x02"));
    show("unknown flag", add(0x60, 4, 0, ""));
    show("long", add(0x60, M_RD, 1u << 31, ""));
    show("unended", add(0x60, FAIL_NEXT, 1, "\x03"));

    /* With no indirect table, and the data and the status in one buffer. */
    struct request *const request = add(0x60, M_RD, 4, "");
    const unsigned slot = (added - 1u) % QUEUE;
    memory->table[slot] = request->table[0];
    memory->table[slot].next = (slot + 1) % QUEUE;
    memory->table[(slot + 1) % QUEUE] =
        (struct vring_desc){guest(request->data), 5, VRING_DESC_F_WRITE, 0};
    show("direct", request);
    printf("next kick at %u\n", (uint16_t)(memory->used.event - added));
}

static void misbehave(void)
{
    struct request *const request = add(0x60, 0, 2, "\x06\x01");
    struct vring_desc *const table = request->table;
    if (is("head"))
        memory->available[2 + FIRST_INDEX % QUEUE] += QUEUE;
    memory->table[FIRST_INDEX % QUEUE].len -= is("table");
    if (is("index"))
        added += QUEUE;
    table[0].len -= is("header") ? 3 : 0;
    table[0].flags |= is("order") ? VRING_DESC_F_WRITE : 0;
    table[1].flags |= is("nested") ? VRING_DESC_F_INDIRECT : 0;
    table[1].flags |= is("direction") ? VRING_DESC_F_WRITE : 0;
    table[1].next = is("loop") ? 0 : is("next") ? 3 : 2;
    table[1].addr = is("address") ? NOWHERE
                    : is("end")   ? guest(memory + 1) - 1
                    : is("wrap")  ? UINT64_MAX
                                  : table[1].addr;
    table[2].len -= is("status");
    if (is("dies"))
        raise(SIGKILL);
    if (is("status")) /* and it is hard to stop */
        signal(SIGTERM, SIG_IGN);
    submit();
    for (;;)
        pause();
}

int main(int argc, char **argv)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (argc != 3)
        return 2;
    snprintf(address.sun_path, sizeof address.sun_path, "%s", argv[1]);
    mistake = argv[2];
    server = socket(AF_UNIX, SOCK_STREAM, 0);
    memory_file = memfd_create("guest", 0);
    kick = eventfd(0, 0);
    call = eventfd(0, 0);
    if (ftruncate(memory_file, sizeof *memory) ||
        connect(server, (const struct sockaddr *)&address, sizeof address))
        return 1;
    memory = mmap(NULL, sizeof *memory, PROT_READ | PROT_WRITE, MAP_SHARED, memory_file, 0);
    memory->available[1] = memory->used.index = FIRST_INDEX;
    start();
    if (is("good"))
        behave();
    else
        misbehave();
    return 0;
}
