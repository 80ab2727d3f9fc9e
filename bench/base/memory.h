/* Allocation that does not return on failure: the program ends with EXIT_BAD_INPUT. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include "base/error.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

/* Zeroed. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
/* Zeroed, for a large table of which only the pages in use take up memory. Free it with munmap().
 */
__attribute__((returns_nonnull)) void *allocate_sparse(size_t size);
/* Returns `items` with room for `count` of them, at least doubling `*capacity` when it grows. */
__attribute__((returns_nonnull)) void *reserve(void *items, size_t *capacity, size_t count,
                                               size_t size);
__attribute__((returns_nonnull)) PRINTF_LIKE(1, 2) char *format_text(const char *format, ...);
__attribute__((returns_nonnull))
PRINTF_LIKE(1, 0) char *vformat_text(const char *format, va_list values);
/* As open_memstream(). */
__attribute__((returns_nonnull)) FILE *text_stream(char **text, size_t *size);
/* Writes a string, which is cut short if it does not fit. */
__attribute__((returns_nonnull)) FILE *buffer_stream(char *buffer, size_t size);

#endif
