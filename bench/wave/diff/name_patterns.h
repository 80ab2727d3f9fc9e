/* Patterns and maps, on the dotted names of signals. */
#ifndef WAVE_NAME_PATTERNS_H
#define WAVE_NAME_PATTERNS_H

#include "wave/diff/diff_options.h"

/* `*` and `?` are the only wildcards. A scope matches all in it, and a vector its bits. */
bool name_matches(const char *pattern, const char *name);
/* What a name in B is called in A. Free it. */
char *name_in_a(const struct text_list *maps, const char *name);
/* Whether `name` is, or lies in, the side's half of `map`. */
bool map_covers(const char *map, enum side side, const char *name);
/* Whether A's half of `map` is a bit of that vector, as in led[3]. */
bool map_names_bit(const char *map, const char *vector);

#endif
