/* Plays every check on a design, and finds how each requirement stands. */
#ifndef FLOWS_CONFORMANCE_H
#define FLOWS_CONFORMANCE_H

#include "flows/conform/checks/check_list.h"
#include "flows/conform/vital_signs.h"
#include "report/failure_record.h"

#include <stdio.h>

enum grade {
    GRADE_PASS,
    GRADE_FAIL,
    GRADE_NOTE,   /* a choice made otherwise */
    GRADE_ERROR,  /* the design hung or crashed */
    GRADE_SKIP,   /* the run ended first */
    GRADE_NO_PIN, /* the design lacks a pin that the check needs */
    GRADES
};

struct row {
    const struct requirement *requirement;
    enum grade grade;
    unsigned parts, passed;
    uint64_t ms; /* of processor time */
    /* Of the first part that did not pass; NULL if there is none. */
    struct failure *failure;
    unsigned failed_part;
    struct evidence evidence;
};

struct conformance {
    struct conform_config config;
    const char *top, *folder;
    const char *built_by;
    uint64_t workers;
    struct row *rows;
    size_t count;
    const char *only;
    struct text_list unselected; /* the ids of the chip's other requirements */
    struct vital_signs signs;    /* set them before the run */
    struct text_list head;       /* what was checked, and how: a name, then its text, and so on */
    struct text_list left_out;   /* sentences */
    bool unmet;                  /* --only names something that cannot be checked */
};

/* `only` is shell patterns for ids, between commas. Each must match. Free it either way. */
bool conformance_select(struct conformance *conformance, const struct plan *plan, const char *only,
                        struct error *error);
/* An error ends it early, and so does a signal, which is then in `*interrupt`. */
bool conformance_run(struct conformance *conformance, int *interrupt, struct error *error);
/* Of the whole run. A note is no difference. */
struct evidence conformance_evidence(const struct conformance *conformance);
void conformance_free(struct conformance *conformance);

/* conform_report.c */
void conform_report_head(FILE *out, const struct conformance *conformance);
void conform_report_print(FILE *out, const struct conformance *conformance);
/* Writes junit.xml and index.html in the run's folder. */
bool conform_report_save(const struct conformance *conformance, struct error *error);
enum exit_status conform_exit_status(const struct conformance *conformance);

#endif
