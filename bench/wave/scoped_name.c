#include "wave/scoped_name.h"

#include "base/memory.h"

#include <string.h>

const char *name_begin_part(struct scoped_name *name)
{
    name->size = name->scope_ends[name->depth];
    name->text[name->size] = '\0';
    return name->text + name->size;
}

bool name_has_part(const struct scoped_name *name)
{
    return name->size > name->scope_ends[name->depth];
}

bool name_add_word(struct scoped_name *name, const char *word, size_t size, struct error *error)
{
    /* The backslash of an escaped identifier is not part of its name. */
    if (!name_has_part(name) && size > 1 && *word == '\\') {
        word++;
        size--;
    }
    const bool spaced =
        name_has_part(name) && !strchr("[:]", *word) && !strchr("[:", name->text[name->size - 1]);
    if (name->size + spaced + size > WAVE_MAX_NAME)
        return FAIL(error, "a name is longer than the limit of %u bytes", WAVE_MAX_NAME);
    if (spaced)
        name->text[name->size++] = ' ';
    memcpy(name->text + name->size, word, size);
    name->size += size;
    name->text[name->size] = '\0';
    return true;
}

bool name_enter_array(struct scoped_name *name, struct error *error)
{
    if (name->depth == WAVE_MAX_DEPTH)
        return FAIL(error, "scopes nest deeper than the limit of %u", WAVE_MAX_DEPTH);
    name->scope_ends[++name->depth] = name->size;
    return true;
}

bool name_enter_scope(struct scoped_name *name, struct error *error)
{
    if (name_has_part(name))
        name->text[name->size++] = '.';
    return name_enter_array(name, error);
}

char *name_of_element(const struct scoped_name *name)
{
    const char *const part = name->text + name->scope_ends[name->depth];
    const size_t *end = &name->scope_ends[name->depth];
    while (*part != '[' && *end && name->text[*end - 1] != '.')
        end--;
    return format_text("%.*s%s", (int)*end, name->text, part);
}

bool name_leave_scope(struct scoped_name *name, struct error *error)
{
    if (!name->depth)
        return FAIL(error, "$upscope without a $scope");
    name->depth--;
    return true;
}
