/* Writes a script while it plays it on the model, so that each line expects the model's answer. */
#ifndef TEST_SCRIPT_BUILDER_H
#define TEST_SCRIPT_BUILDER_H

#include "sim/controller.h"
#include "test/script/script.h"

#include <stdio.h>

/* It points into itself, so it must not be moved while open. */
struct script_builder {
    struct chip_list chips;
    struct sim sim;
    struct controller controller;
    FILE *out;
    char *text;
    size_t size;
};

/* `title` becomes a comment. */
void script_builder_open(struct script_builder *builder, const struct chip_list *chips,
                         const char *title);
/* The caller frees the text. */
char *script_builder_close(struct script_builder *builder);

/*
 * What the step itself expects is ignored, but bytes read are checked only if it is `checked`.
 * `measure` is written as a wait, and `expect` and `judge` not at all.
 */
void script_builder_step(struct script_builder *builder, const struct step *step);

#endif
