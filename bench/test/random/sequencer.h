/* What a random test is made of. Each move adds a few lines to the script. */
#ifndef TEST_SEQUENCER_H
#define TEST_SEQUENCER_H

#include "test/random/rng.h"
#include "test/random/script_builder.h"
#include "sim/datasheet.h"

#define MAX_DRAFT_BYTES 20

struct author {
    struct scribe scribe;
    struct dice dice;
    bool legal;
    const struct bus_limits *limits; /* of the slowest chip */
    uint64_t patience;               /* picoseconds left for watching LEDs */
    unsigned stalls;                 /* how many more may last as long as the time-out */
    uint8_t chip;                    /* the one that this move is about */
};

/* A message with room for its bytes. */
struct draft {
    uint8_t data[MAX_DRAFT_BYTES];
    uint16_t length;
    uint8_t address;
    bool read;
};

#define WRITE_STEP(author, ...) scribe_step(&(author)->scribe, &(struct step){__VA_ARGS__})

static inline const struct dimmer *subject(const struct author *author)
{
    return &author->scribe.sim.chips[author->chip].model.chip;
}

static inline void wait_for(struct author *author, uint64_t ps)
{
    WRITE_STEP(author, .kind = STEP_WAIT, .time = ps);
}

/* A whole number of nanoseconds, which reads well and still reaches every phase of the clock. */
static inline uint64_t time_between(struct author *author, uint64_t shortest, uint64_t longest)
{
    return between(&author->dice, shortest / NS, longest / NS) * NS;
}

/* drafts.c: messages for the subject */

uint8_t draw_value(struct author *author);
struct draft draft_write(struct author *author);
struct draft draft_read(struct author *author);
/* Right as a rule, but a byte may be wrong, missing or extra. */
struct draft draft_software_reset(struct author *author);
/* A write that makes LEDs blink soon. */
struct draft draft_program(struct author *author);

/* transfers.c */

/* In a legal test, nothing is written if the transfer would break a rule for the host. */
void write_transfer(struct author *author, struct draft *drafts, size_t count);

/* legal.c */

void move_timing(struct author *author);
void move_write(struct author *author);
void move_read(struct author *author);
void move_chain(struct author *author);
void move_program(struct author *author);
void move_software_reset(struct author *author);
void move_reset(struct author *author);
void move_pull(struct author *author);
void move_watch(struct author *author);

/* hostile.c */

void move_wild_timing(struct author *author);
void move_abort(struct author *author);
void move_sweep(struct author *author);
void move_disturb(struct author *author);
void move_stall(struct author *author);
void move_noise(struct author *author);
void move_landing(struct author *author);

#endif
