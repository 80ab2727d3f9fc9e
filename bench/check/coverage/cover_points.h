/* Functional cover points: their names, and how often each was hit. */
#ifndef CHECK_COVER_POINTS_H
#define CHECK_COVER_POINTS_H

#include "dimmer.h"

#include <stddef.h>

#define MAX_POINTS     1536 /* of one kind of chip */
#define MAX_POINT_NAME 48

struct hits {
    uint64_t of[DIMMER_KINDS][MAX_POINTS];
};

/* A kind's points are numbered from 0, in the order of their names. */
size_t point_count(enum dimmer_kind kind);
const char *point_name(enum dimmer_kind kind, size_t point);
#define NO_POINT SIZE_MAX
size_t point_find(enum dimmer_kind kind, const char *name);
/* NULL if that kind has no such point. */
uint64_t *hits_find(struct hits *hits, enum dimmer_kind kind, const char *name);
void hits_add(struct hits *sum, const struct hits *more);

/* cover_families.c: what the points whose first word is that of `name` count; "" if unknown */
const char *family_meaning(const char *name);

struct point_tally {
    size_t hit, all;
    const char *first_missed; /* or NULL */
};

/* Of the points that match the shell pattern. */
struct point_tally hits_tally(const struct hits *hits, enum dimmer_kind kind, const char *pattern);
/* Of every point of every kind. */
struct point_tally hits_total(const struct hits *hits);

#endif
