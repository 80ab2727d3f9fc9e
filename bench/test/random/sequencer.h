/* What a random test is made of. Each sequence adds a few lines to the script. */
#ifndef TEST_SEQUENCER_H
#define TEST_SEQUENCER_H

#include "sim/datasheet.h"
#include "test/random/rng.h"
#include "test/random/script_builder.h"

#define MAX_ITEM_BYTES 20
#define SLOTS_A_BYTE   9
#define PAST_TIME_OUT  (36 * MS)

struct sequencer {
    struct script_builder builder;
    struct rng rng;
    bool legal;
    const struct bus_limits *limits; /* of the slowest chip */
    uint64_t patience;               /* picoseconds left for watching LEDs */
    unsigned stalls;                 /* how many more may last as long as the time-out */
    uint8_t chip;                    /* the one that this sequence is about */
};

/* A message with room for its bytes. */
struct item {
    uint8_t data[MAX_ITEM_BYTES];
    uint16_t length;
    uint8_t address;
    bool read;
};

#define WRITE_STEP(sequencer, ...)                                                                 \
    script_builder_step(&(sequencer)->builder, &(struct step){__VA_ARGS__})

static inline const struct dimmer *target(const struct sequencer *sequencer)
{
    return &sequencer->builder.sim.chips[sequencer->chip].model.chip;
}

static inline void wait_for(struct sequencer *sequencer, uint64_t ps)
{
    WRITE_STEP(sequencer, .kind = STEP_WAIT, .time = ps);
}

/* A whole number of nanoseconds, which reads well and still reaches every phase of the clock. */
static inline uint64_t time_between(struct sequencer *sequencer, uint64_t shortest,
                                    uint64_t longest)
{
    return between(&sequencer->rng, shortest / NS, longest / NS) * NS;
}

/* random_messages.c: items for the target */

uint8_t draw_value(struct sequencer *sequencer);
struct item item_write(struct sequencer *sequencer);
struct item item_read(struct sequencer *sequencer);
/* Right as a rule, but a byte may be wrong, missing or extra. */
struct item item_software_reset(struct sequencer *sequencer);
/* A write that makes LEDs blink soon. */
struct item item_program(struct sequencer *sequencer);

/* random_transfers.c */

/* In a legal test, nothing is written if the transfer would break a rule for the host. */
void write_transfer(struct sequencer *sequencer, struct item *items, size_t count);

/* partial_messages.c: a slot is one pulse of SCL, counted from the first of the address */

size_t slots_of(const struct item *item);
/* What the controller puts on SDA. */
bool level_of(const struct item *item, size_t slot);
/* Clocks out the slots from `slot` up to `end`. */
void spell(struct sequencer *sequencer, const struct item *item, size_t slot, size_t end);
/* The first half of a slot, which leaves SCL high. */
void raise_scl(struct sequencer *sequencer, bool level);
/* `line` is STEP_SCL or STEP_SDA. */
void set_line(struct sequencer *sequencer, enum step_kind line, bool level);
void flip_line(struct sequencer *sequencer, enum step_kind line);
/* Until just after so many more edges. */
void wait_clocks(struct sequencer *sequencer, uint64_t clocks);
/* Waits until a line, if moved then, acts at the edge that is `edges` away. */
void aim_at(struct sequencer *sequencer, uint64_t edges);
/* The edge at which the target gives up on a bus that stays as it is, or 0. */
uint64_t edges_to_time_out(const struct sequencer *sequencer);

/* legal_sequences.c */

void seq_timing(struct sequencer *sequencer);
void seq_write(struct sequencer *sequencer);
void seq_read(struct sequencer *sequencer);
void seq_chain(struct sequencer *sequencer);
void seq_program(struct sequencer *sequencer);
void seq_software_reset(struct sequencer *sequencer);
void seq_reset(struct sequencer *sequencer);
void seq_pull(struct sequencer *sequencer);
void seq_watch(struct sequencer *sequencer);

/* hostile_sequences.c */

void seq_wild_timing(struct sequencer *sequencer);
void seq_abort(struct sequencer *sequencer);
void seq_sweep(struct sequencer *sequencer);
void seq_disturb(struct sequencer *sequencer);
void seq_stall(struct sequencer *sequencer);
void seq_noise(struct sequencer *sequencer);
void seq_landing(struct sequencer *sequencer);

#endif
