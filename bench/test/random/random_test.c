/* Chooses a test's chips and its mix of moves. */
#include "test/random/random_test.h"

#include "base/memory.h"
#include "test/random/sequencer.h"

#include <inttypes.h>
#include <stdlib.h>

#define MOVES_A_TEST 48

static const struct move {
    void (*make)(struct author *author);
    unsigned weight;
    bool hostile;
} moves[] = {
    {move_timing, 6, false}, {move_write, 16, false},  {move_read, 16, false},
    {move_chain, 4, false},  {move_program, 4, false}, {move_software_reset, 2, false},
    {move_reset, 1, false},  {move_pull, 5, false},    {move_watch, 4, false},
    {move_abort, 16, true},  {move_disturb, 14, true}, {move_wild_timing, 2, true},
    {move_stall, 3, true},   {move_noise, 4, true},    {move_landing, 3, true},
    {move_sweep, 3, true},
};

const char *random_bus_name(unsigned bus)
{
    return bus == MIXED_BUS ? "mixed" : dimmer_info((enum dimmer_kind)bus)->name;
}

static void add_chip(struct chip_list *chips, enum dimmer_kind kind, struct dice *dice)
{
    const struct dimmer_info *const info = dimmer_info(kind);
    uint8_t address;
    bool taken;
    do {
        address = (uint8_t)(info->base_address + below(dice, 1u << info->address_pins));
        taken = false;
        for (size_t i = 0; i < chips->count; i++)
            taken |= chips->at[i].address == address;
    } while (taken);
    chips->at[chips->count++] = (struct chip_id){kind, address};
}

/* The PCA9632 chooses first, since it has the fewest addresses. */
static struct chip_list draw_chips(unsigned bus, struct dice *dice)
{
    struct chip_list chips = {0};
    if (bus == MIXED_BUS && one_in(dice, 2))
        add_chip(&chips, DIMMER_PCA9632, dice);
    for (unsigned kind = DIMMER_KINDS; kind--;)
        if (bus == MIXED_BUS || bus == kind)
            add_chip(&chips, (enum dimmer_kind)kind, dice);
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
static void draw_patience(struct author *author, size_t chips)
{
    struct dice *const dice = &author->dice;
    author->patience = 8 * MS;
    if (one_in(dice, 6 * chips))
        author->patience = one_in(dice, 6) ? 300 * MS : 50 * MS;
    author->stalls = one_in(dice, author->limits == &fast_mode_plus ? 3 : 12);
}

/* Each test leaves some moves out, so that the others get to build up state. */
static void make_moves(struct author *author)
{
    unsigned ends[COUNT(moves)], total = 0;
    for (size_t i = 0; i < COUNT(moves); i++) {
        const bool essential = moves[i].make == move_write;
        const bool left_out = one_in(&author->dice, 4) || (moves[i].hostile && author->legal);
        ends[i] = total += left_out && !essential ? 0 : moves[i].weight;
    }
    move_timing(author);
    for (unsigned made = 0; made < MOVES_A_TEST; made++) {
        const uint64_t drawn = below(&author->dice, total);
        size_t move = 0;
        while (drawn >= ends[move])
            move++;
        author->chip = (uint8_t)below(&author->dice, author->scribe.sim.count);
        moves[move].make(author);
    }
}

char *random_script(const struct random_test *test)
{
    struct author author = {.dice = {test->seed}, .legal = test->legal};
    stir(&author.dice, test->bus);
    stir(&author.dice, test->index);
    const struct chip_list chips = test->chips ? *test->chips : draw_chips(test->bus, &author.dice);
    author.limits = limits_of(&chips);
    draw_patience(&author, chips.count);

    char *const title = format_text("Random test %" PRIu64 " of seed %" PRIu64 ", %s traffic.",
                                    test->index, test->seed, test->legal ? "legal" : "hostile");
    scribe_open(&author.scribe, &chips, title);
    free(title);
    make_moves(&author);
    return scribe_close(&author.scribe);
}
