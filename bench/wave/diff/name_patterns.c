#include "wave/diff/name_patterns.h"

#include "base/memory.h"

#include <string.h>

static bool ends_part(char c)
{
    return !c || c == '.' || c == '[';
}

/* Not fnmatch(), for which the brackets in led[3] would be a set. */
bool name_matches(const char *pattern, const char *name)
{
    const char *after_star = NULL, *retry = NULL;
    while (*pattern || !ends_part(*name)) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if (*name && (*pattern == '?' || *pattern == *name)) {
            pattern++;
            name++;
        } else if (after_star && *retry) {
            pattern = after_star;
            name = ++retry;
        } else {
            return false;
        }
    }
    return true;
}

struct half {
    const char *text;
    size_t size;
};

static struct half half_of(const char *map, enum side side)
{
    const size_t first = strcspn(map, "=");
    struct half half = {map, first};
    if (side == SIDE_B)
        half = (struct half){map + first + 1, strlen(map + first + 1)};
    half.size -= half.size && half.text[half.size - 1] == '.';
    return half;
}

bool map_covers(const char *map, enum side side, const char *name)
{
    const struct half half = half_of(map, side);
    return !half.size || (!strncmp(name, half.text, half.size) && ends_part(name[half.size]));
}

bool map_names_bit(const char *map, const char *vector)
{
    const size_t length = strlen(vector);
    return length < half_of(map, SIDE_A).size && !strncmp(map, vector, length) &&
           map[length] == '[';
}

/* By the map that covers most of the name; NULL if none does. */
static char *rename_from(const struct text_list *maps, enum side side, const char *name)
{
    const char *best = NULL;
    for (size_t i = 0; i < maps->count; i++)
        if (map_covers(maps->at[i], side, name) &&
            (!best || half_of(maps->at[i], side).size > half_of(best, side).size))
            best = maps->at[i];
    if (!best)
        return NULL;
    const struct half from = half_of(best, side), to = half_of(best, !side);
    const char *const rest = name + from.size;
    return format_text("%.*s%s%s", (int)to.size, to.text, to.size && !from.size ? "." : "",
                       rest + (!to.size && *rest == '.'));
}

char *name_in_a(const struct text_list *maps, const char *name)
{
    char *mapped = rename_from(maps, SIDE_B, name);
    /* A name that a map has given to another signal moves the other way, out of its place. */
    if (!mapped)
        mapped = rename_from(maps, SIDE_A, name);
    return mapped ? mapped : format_text("%s", name);
}
