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

char *text_list_join(const struct text_list *texts, const char *joint)
{
    char *joined;
    size_t size;
    FILE *const out = text_stream(&joined, &size);
    for (size_t i = 0; i < texts->count; i++)
        fprintf(out, "%s%s", i ? joint : "", texts->at[i]);
    fclose(out);
    return joined;
}

void text_list_add_once(struct text_list *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++)
        if (!strcmp(list->at[i], text))
            return;
    text_list_add(list, "%s", text);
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
