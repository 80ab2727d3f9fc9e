#include "base/text_list.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

char *text_list_add(struct text_list *list, const char *format, ...)
{
    list->at = reserve(list->at, &list->capacity, list->count + 2, sizeof *list->at);
    va_list values;
    va_start(values, format);
    char *const text = list->at[list->count++] = vformat_text(format, values);
    va_end(values);
    list->at[list->count] = NULL;
    return text;
}

void text_list_split(struct text_list *list, const char *words)
{
    for (int size; (size = (int)strcspn(words += strspn(words, " \t"), " \t")); words += size)
        text_list_add(list, "%.*s", size, words);
}

void text_list_append(struct text_list *list, const struct text_list *more)
{
    for (size_t i = 0; i < more->count; i++)
        text_list_add(list, "%s", more->at[i]);
}

void text_list_free(struct text_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->at[i]);
    free(list->at);
    *list = (struct text_list){0};
}

int natural_order(const char *a, const char *b)
{
    for (; *a && *b; a++, b++) {
        const size_t a_digits = strspn(a, DIGITS), b_digits = strspn(b, DIGITS);
        if (a_digits && b_digits && a_digits != b_digits)
            return a_digits < b_digits ? -1 : 1;
        if (*a != *b)
            break;
    }
    return strcmp(a, b);
}
