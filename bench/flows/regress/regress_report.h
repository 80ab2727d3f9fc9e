/* Fills the output folder, and prints the summary. */
#ifndef FLOWS_REGRESS_REPORT_H
#define FLOWS_REGRESS_REPORT_H

#include "flows/regress/plan_status.h"

/* Writes results.tsv, junit.xml and index.html, and returns the exit status. */
int publish(const struct results *results, const struct plan *plan, const char *folder);

#endif
