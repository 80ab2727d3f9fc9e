/* Moves models and devices on together, and notes the first difference between them. */
#ifndef SIM_SCOREBOARD_H
#define SIM_SCOREBOARD_H

#include "sim/sim_state.h"

/* Takes from 1 to `limit` edges. Only the last of them can change an output, and false means that
 * none did. */
bool scoreboard_run(struct sim *sim, uint64_t limit);
/* Reads and compares every device now. */
void scoreboard_look(struct sim *sim);

#endif
