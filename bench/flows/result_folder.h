/* The folder in which a run leaves its page, its JUnit file and its failures. */
#ifndef FLOWS_RESULT_FOLDER_H
#define FLOWS_RESULT_FOLDER_H

#include "base/output.h"
#include "report/junit.h"

#define PAGE_FILE  "index.html"
#define JUNIT_FILE "junit.xml"

/* Opens one of the folder's files. */
bool result_file_open(struct output *output, const char *folder, const char *name,
                      struct error *error);

struct page {
    const char *title, *style;
    void (*put_body)(FILE *out, const void *subject, const char *folder);
    const void *subject;
};

bool publish_page(const char *folder, const struct page *page, struct error *error);
bool publish_junit(const char *folder, const struct junit_suite *suite, struct error *error);

#endif
