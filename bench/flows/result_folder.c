#include "flows/result_folder.h"

#include "base/memory.h"
#include "report/failure_record.h"
#include "report/html_page.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static bool remove_matches(const char *folder, const char *pattern)
{
    DIR *const entries = opendir(folder);
    bool removed = true;
    for (const struct dirent *entry; removed && entries && (entry = readdir(entries));)
        removed = fnmatch(pattern, entry->d_name, 0) ||
                  !unlinkat(dirfd(entries), entry->d_name, 0) || errno == EISDIR;
    const int cause = errno;
    if (entries)
        closedir(entries);
    errno = cause;
    return removed;
}

void result_folder_tidy(const char *folder)
{
    static const char *const parts[] = {RESULTS_FILE ".[0-9]*.part", JUNIT_FILE ".[0-9]*.part",
                                        PAGE_FILE ".[0-9]*.part"};
    char *const failures = format_text("%s/" FAILURE_FOLDER, folder);
    remove_matches(failures, "*.[0-9]*.part");
    free(failures);
    for (size_t i = 0; i < COUNT(parts); i++)
        remove_matches(folder, parts[i]);
}

static bool remove_results(const char *folder)
{
    result_folder_tidy(folder);
    return remove_matches(folder, RESULTS_FILE) && remove_matches(folder, JUNIT_FILE) &&
           remove_matches(folder, PAGE_FILE);
}

void result_folder_clear(const char *folder)
{
    remove_results(folder);
}

bool result_folder_claim(const char *folder, bool create, struct error *error)
{
    static int lock = -1;
    if (create && !make_folders(folder, error))
        return false;
    if (lock >= 0)
        close(lock);
    lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0)
        return !create || FAIL(error, "%s: %s", folder, strerror(errno));
    /* Any other error means a file system with no locks. */
    if (flock(lock, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
        return FAIL(error, "%s: another run is writing there: give each its own --out", folder);
    /* So that a night's run does not end with nowhere to put its results. */
    return (remove_results(folder) && !access(folder, W_OK)) ||
           FAIL(error, "%s: %s", folder, strerror(errno));
}

bool result_file_open(struct output *output, const char *folder, const char *name,
                      struct error *error)
{
    char *const path = format_text("%s/%s", folder, name);
    const bool opened = output_open(output, path, error);
    free(path);
    return opened;
}

bool publish_page(const char *folder, const struct page *page, struct error *error)
{
    struct output output;
    if (!result_file_open(&output, folder, PAGE_FILE, error))
        return false;
    page_begin(output.file, page->title, page->style);
    page->put_body(output.file, page->subject, folder);
    page_end(output.file);
    return output_commit(&output, error);
}

bool publish_junit(const char *folder, const struct junit_suite *suite, struct error *error)
{
    struct output output;
    if (!result_file_open(&output, folder, JUNIT_FILE, error))
        return false;
    junit_write(output.file, suite);
    return output_commit(&output, error);
}
