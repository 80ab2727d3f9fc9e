#include "flows/linux/guest_memory.h"

#include "base/units.h"

#include <errno.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

bool guest_address_of(const struct guest_memory *memory, uint64_t user_address, uint64_t *address,
                      struct error *error)
{
    for (size_t i = 0; i < memory->files.count; i++) {
        const struct memory_region *const region = &memory->regions[i];
        *address = region->guest_address + (user_address - region->user_address);
        if (user_address - region->user_address < region->size)
            return true;
    }
    return FAIL(error, "a ring at 0x%" PRIx64 " is outside the guest's memory", user_address);
}

/* As much as one region holds. Returns how much that is, or 0. */
static size_t copy_some(const struct guest_memory *memory, uint64_t address, char *bytes,
                        size_t size, bool write, struct error *error)
{
    for (size_t i = 0; i < memory->files.count; i++) {
        const struct memory_region *const region = &memory->regions[i];
        const uint64_t within = address - region->guest_address;
        if (within >= region->size)
            continue;
        const int file = memory->files.at[i];
        const off_t offset = (off_t)(region->file_offset + within);
        const size_t part = least(size, region->size - within);
        const ssize_t done =
            write ? pwrite(file, bytes, part, offset) : pread(file, bytes, part, offset);
        if (done <= 0)
            error_set(error, "cannot %s the guest's memory at 0x%" PRIx64 ": %s",
                      write ? "write" : "read", address,
                      done ? strerror(errno) : "its file is too short");
        return done > 0 ? (size_t)done : 0;
    }
    error_set(error, "address 0x%" PRIx64 " is outside the guest's memory", address);
    return 0;
}

static bool copy(const struct guest_memory *memory, uint64_t address, char *bytes, size_t size,
                 bool write, struct error *error)
{
    atomic_thread_fence(memory_order_seq_cst); /* the guest is running, and order is the protocol */
    for (size_t done = 0, part; done < size; done += part)
        if (!(part = copy_some(memory, address + done, bytes + done, size - done, write, error)))
            return false;
    return true;
}

bool guest_read(const struct guest_memory *memory, uint64_t address, void *to, size_t size,
                struct error *error)
{
    return copy(memory, address, to, size, false, error);
}

bool guest_write(const struct guest_memory *memory, uint64_t address, const void *from, size_t size,
                 struct error *error)
{
    return copy(memory, address, (char *)from, size, true, error);
}
