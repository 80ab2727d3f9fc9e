/*
 * A virtual machine's memory, in the files that it shares. They are read and written, not mapped,
 * so that one that is too short, or shrinks, is an error and no crash.
 */
#ifndef FLOWS_GUEST_MEMORY_H
#define FLOWS_GUEST_MEMORY_H

#include "base/error.h"
#include "flows/linux/fd_passing.h"

#include <stdint.h>

/* As vhost-user sends it. */
struct memory_region {
    uint64_t guest_address, size, user_address, file_offset;
};

struct guest_memory {
    struct memory_region regions[MAX_PASSED_FDS];
    struct fd_list files; /* one for each region */
};

/* The guest's physical address for one in the front end's process. */
bool guest_address_of(const struct guest_memory *memory, uint64_t user_address, uint64_t *address,
                      struct error *error);
bool guest_read(const struct guest_memory *memory, uint64_t address, void *to, size_t size,
                struct error *error);
bool guest_write(const struct guest_memory *memory, uint64_t address, const void *from, size_t size,
                 struct error *error);

#endif
