/*
 * No PASS without evidence. Every command counts what it compared, and verdict_of() alone decides.
 */
#ifndef BASE_EVIDENCE_H
#define BASE_EVIDENCE_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum compared {
    COMPARED_CLOCKS, /* in lockstep, summed over the chips */
    COMPARED_ACKS,
    COMPARED_BYTES,  /* read */
    COMPARED_PINS,   /* levels and periods of LEDs, and levels of SDA */
    COMPARED_VALUES, /* of waves, known on both sides */
    COMPARED_KINDS
};

struct evidence {
    /* Only what was asked about counts: not a stand-in, an unknown value, or the model against
     * itself. */
    uint64_t compared[COMPARED_KINDS];
    uint64_t differences;
    bool incomplete; /* something that was asked for was not checked */
};

enum verdict { VERDICT_PASS, VERDICT_FAIL, VERDICT_INCOMPLETE, VERDICT_NOTHING_COMPARED };

enum verdict verdict_of(const struct evidence *evidence);
/* The exit status. */
int verdict_status(enum verdict verdict);

void evidence_add(struct evidence *sum, const struct evidence *more);
/* "1,234 clocks, 3 ACKs compared", or "nothing compared" */
void evidence_print(FILE *out, const struct evidence *evidence);

#endif
