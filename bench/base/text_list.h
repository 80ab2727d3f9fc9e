/* A list of strings, which owns them and ends with NULL as an argv does. Zero it to begin. */
#ifndef BASE_TEXT_LIST_H
#define BASE_TEXT_LIST_H

#include "base/error.h"

#include <stddef.h>

struct text_list {
    char **at;
    size_t count, capacity;
};

/* Returns what it added. */
PRINTF_LIKE(2, 3) char *text_list_add(struct text_list *list, const char *format, ...);
/* Adds each word of `words`, between spaces and tabs. */
void text_list_split(struct text_list *list, const char *words);
void text_list_append(struct text_list *list, const struct text_list *more);
/* Adds a copy of `text`, unless the list has it. */
void text_list_add_once(struct text_list *list, const char *text);
/* The caller frees it. */
char *text_list_join(const struct text_list *texts, const char *joint);
void text_list_free(struct text_list *list);

/* As strcmp(), but numbers go by their value: led2 comes before led10. */
int natural_order(const char *a, const char *b);

#endif
