/* The folder in which a run leaves its page, its JUnit file and its failures. */
#ifndef FLOWS_RESULT_FOLDER_H
#define FLOWS_RESULT_FOLDER_H

#include "base/output.h"
#include "report/junit.h"

#define PAGE_FILE    "index.html"
#define JUNIT_FILE   "junit.xml"
#define RESULTS_FILE "results.tsv"

/*
 * Makes the folder this run's own until the program ends, and removes an earlier run's results, so
 * that nothing can take them for this one's. It refuses a folder that another run has. A command
 * does it before anything else can fail; with `create` false, it leaves a missing folder missing.
 */
bool result_folder_claim(const char *folder, bool create, struct error *error);
/* Removes the results, if not all of them could be written, and whatever is half-written. */
void result_folder_clear(const char *folder);
/* Removes only what is half-written, as by a worker that was ended. */
void result_folder_tidy(const char *folder);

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
