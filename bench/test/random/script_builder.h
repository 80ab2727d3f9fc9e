/* Writes a script while it plays it on the model, so that each line expects the model's answer. */
#ifndef TEST_SCRIPT_BUILDER_H
#define TEST_SCRIPT_BUILDER_H

#include "sim/controller.h"
#include "test/script/script.h"

/* It points into itself, so it must not be moved while open. */
struct scribe {
    struct sim sim;
    struct controller controller;
    FILE *out;
    char *text;
    size_t size;
};

/* `title` becomes a comment. */
void scribe_open(struct scribe *scribe, const struct chip_list *chips, const char *title);
/* The caller frees the text. */
char *scribe_close(struct scribe *scribe);

/*
 * What the step itself expects is ignored, but bytes read are checked only if it is `checked`.
 * `measure` is written as a wait, and `expect` and `judge` not at all.
 */
void scribe_step(struct scribe *scribe, const struct step *step);

#endif
