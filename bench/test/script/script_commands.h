/* The syntax of each command. */
#ifndef TEST_SCRIPT_COMMANDS_H
#define TEST_SCRIPT_COMMANDS_H

#include "test/script/script.h"
#include "test/script/script_words.h"

/* What earlier lines have set up. */
struct script_context {
    const struct chip_list *chips;
    struct bus_timing timing;
};

/* What it allocates is in the step, whether or not it succeeds. */
bool parse_step(struct words *words, const struct script_context *context, struct step *step);

#endif
