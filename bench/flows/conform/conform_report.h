/* Tells the result of a conformance run: as text, as JUnit XML and as a page. */
#ifndef FLOWS_CONFORM_REPORT_H
#define FLOWS_CONFORM_REPORT_H

#include "flows/conform/conformance.h"

void conform_report_print(FILE *out, const struct conformance *conformance);
/* Writes junit.xml and index.html in the run's folder. */
bool conform_report_save(const struct conformance *conformance, struct error *error);
enum exit_status conform_exit_status(const struct conformance *conformance);

#endif
