/* Plays a script's transfers on a real bus, and compares the answers with the model's. */
#ifndef FLOWS_REAL_BUS_PLAYER_H
#define FLOWS_REAL_BUS_PLAYER_H

#include "flows/linux/real_bus.h"
#include "test/script/script.h"

#include <stdio.h>

struct real_bus_result {
    const struct step *step; /* where it ended; NULL while presetting */
    size_t transfers;
    bool differs;
    struct error cause; /* of the difference */
};

/*
 * Says on `out` which commands a real bus cannot do. Those that only look at pins or set the bus's
 * timing will be skipped. Any other would leave the chips in another state, and gives false.
 */
bool real_bus_can_play(const struct script *script, FILE *out);

/*
 * Plays until the first difference. The model begins at power-on; `preset` first writes that state
 * to the chips. Unchecked reads go to `results`. False if the bus could not be used.
 */
bool real_bus_play(const struct real_bus *bus, const struct script *script, bool preset,
                   FILE *results, struct real_bus_result *result, struct error *error);

#endif
