/* Transfer lines, in the syntax of i2ctransfer(8). */
#ifndef TEST_SCRIPT_TRANSFERS_H
#define TEST_SCRIPT_TRANSFERS_H

#include "test/script/script.h"
#include "test/script/script_words.h"

bool is_transfer(const struct words *words);
/* What it allocates is in the step, whether or not it succeeds. */
bool parse_transfer(struct words *words, struct step *step);

#endif
