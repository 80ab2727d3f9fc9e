/* Builds the full name of a declaration, so that it is spelt alike in every format. */
#ifndef WAVE_SCOPED_NAME_H
#define WAVE_SCOPED_NAME_H

#include "wave/wave.h"

#define WAVE_MAX_DEPTH 4096

/* All zeros is the top, outside any scope. */
struct scoped_name {
    char text[WAVE_MAX_NAME + 2]; /* the open scopes, each with its dot, then the last part */
    size_t size, depth, scope_ends[WAVE_MAX_DEPTH + 1];
};

/* Empties the last part, and returns where it is. */
const char *name_begin_part(struct scoped_name *name);
/* Adds a word to it. Words are parted by one space, or by none within a range: "n[7:0]". */
bool name_add_word(struct scoped_name *name, const char *word, size_t size, struct error *error);
bool name_has_part(const struct scoped_name *name);
/* Makes the last part a scope. */
bool name_enter_scope(struct scoped_name *name, struct error *error);
/* The same with no dot after it, so that the scope "[0]" in the array "a" is "a[0]". */
bool name_enter_array(struct scoped_name *name, struct error *error);
/* The text, less the open arrays if the last part names them again, as "a[0]" does. Free it. */
char *name_of_element(const struct scoped_name *name);
bool name_leave_scope(struct scoped_name *name, struct error *error);

#endif
