/* Plays a script on the model, and mirrors what one of its chips is given onto the board. */
#ifndef FLOWS_BOARD_PLAYER_H
#define FLOWS_BOARD_PLAYER_H

#include "flows/board/board_link.h"
#include "test/player.h"

/* Besides wherever the link needs one, signatures are compared at `from` and every `stride` on. */
struct checkpoints {
    uint64_t from, stride;
    uint64_t until; /* the last clock to play, or DIMMER_NEVER */
};

struct board_result {
    bool differs;
    uint64_t good; /* the last clock at which the signatures were equal */
    /* Where the playing ended: at the first signature that differed, if one did. */
    uint64_t clock;
    const struct step *step;
    uint32_t pins;           /* the board's */
    struct dimmer_view view; /* the model's, if `clock` was a checkpoint */
};

/* False if the link failed. */
bool board_play(struct link *link, const struct script *script, size_t chip,
                struct checkpoints checks, struct board_result *seen, struct error *error);

#endif
