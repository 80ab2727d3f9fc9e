/* Tells the result of an audit: as text, as JUnit XML and as a page. */
#ifndef FLOWS_CONFORM_REPORT_H
#define FLOWS_CONFORM_REPORT_H

#include "flows/conform/conformance.h"

void verdict_print(FILE *out, const struct audit *audit);
/* Writes junit.xml and index.html in the audit's folder. */
bool verdict_save(const struct audit *audit, struct error *error);
enum exit_status verdict_exit_status(const struct audit *audit);

#endif
