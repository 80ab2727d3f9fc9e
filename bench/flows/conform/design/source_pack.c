/* In the text, a form feed and a line with its name come before each file. */
#include "flows/conform/design/source_pack.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/output.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static int is_generated(const struct dirent *entry)
{
    const char *const dot = strrchr(entry->d_name, '.');
    return dot && (!strcmp(dot, ".cpp") || !strcmp(dot, ".h"));
}

struct text_list list_generated(const char *folder)
{
    struct text_list names = {0};
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_generated, alphasort);
    for (int i = 0; i < count; i++) {
        text_list_add(&names, "%s", entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return names;
}

static bool pack_line(void *out, char *line, struct error *error)
{
    (void)error;
    fprintf(out, "%s\n", line);
    return true;
}

bool source_pack(const char *folder, const char *header, struct error *error)
{
    struct output output;
    if (!output_open(&output, header, error))
        return false;
    struct text_list names = list_generated(folder);
    bool packed = true;
    fprintf(output.file, "static const char *const INNER_SOURCE = %s",
            names.count ? "R\"dimsim_pack(" : "nullptr;\n");
    for (size_t i = 0; packed && i < names.count; i++) {
        char *const path = format_text("%s/%s", folder, names.at[i]);
        fprintf(output.file, "\f%s\n", names.at[i]);
        packed = input_each_line(path, pack_line, output.file, error);
        free(path);
    }
    fputs(names.count ? ")dimsim_pack\";\n" : "", output.file);
    text_list_free(&names);
    packed = packed && output_commit(&output, error);
    output_discard(&output);
    return packed;
}

bool source_unpack(const char *packed, const char *folder, struct error *error)
{
    bool written = true;
    while (written && *packed++ == '\f') {
        const size_t name = strcspn(packed, "/\n"), size = strcspn(packed + name, "\f");
        char *const path = format_text("%s/%.*s", folder, (int)name, packed);
        char *const text = format_text("%.*s", (int)size, packed + name);
        written = output_text(path, text, error);
        free(text);
        free(path);
        packed += name + size;
    }
    return written;
}
