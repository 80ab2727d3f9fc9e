/* Plays every check on a design, and finds how each requirement stands. */
#ifndef FLOWS_CONFORMANCE_H
#define FLOWS_CONFORMANCE_H

#include "flows/conform/checks/check_list.h"
#include "report/failure_record.h"

/* A note is a choice made otherwise. An error is a design that hung or crashed. */
enum grade { GRADE_PASS, GRADE_FAIL, GRADE_NOTE, GRADE_ERROR, GRADE_SKIP, GRADES };

struct row {
    const struct requirement *requirement;
    enum grade grade;
    unsigned parts, passed;
    uint64_t ms; /* of processor time */
    /* Of the first part that did not pass; NULL if there is none. */
    struct failure *failure;
    unsigned failed_part;
};

struct conformance {
    struct conform_config config;
    const char *top, *folder;
    size_t workers;
    struct row *rows;
    size_t count, left_out; /* of the chip's requirements */
};

/* `only` is shell patterns for ids, between commas. Each must match. Free it either way. */
bool conformance_select(struct conformance *conformance, const struct plan *plan, const char *only,
                        struct error *error);
/* An error ends it early, and so does a signal, which is then in `*interrupt`. */
bool conformance_run(struct conformance *conformance, const struct dut *dut, int *interrupt,
                     struct error *error);
void conformance_free(struct conformance *conformance);

#endif
