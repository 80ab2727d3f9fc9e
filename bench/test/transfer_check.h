/* A transfer line's side of the talk, on a simulated bus or a real one. */
#ifndef TEST_TRANSFER_CHECK_H
#define TEST_TRANSFER_CHECK_H

#include "test/script/script.h"

#include <stdio.h>

/* A copy to play, whose reads have room of their own. Free its `messages`. */
struct transfer answer_prepare(const struct transfer *transfer);
/* Whether the answer is what the step expects. `refusal` is NULL if there was none. */
bool answer_check(const struct step *step, const struct transfer *answer,
                  const struct refusal *refusal, struct error *cause);
/* One line for each read, as i2ctransfer prints them. */
void answer_print(FILE *out, const struct transfer *answer);

#endif
