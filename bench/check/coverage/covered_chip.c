#include "check/coverage/covered_chip.h"

#include <stdarg.h>
#include <stdio.h>

const char *const state_names[DIMMER_STATES] = {"idle", "address", "control", "write",
                                                "read", "key1",    "key2",    "armed"};

void cover_hit(const struct covered_chip *covered, const char *format, ...)
{
    char name[MAX_POINT_NAME];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    uint64_t *const count = hits_find(covered->hits, covered->chip->kind, name);
    if (count)
        ++*count;
}

void cover_bit(const struct covered_chip *covered, const struct dimmer *chip, unsigned pointer,
               unsigned bit)
{
    cover_hit(covered, "bit.%s.%s.%u", dimmer_info(chip->kind)->register_names[pointer],
              dimmer_peek(chip, pointer) >> bit & 1 ? "set" : "clear", bit);
}
