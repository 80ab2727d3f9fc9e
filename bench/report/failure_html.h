/* A failed script in a page: its report, its text, and its waves drawn around the failure. */
#ifndef REPORT_FAILURE_HTML_H
#define REPORT_FAILURE_HTML_H

#include "report/failure_record.h"

/* For a page in `folder`. A file that cannot be read is noted in its place. */
void put_failure(FILE *out, const struct failure *failure, const char *folder);

#endif
