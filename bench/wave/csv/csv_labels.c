#include "wave/csv/csv_labels.h"

#include "base/error.h"

#include <string.h>
#include <strings.h>

#define BEFORE_UNIT " [(_/"

bool starts_with(const char *text, const char *start)
{
    return !strncasecmp(text, start, strlen(start));
}

/* `words` has a '|' after each. */
static bool is_among(const char *text, size_t length, const char *words)
{
    for (const char *end; (end = strchr(words, '|')); words = end + 1)
        if ((size_t)(end - words) == length && !strncasecmp(text, words, length))
            return true;
    return false;
}

static bool is_one_of(const char *text, const char *words)
{
    return is_among(text, strlen(text), words);
}

wave_time unit_in(const char *label)
{
    /* The micro sign in UTF-8 and in Latin-1, and Greek mu. */
    static const char *const names[] = {"s|sec|second|seconds|",
                                        "ms|msec|milliseconds|",
                                        "us|usec|microseconds|\xc2\xb5s|\xb5s|\xce\xbcs|",
                                        "ns|nsec|nanoseconds|",
                                        "ps|picoseconds|",
                                        "fs|femtoseconds|"};
    const char *end = label + strlen(label);
    while (end > label && strchr("]) ", end[-1]))
        end--;
    const char *start = end;
    while (start > label && !strchr(BEFORE_UNIT, start[-1]))
        start--;
    if (start == label && starts_with(label, "time"))
        start += strlen("time");
    wave_time unit = WAVE_SECOND;
    for (size_t i = 0; i < COUNT(names); i++, unit /= 1000)
        if (is_among(start, (size_t)(end - start), names[i]))
            return unit;
    return 0;
}

enum column_role role_of(const char *label, bool first)
{
    if (is_one_of(label, "sample in buffer|sample in window|"))
        return COLUMN_ILA_NUMBER;
    const size_t stem = strcspn(label, BEFORE_UNIT);
    const bool bracketed = strpbrk(label, "[("), has_unit = unit_in(label);
    if (is_one_of(label, "time|timestamp|") ||
        (has_unit && (bracketed || starts_with(label, "time") || strcasestr(label, "second"))) ||
        (is_among(label, stem, "time|timestamp|") && bracketed && !strchr(label, ':')) ||
        ((first || has_unit) && is_among(label, stem, "t|x-axis|") && (has_unit || !label[stem])))
        return COLUMN_TIME;
    return is_one_of(label, "sample|samples|") ||
                   (first && is_one_of(label, "|#|item|index|row|no|no.|sample number|"))
               ? COLUMN_SAMPLE_NUMBER
               : COLUMN_CHANNEL;
}

bool is_unit(const char *cell)
{
    cell += strspn(cell, "[(");
    return starts_with(cell, "Radix - ") ||
           is_among(cell, strcspn(cell, "])"),
                    "|-|v|mv|volt|volts|value|hex|binary|octal|signed|unsigned|") ||
           (unit_in(cell) && !strpbrk(cell, BEFORE_UNIT) && !starts_with(cell, "time"));
}
