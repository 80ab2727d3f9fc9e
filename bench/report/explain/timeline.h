/* Prints what happened, an entry at a time, and folds what repeats. Memory does not grow. */
#ifndef REPORT_TIMELINE_H
#define REPORT_TIMELINE_H

#include "report/explain/led_look.h"
#include "sim/chip.h"
#include "wave/wave_time.h"

#include <stdio.h>

#define LONGEST_CYCLE 64 /* of entries, that is seen to repeat */

/* Entries are alike if they use the same registers, and equal if with the same values too. */
enum likeness { ALIKE, EQUAL, LIKENESSES };

struct looks {
    struct look of[MAX_CHIPS][DIMMER_MAX_LEDS];
};

struct entry {
    uint64_t time, number;
    uint64_t keys[LIKENESSES];
    char head[512];     /* the bytes */
    char body[4096];    /* their meaning, in whole lines */
    struct looks looks; /* afterwards */
};

/* Set the first six, and zero the rest. */
struct timeline {
    FILE *text, *rows; /* `rows` is for HTML, and may be NULL */
    struct chip_list chips;
    wave_time origin; /* the file's own time, at time 0 */
    bool untimed;     /* so entries are numbered */
    bool unfolded;

    struct looks shown;
    uint64_t count;
    uint64_t keys[LIKENESSES][LONGEST_CYCLE];
    uint64_t runs[LIKENESSES][LONGEST_CYCLE]; /* how many in a row have repeated, for each cycle */
    struct entry last_hidden;
    uint64_t hidden;
    bool values_vary;
};

void timeline_add(struct timeline *timeline, const struct entry *entry);
void timeline_finish(struct timeline *timeline);
/* As the file has it, to the microsecond. */
struct wave_figure timeline_time(const struct timeline *timeline, uint64_t time);

#endif
