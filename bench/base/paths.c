#include "base/paths.h"

#include "base/memory.h"
#include "base/system.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *beside_program(const char *name)
{
    char *const program = program_path();
    char *const path = format_text("%s/%s", program ? dirname(program) : ".", name);
    free(program);
    return path;
}

static char *find_under(const char *from_program, const char *name)
{
    char *const unresolved = beside_program(from_program);
    char *const top = realpath(unresolved, NULL);
    char *const here = realpath(".", NULL);
    char *path = NULL;
    if (top)
        path =
            here && !strcmp(top, here) ? format_text("%s", name) : format_text("%s/%s", top, name);
    if (path && access(path, F_OK)) {
        free(path);
        path = NULL;
    }
    free(here);
    free(top);
    free(unresolved);
    return path;
}

char *data_path(const char *name, struct error *error)
{
    static const char *const tops[] = {"../share/dimsim", "..", "../..", "../../.."};
    for (size_t i = 0; i < COUNT(tops); i++) {
        char *const path = find_under(tops[i], name);
        if (path)
            return path;
    }
    error_set(error, "%s is neither in a source tree above dimsim nor in its share/dimsim", name);
    return NULL;
}

char *path_stem(const char *path)
{
    const char *const slash = strrchr(path, '/');
    char *const stem = format_text("%s", slash ? slash + 1 : path);
    char *const dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    return stem;
}
