#include "flows/conform/design/source_checksum.h"

#include "base/input.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

void design_sum_file(struct design *design, const char *path)
{
    const uint32_t sum = file_checksum(0, path);
    const size_t known = design->file_sums.count;
    char text[sizeof "12345678"];
    snprintf(text, sizeof text, "%08" PRIx32, sum);
    text_list_add_once(&design->file_sums, text);
    if (design->file_sums.count > known)
        design->checksum += sum;
}

/* Verilator does not escape spaces, so a name is the fewest words that are a file. */
static size_t take_name(const char *text, char name[PATH_MAX])
{
    struct stat status;
    for (size_t size = 1; size < PATH_MAX && text[size - 1]; size++) {
        if (text[size] && text[size] != ' ')
            continue;
        snprintf(name, PATH_MAX, "%.*s", (int)size, text);
        if (!stat(name, &status) && S_ISREG(status.st_mode))
            return size;
    }
    *name = '\0';
    return strcspn(text, " ");
}

bool design_sum_dependencies(struct design *design, const char *path, const char *scratch,
                             struct error *error)
{
    struct input *const input = input_open(path, error);
    char *line = NULL;
    const bool read = input && input_line(input, &line, error);
    const char *text = read && line ? strstr(line, " : ") : NULL;
    while (text && *(text += strspn(text, " "))) {
        char name[PATH_MAX];
        text += take_name(text, name);
        if (*name && !strstr(name, scratch) && !strstr(name, "verilator_bin") &&
            !strstr(name, "verilated_std"))
            design_sum_file(design, name);
    }
    if (input)
        input_close(input);
    return read;
}
