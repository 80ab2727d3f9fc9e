/* Chooses a test's chips and its mix of sequences. */
#include "test/random/random_test.h"

#include "base/memory.h"
#include "test/random/sequencer.h"

#include <inttypes.h>
#include <stdlib.h>

#define SEQUENCES_A_TEST 48

static const struct sequence {
    void (*make)(struct sequencer *sequencer);
    unsigned weight;
    bool hostile;
} sequences[] = {
    {seq_timing, 6, false}, {seq_write, 16, false},  {seq_read, 16, false},
    {seq_chain, 4, false},  {seq_program, 4, false}, {seq_software_reset, 2, false},
    {seq_reset, 1, false},  {seq_pull, 5, false},    {seq_watch, 4, false},
    {seq_abort, 16, true},  {seq_disturb, 14, true}, {seq_wild_timing, 2, true},
    {seq_stall, 3, true},   {seq_noise, 4, true},    {seq_landing, 3, true},
    {seq_sweep, 3, true},
};

const char *random_bus_name(unsigned bus)
{
    return bus == MIXED_BUS ? "mixed" : dimmer_info((enum dimmer_kind)bus)->name;
}

static void add_chip(struct chip_list *chips, enum dimmer_kind kind, struct rng *rng)
{
    const struct dimmer_info *const info = dimmer_info(kind);
    uint8_t address;
    bool taken;
    do {
        address = (uint8_t)(info->base_address + below(rng, 1u << info->address_pins));
        taken = false;
        for (size_t i = 0; i < chips->count; i++)
            taken |= chips->at[i].address == address;
    } while (taken);
    chips->at[chips->count++] = (struct chip_id){kind, address};
}

/* The PCA9632 chooses first, since it has the fewest addresses. */
static struct chip_list draw_chips(unsigned bus, struct rng *rng)
{
    struct chip_list chips = {0};
    if (bus == MIXED_BUS && one_in(rng, 2))
        add_chip(&chips, DIMMER_PCA9632, rng);
    for (unsigned kind = DIMMER_KINDS; kind--;)
        if (bus == MIXED_BUS || bus == kind)
            add_chip(&chips, (enum dimmer_kind)kind, rng);
    return chips;
}

static const struct bus_limits *limits_of(const struct chip_list *chips)
{
    for (size_t i = 0; i < chips->count; i++)
        if (dimmer_info(chips->at[i].kind)->max_bus_hz < SECOND / fast_mode_plus.period)
            return &fast_mode;
    return &fast_mode_plus;
}

/* Idle clocks find few bugs, so only the odd test of a lone chip waits for slow waves. */
static void draw_patience(struct sequencer *sequencer, size_t chips)
{
    struct rng *const rng = &sequencer->rng;
    sequencer->patience = 8 * MS;
    if (one_in(rng, 6 * chips))
        sequencer->patience = one_in(rng, 6) ? 300 * MS : 50 * MS;
    sequencer->stalls = one_in(rng, sequencer->limits == &fast_mode_plus ? 3 : 12);
}

/* Each test leaves some sequences out, so that the others get to build up state. */
static void run_sequences(struct sequencer *sequencer)
{
    unsigned ends[COUNT(sequences)], total = 0;
    for (size_t i = 0; i < COUNT(sequences); i++) {
        const bool essential = sequences[i].make == seq_write;
        const bool left_out =
            one_in(&sequencer->rng, 4) || (sequences[i].hostile && sequencer->legal);
        ends[i] = total += left_out && !essential ? 0 : sequences[i].weight;
    }
    seq_timing(sequencer);
    for (unsigned made = 0; made < SEQUENCES_A_TEST; made++) {
        const uint64_t drawn = below(&sequencer->rng, total);
        size_t sequence = 0;
        while (drawn >= ends[sequence])
            sequence++;
        sequencer->chip = (uint8_t)below(&sequencer->rng, sequencer->builder.sim.count);
        sequences[sequence].make(sequencer);
    }
}

char *random_script(const struct random_test *test)
{
    struct sequencer sequencer = {.rng = {test->seed}, .legal = test->legal};
    rng_mix(&sequencer.rng, test->bus);
    rng_mix(&sequencer.rng, test->index);
    const struct chip_list chips =
        test->chips ? *test->chips : draw_chips(test->bus, &sequencer.rng);
    sequencer.limits = limits_of(&chips);
    draw_patience(&sequencer, chips.count);

    char *const title = format_text("Random test %" PRIu64 " of seed %" PRIu64 ", %s traffic.",
                                    test->index, test->seed, test->legal ? "legal" : "hostile");
    script_builder_open(&sequencer.builder, &chips, title);
    free(title);
    run_sequences(&sequencer);
    return script_builder_close(&sequencer.builder);
}
