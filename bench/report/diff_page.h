#ifndef REPORT_DIFF_PAGE_H
#define REPORT_DIFF_PAGE_H

#include "wave/diff/diff_summary.h"

/* A page with the two sides overlaid: the whole time, then close-ups. It reads the files again. */
bool write_html(const char *path, const struct result *result, struct error *error);

#endif
