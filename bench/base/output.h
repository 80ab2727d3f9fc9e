/* Result files appear whole or not at all: they are written aside, then renamed into place. */
#ifndef BASE_OUTPUT_H
#define BASE_OUTPUT_H

#include "base/error.h"

#include <stdio.h>

struct output {
    FILE *file;
    char *path;
    char *aside; /* what `file` is, for libraries that want a name; NULL for a pipe or device */
};

/* Makes missing folders on the way. */
bool output_open(struct output *output, const char *path, struct error *error);
/* Each of these two ends the output. */
bool output_commit(struct output *output, struct error *error);
void output_discard(struct output *output);
/* Whether a file was lost for lack of room, even one whose loss drew only a warning. */
bool output_ran_out_of_room(void);
/* For the handler of a signal that ends the program. */
void output_remove_unfinished(void);

/* Each of these two writes a whole file. */
bool output_text(const char *path, const char *text, struct error *error);
bool output_copy(const char *from, const char *to, struct error *error);

/* A nameless file, for text that is held back until it is whole. Close it with fclose(). */
FILE *spool_open(struct error *error);
/* Copies all that was written to it. */
bool spool_copy(FILE *spool, FILE *to, struct error *error);

/* As mkdir -p. */
bool make_folders(const char *path, struct error *error);
/* As rm -rf. */
void remove_folder(const char *path);

#endif
