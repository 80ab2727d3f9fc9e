/* Reads the text of a VCD's reals and strings. */
#include "wave/vcd/vcd_value.h"

#include "base/memory.h"
#include "wave/track_value.h"

#include <ctype.h>
#include <stdlib.h>

static bool set_real(struct wave_track *track, struct token value, struct error *error)
{
    char *end = NULL;
    const double number = value.size ? strtod(value.text, &end) : 0;
    if (end != value.text + value.size)
        return FAIL(error, "'%.*s' is not a real number", QUOTED(value));
    return track_set_real(track, number, error);
}

/* Takes what follows a backslash, as C has it: n, 012 or x0a. */
static char take_escape(const char **at, const char *end)
{
    static const char letters[] = "abfnrtv", meanings[] = "\a\b\f\n\r\t\v";
    const bool hex = **at == 'x';
    const size_t room = (size_t)(end - *at);
    char digits[4] = "", *after = digits;
    memcpy(digits, *at + hex, (room < 3 ? room : 3) - hex);
    const long code = isxdigit((unsigned char)*digits) ? strtol(digits, &after, hex ? 16 : 8) : 0;
    if (after != digits) {
        *at += hex + (after - digits);
        return (char)code;
    }
    const char *const letter = strchr(letters, **at);
    const char *const meaning = letter ? meanings + (letter - letters) : *at;
    ++*at;
    return *meaning;
}

static bool set_string(struct wave_track *track, struct token value, struct error *error)
{
    char *const text = allocate(value.size, 1);
    size_t size = 0;
    for (const char *at = value.text, *const end = at + value.size; at < end;) {
        const char letter = *at++;
        if (letter != '\\')
            text[size++] = letter;
        else if (at < end)
            text[size++] = take_escape(&at, end);
    }
    const bool set = track_set_text(track, text, size, error);
    free(text);
    return set;
}

bool vcd_set_value(struct wave_track *track, char type, struct token value, struct error *error)
{
    if (type == 'b' && value.size > 2 && !memcmp(value.text, "0b", 2)) /* as PyMTL3 writes */
        return track_set_bits(track, value.text + 2, value.size - 2, error);
    if (type == 'b')
        return track_set_bits(track, value.text, value.size, error);
    return (type == 'r' ? set_real : set_string)(track, value, error);
}
