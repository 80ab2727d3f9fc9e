/* The host's mistakes in one run: the model's warnings, and the bus's refusals. Zero it to begin.
 */
#ifndef CHECK_WARNING_LOG_H
#define CHECK_WARNING_LOG_H

#include "sim/sim_state.h"
#include "sim/transfer.h"

#define ADDRESSES (MAX_ADDRESS + 1)

/* Kinds that go on from enum dimmer_warning. One chip cannot know that no other answered. */
enum { WARNING_ADDRESS_REFUSED = DIMMER_WARNINGS, WARNING_BYTE_REFUSED };

struct moment {
    uint64_t time;
    uint64_t place; /* a line, or the number of a transfer */
};

/* A kind is logged once for each address. */
struct host_warning {
    unsigned kind;
    uint8_t address;
    bool told;
    uint64_t count;
    struct moment first;
    char text[256];
};

struct warning_log {
    struct host_warning at[MAX_CHIPS * DIMMER_WARNINGS + 2 * ADDRESSES];
    size_t count;
    bool overwriting[ADDRESSES]; /* the message goes on, so its bytes cannot be counted yet */
    bool foreign[ADDRESSES];     /* the caller sets those that some other device has answered */
};

struct bus_models {
    const struct dimmer *at[MAX_CHIPS];
    size_t count;
};

struct bus_models models_of(const struct sim *sim);

/* Takes the model's warnings. */
void warnings_take(struct warning_log *log, struct dimmer *chip, struct moment now, bool run_ends);
void warnings_refused_address(struct warning_log *log, struct bus_models models, uint8_t address,
                              struct moment now);
void warnings_refused_byte(struct warning_log *log, uint8_t address, uint8_t byte,
                           struct moment now);
/* Whichever of the two it was. */
void warnings_refused_transfer(struct warning_log *log, const struct sim *sim,
                               const struct transfer *transfer, struct refusal refusal,
                               struct moment now);

/*
 * Gives each warning once, and then NULL. Refused addresses wait for the end of the run: those of
 * a scan of the bus, or of another device that was busy, are no mistake.
 */
const struct host_warning *warnings_next(struct warning_log *log, bool run_ended);

#endif
