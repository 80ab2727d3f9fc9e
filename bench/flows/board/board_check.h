/* Holds the core on the board to the model, and narrows a difference to its first clock. */
#ifndef FLOWS_BOARD_CHECK_H
#define FLOWS_BOARD_CHECK_H

#include "flows/board/board_link.h"
#include "test/player.h"

/*
 * The board stands in for that chip of the script, and the model for the others. A difference that
 * does not come again cannot be narrowed, and is CHECK_FAILED. False if the link failed.
 */
bool board_check(struct link *link, const struct script *script, size_t chip,
                 struct outcome *outcome, struct error *error);

#endif
