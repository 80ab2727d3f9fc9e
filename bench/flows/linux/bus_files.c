#include "flows/linux/bus_files.h"

#include "flows/linux/i2cdev.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define CLASS     "/sys/class/i2c-dev"
#define MAX_LINKS 40 /* as Linux */

/* One that is too long is "", which names nothing. */
PRINTF_LIKE(1, 2) static struct path path_of(const char *format, ...)
{
    struct path path;
    va_list values;
    va_start(values, format);
    if (vsnprintf(path.text, sizeof path.text, format, values) >= (int)sizeof path.text)
        *path.text = '\0';
    va_end(values);
    return path;
}

static bool write_attribute(struct path path, const char *text)
{
    FILE *const file = fopen(path.text, "we");
    return file && (fputs(text, file), !fclose(file));
}

bool bus_files_make(struct bus_files *files, const char *folder, unsigned bus, struct error *error)
{
    *files = (struct bus_files){.folder = folder, .device = makedev(I2CDEV_MAJOR, bus)};
    snprintf(files->node, sizeof files->node, BUS_NODE "%u", bus);
    const struct path adapter = path_of("%s/class/i2c-%u", folder, bus);
    return (!mkdir(path_of("%s/class", folder).text, 0755) && !mkdir(adapter.text, 0755) &&
            write_attribute(path_of("%s/name", adapter.text), "dimsim\n") &&
            write_attribute(path_of("%s/dev", adapter.text),
                            path_of("%d:%u\n", I2CDEV_MAJOR, bus).text)) ||
           FAIL(error, "%s: %s", folder, strerror(errno));
}

bool is_real_bus(const struct bus_files *files, const struct stat *status)
{
    return S_ISCHR(status->st_mode) && status->st_rdev == files->device;
}

static struct path path_from_root(const struct call *call, const char *name)
{
    return path_of("/proc/%d/root%s", call->thread, name);
}

struct path path_for_caller(const struct call *call, const char *name)
{
    if (*name == '/')
        return path_from_root(call, name);
    if (call->fd == AT_FDCWD)
        return path_of("/proc/%d/cwd/%s", call->thread, name);
    return path_of("/proc/%d/fd/%d%s%s", call->thread, call->fd, *name ? "/" : "", name);
}

static bool is_dev(const struct stat *status)
{
    struct stat dev;
    return S_ISDIR(status->st_mode) && !stat("/dev", &dev) && dev.st_dev == status->st_dev &&
           dev.st_ino == status->st_ino;
}

static bool link_to(const struct bus_files *files, const char *target)
{
    return !symlink(target, path_of("%s%s", files->folder, target).text) || errno == EEXIST;
}

/* A folder with a link to each entry of /dev, and one to the node. */
static bool list_dev(const struct bus_files *files, struct path *list)
{
    *list = path_of("%s/dev", files->folder);
    DIR *const dev = opendir("/dev");
    if (!dev)
        return false;
    mkdir(list->text, 0755);
    bool linked = link_to(files, files->node);
    for (const struct dirent *entry; linked && (entry = readdir(dev));)
        linked = link_to(files, path_of("/dev/%s", entry->d_name).text);
    closedir(dev);
    return linked;
}

enum place bus_files_find(const struct bus_files *files, const struct call *call, const char *name,
                          struct path *path)
{
    const size_t length = strlen(CLASS);
    if (files->folder && !strncmp(name, CLASS, length) && (!name[length] || name[length] == '/') &&
        !strstr(name, "..")) {
        *path = path_of("%s/class%s", files->folder, name + length);
        return AT_STAND_IN;
    }
    const bool opens = call->kind == CALL_OPEN;
    const bool follows = !(call->flags & (opens ? O_NOFOLLOW : AT_SYMLINK_NOFOLLOW));
    *path = path_for_caller(call, name);
    /* Links are followed by hand, since the node that one leads to need not exist. */
    for (int links = 0; *path->text && links < MAX_LINKS; links++) {
        const char *const last = strrchr(path->text, '/');
        const struct path folder = path_of("%.*s/", (int)(last - path->text), path->text);
        struct stat status;
        if (!strcmp(last, strrchr(files->node, '/')) &&
            (!strcmp(name, files->node) || (!stat(folder.text, &status) && is_dev(&status))))
            return AT_NODE;
        if (lstat(path->text, &status))
            break;
        if (is_real_bus(files, &status))
            return AT_NODE;
        if (files->folder && opens && !(call->flags & (O_PATH | O_ACCMODE)) && is_dev(&status) &&
            access(files->node, F_OK))
            return list_dev(files, path) ? AT_STAND_IN : ELSEWHERE;
        char target[PATH_MAX] = "";
        if (!follows || !S_ISLNK(status.st_mode) ||
            readlink(path->text, target, sizeof target - 1) < 0)
            break;
        *path =
            *target == '/' ? path_from_root(call, target) : path_of("%s%s", folder.text, target);
    }
    return ELSEWHERE;
}
