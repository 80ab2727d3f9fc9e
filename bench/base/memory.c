#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static void *checked(void *memory)
{
    if (!memory) {
        fputs("dimsim: out of memory\n", stderr);
        exit(EXIT_BAD_INPUT);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size));
}

void *allocate_sparse(size_t size)
{
    void *const memory =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return checked(memory == MAP_FAILED ? NULL : memory);
}

void *reserve(void *items, size_t *capacity, size_t count, size_t size)
{
    if (items && count <= *capacity)
        return items;
    *capacity = count > 2 * *capacity ? count + 1 : 2 * *capacity + 1;
    return checked(*capacity > SIZE_MAX / size ? NULL : realloc(items, *capacity * size));
}

char *vformat_text(const char *format, va_list values)
{
    char *text;
    return checked(vasprintf(&text, format, values) < 0 ? NULL : text);
}

char *format_text(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *const text = vformat_text(format, values);
    va_end(values);
    return text;
}

FILE *text_stream(char **text, size_t *size)
{
    return checked(open_memstream(text, size));
}

FILE *buffer_stream(char *buffer, size_t size)
{
    return checked(fmemopen(memset(buffer, 0, size), size - 1, "w"));
}
