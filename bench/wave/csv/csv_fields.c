#include "wave/csv/csv_fields.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

char find_separator(const char *line)
{
    bool quoted = false;
    for (; *line; line++) {
        quoted ^= *line == '"';
        if (!quoted && (*line == ';' || *line == '\t' || *line == ','))
            return *line;
    }
    return ' ';
}

char *trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (char *end = text + strlen(text); end > text && isspace((unsigned char)end[-1]);)
        *--end = '\0';
    return text;
}

static bool separates(const char *at, char separator)
{
    if (separator != ' ')
        return *at == separator;
    return isblank((unsigned char)*at) && !isblank((unsigned char)at[1]) && at[1] != '[' &&
           at[1] != '(';
}

void split_fields(struct fields *fields, char *line, char separator)
{
    fields->count = 0;
    size_t count = 0;
    if (separator == ' ')
        line = trim(line);
    for (bool more = true; more; line++) {
        char *const start = line;
        char *to = line;
        for (bool quoted = false; *line && (quoted || !separates(line, separator)); line++) {
            if (*line != '"')
                *to++ = *line;
            else if (quoted && line[1] == '"')
                *to++ = *line++;
            else
                quoted = !quoted;
        }
        more = *line;
        *to = '\0';
        fields->items = reserve(fields->items, &fields->capacity, count + 1, sizeof *fields->items);
        fields->items[count] = trim(start);
        if (*fields->items[count++])
            fields->count = count;
    }
}
