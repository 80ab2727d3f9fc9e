#include "flows/conform/design/verilog_number.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool parse_based(const char *text, const char *tick, uint64_t *value)
{
    static const char letters[] = "bodh";
    static const int bases[] = {2, 8, 10, 16};
    char *end;
    const unsigned long size = tick == text ? 64 : strtoul(text, &end, 10);
    if (tick != text && end != tick)
        return false;
    tick += tick[1] == 's' ? 2 : 1;
    const char *const letter = *tick ? strchr(letters, *tick) : NULL;
    if (!letter || !isxdigit((unsigned char)tick[1]))
        return false;
    errno = 0;
    *value = strtoull(tick + 1, &end, bases[letter - letters]);
    return !*end && !errno && (size >= 64 || !(*value >> size));
}

bool parse_verilog_number(const char *text, uint64_t *value)
{
    char plain[96] = "", *end;
    size_t length = 0;
    for (; *text && length + 1 < sizeof plain; text++)
        if (*text != '_' && *text != ' ')
            plain[length++] = (char)tolower((unsigned char)*text);
    if (*text)
        return false;
    const char *const tick = strchr(plain, '\'');
    if (tick)
        return parse_based(plain, tick, value);
    const double number = strtod(plain, &end);
    if (!isdigit((unsigned char)*plain) || *end || number > 0x1p53 || number != floor(number))
        return false;
    *value = (uint64_t)number;
    return true;
}
