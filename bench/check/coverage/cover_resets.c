/* The points of a reset's end, on a bus that does not wait for it. */
#include "check/coverage/covered_chip.h"

#include <stdio.h>

void cover_resets(struct covered_chip *covered, const struct sim *sim)
{
    const struct covered_bus *const bus = covered->bus;
    if (!sim->rst_n || !bus->rst_n.moved_at)
        return;
    if (bus->rst_n.level) {
        if (sim->scl && bus->sda.level && !sim->controller_sda && sim->clock - bus->rst_n.clock < 4)
            snprintf(covered->restart.name, sizeof covered->restart.name, "restart.%u",
                     (unsigned)(sim->clock - bus->rst_n.clock));
        return;
    }
    cover_hit(covered, "reset.%s",
              sim->now - bus->rst_n.moved_at < clock_time(sim, 1) ? "short" : "long");
    if (!bus->in_transfer)
        return;
    const unsigned slot = (unsigned)((bus->rises - bus->started - sim->scl) % BYTE_SLOTS);
    snprintf(covered->release.name, sizeof covered->release.name, "release.scl-%s.sda-%s.%u",
             sim->scl ? "high" : "low", sim->sda ? "high" : "low", slot + 1);
    covered->release.rises = bus->rises + BYTE_SLOTS;
}

/* A false START shows only in a whole byte after it, and a lost one in the address's acknowledge.
 */
void reset_event(struct covered_chip *covered, const struct dimmer_event *event)
{
    if (*covered->release.name && covered->bus->rises >= covered->release.rises)
        cover_hit(covered, "%s", covered->release.name);
    if (*covered->restart.name && event->kind == DIMMER_ON_ACCEPTED)
        cover_hit(covered, "%s", covered->restart.name);
    *covered->release.name = '\0';
    if (event->kind != DIMMER_ON_START)
        *covered->restart.name = '\0';
}
