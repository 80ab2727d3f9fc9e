/* Splits a line of a CSV file, in place. */
#ifndef WAVE_CSV_FIELDS_H
#define WAVE_CSV_FIELDS_H

#include <stddef.h>

struct fields {
    char **items; /* the caller frees it */
    size_t count, capacity;
};

/* The first comma, tab or semicolon outside quotes; a space if there is none. */
char find_separator(const char *line);
/*
 * Takes off quotes and spaces, and drops empty fields at the end. As a separator, a space is any
 * run of blanks that no bracket follows: "Time [s]" is one field.
 */
void split_fields(struct fields *fields, char *line, char separator);
char *trim(char *text);

#endif
