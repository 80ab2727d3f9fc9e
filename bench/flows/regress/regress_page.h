/* index.html: one file that works offline. */
#ifndef FLOWS_REGRESS_PAGE_H
#define FLOWS_REGRESS_PAGE_H

#include "flows/regress/plan_status.h"
#include "flows/result_folder.h"

bool write_page(const struct plan_status *plan_status, const char *folder, struct error *error);

#endif
