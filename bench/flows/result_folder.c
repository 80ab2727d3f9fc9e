#include "flows/result_folder.h"

#include "base/memory.h"
#include "report/html_page.h"

#include <stdlib.h>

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
