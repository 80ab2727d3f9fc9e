#include "check/coverage/covered_chip.h"

#include <stdarg.h>
#include <stdio.h>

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
