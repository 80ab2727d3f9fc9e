/* An explanation as one HTML file. */
#ifndef REPORT_EXPLAIN_PAGE_H
#define REPORT_EXPLAIN_PAGE_H

#include "base/text_list.h"
#include "report/explain/explainer.h"

/* The explainer was opened for a page, and has finished. */
bool explain_page_write(const char *path, const char *title, const struct explainer *explainer,
                        const struct text_list *warnings, struct error *error);

#endif
