/* Cuts a failing random test down to the few commands that matter. */
#ifndef TEST_SHRINKER_H
#define TEST_SHRINKER_H

#include "test/player.h"

/*
 * Gives the text of a script that passes on the model and has the same verdict on `dut`, or NULL if
 * the failure does not repeat. It depends on its arguments alone. `title` becomes a comment.
 */
char *shrink(const struct script *script, const struct dut *dut, const struct outcome *outcome,
             const char *title);

#endif
