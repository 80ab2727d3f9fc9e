#include "base/output.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define OPEN_FOLDERS 16

/* The files that are being written aside. A forked process inherits the list, but not the files. */
static volatile struct {
    const char *aside;
    pid_t owner;
} unfinished[8];

static void relist(const char *before, const char *after)
{
    for (size_t i = 0; i < COUNT(unfinished); i++) {
        if (unfinished[i].aside == before) {
            unfinished[i].owner = getpid();
            unfinished[i].aside = after;
            return;
        }
    }
}

void output_remove_unfinished(void)
{
    for (size_t i = 0; i < COUNT(unfinished); i++)
        if (unfinished[i].aside && unfinished[i].owner == getpid())
            unlink(unfinished[i].aside);
}

static bool out_of_room;

bool output_ran_out_of_room(void)
{
    return out_of_room;
}

static bool fail_at(const char *path, struct error *error)
{
    out_of_room |= errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    return FAIL(error, "%s: %s", path, strerror(errno));
}

bool make_folders(const char *path, struct error *error)
{
    char *const partial = format_text("%s/", path);
    bool made = true;
    for (char *end = partial; made && (end = strchr(end + 1, '/'));) {
        *end = '\0';
        if (mkdir(partial, 0777) && errno != EEXIST)
            made = fail_at(partial, error);
        *end = '/';
    }
    free(partial);
    return made;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

void remove_folder(const char *path)
{
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

/*
 * The file for a rename to replace, through any links. NULL for a pipe or a device, and for a name
 * such as /dev/stdout, whose file someone else has open.
 */
static char *file_to_replace(const char *path)
{
    struct stat status;
    if (lstat(path, &status) || S_ISREG(status.st_mode))
        return format_text("%s", path);
    const bool is_descriptor =
        !strncmp(path, "/dev/", strlen("/dev/")) || !strncmp(path, "/proc/", strlen("/proc/"));
    return is_descriptor || stat(path, &status) || !S_ISREG(status.st_mode) ? NULL
                                                                            : realpath(path, NULL);
}

bool output_open(struct output *output, const char *path, struct error *error)
{
    if (!*path)
        return FAIL(error, "the name of an output file is empty");
    char *const copy = format_text("%s", path);
    const bool have_folder = make_folders(dirname(copy), error);
    free(copy);
    if (!have_folder)
        return false;

    char *const target = file_to_replace(path);
    output->path = target ? target : format_text("%s", path);
    output->aside = target ? format_text("%s.%ld.part", target, (long)getpid()) : NULL;
    relist(NULL, output->aside);
    output->file = fopen(target ? output->aside : path, "we");
    if (output->file)
        return true;
    fail_at(path, error);
    output_discard(output);
    return false;
}

bool output_commit(struct output *output, struct error *error)
{
    bool whole = !ferror(output->file);
    whole &= !fclose(output->file);
    output->file = NULL;
    if (!whole || (output->aside && rename(output->aside, output->path)))
        whole = fail_at(output->path, error);
    output_discard(output);
    return whole;
}

void output_discard(struct output *output)
{
    if (output->file)
        fclose(output->file);
    if (output->aside) {
        unlink(output->aside);
        relist(output->aside, NULL);
    }
    free(output->aside);
    free(output->path);
    *output = (struct output){0};
}

bool output_text(const char *path, const char *text, struct error *error)
{
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    fputs(text, output.file);
    return output_commit(&output, error);
}

static bool copy_rest(FILE *from, FILE *to)
{
    char block[BUFSIZ];
    for (size_t size; (size = fread(block, 1, sizeof block, from));)
        fwrite(block, 1, size, to);
    return !ferror(from);
}

bool output_copy(const char *from, const char *to, struct error *error)
{
    FILE *const source = fopen(from, "re");
    if (!source)
        return FAIL(error, "%s: %s", from, strerror(errno));
    struct output output;
    bool copied = output_open(&output, to, error);
    if (copied && !copy_rest(source, output.file)) {
        copied = FAIL(error, "%s: %s", from, strerror(errno));
        output_discard(&output);
    }
    fclose(source);
    return copied && output_commit(&output, error);
}

FILE *spool_open(struct error *error)
{
    FILE *const spool = tmpfile();
    if (spool)
        fcntl(fileno(spool), F_SETFD, FD_CLOEXEC);
    else
        error_set(error, "cannot make a temporary file: %s", strerror(errno));
    return spool;
}

bool spool_copy(FILE *spool, FILE *to, struct error *error)
{
    return (!ferror(spool) && !fseek(spool, 0, SEEK_SET) && copy_rest(spool, to)) ||
           FAIL(error, "cannot keep the result in a temporary file: is the disk full?");
}
