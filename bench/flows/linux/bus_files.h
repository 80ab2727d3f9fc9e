/* The files by which programs find a bus: /dev/i2c-N, its entry in /dev, and /sys/class/i2c-dev. */
#ifndef FLOWS_BUS_FILES_H
#define FLOWS_BUS_FILES_H

#include "base/error.h"
#include "flows/linux/call_filter.h"

#include <limits.h>
#include <sys/stat.h>

struct bus_files {
    const char *folder; /* where the stand-ins are; NULL if they have gone */
    char node[sizeof "/dev/i2c-4294967295"];
    dev_t device;
};

struct path {
    char text[PATH_MAX];
};

enum place {
    ELSEWHERE,
    AT_NODE,
    AT_STAND_IN, /* the path has become that of the stand-in */
};

bool bus_files_make(struct bus_files *files, const char *folder, unsigned bus, struct error *error);

/* Whether that is the machine's own device of the same number. */
bool is_real_bus(const struct bus_files *files, const struct stat *status);
/* The path by which dimsim reaches what the thread of `call` knows as `name`, or with "" as `fd`.
 */
struct path path_for_caller(const struct call *call, const char *name);
/* What a call means by `name`. */
enum place bus_files_find(const struct bus_files *files, const struct call *call, const char *name,
                          struct path *path);

#endif
