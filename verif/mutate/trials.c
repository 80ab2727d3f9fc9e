#include "mutants.h"

#include "base/memory.h"
#include "test/player.h"
#include "test/script/script_reader.h"

#include <stdlib.h>
#include <string.h>

#define RANDOM_TESTS       32 /* of each bus */
#define SAME_FILE_DISCOUNT 16 /* a test that has killed in a file is likely to again */
#define SCENARIO_DISCOUNT  8  /* random tests are alike, and each scenario is not */

/* On a mixed bus, chips of other kinds are left to their models: this device always agrees. */
static void *absent_create(uint8_t address_pins)
{
    (void)address_pins;
    return NULL;
}

static uint64_t absent_run(void *device, const struct device_inputs *inputs,
                           const struct dimmer_view *expected, uint64_t clocks)
{
    (void)device, (void)inputs, (void)expected;
    return clocks;
}

static void absent_read(void *device, struct dimmer_view *view)
{
    (void)device, (void)view;
}

static const struct device_type absent = {
    .exact = true, .create = absent_create, .run = absent_run, .read = absent_read};

static const struct script *script_of(const struct trial *trial)
{
    return trial->test.scenario ? trial->test.scenario : &trial->random;
}

static bool add(struct trials *trials, const struct test *test, struct error *error)
{
    trials->at = reserve(trials->at, &trials->capacity, trials->count + 1, sizeof *trials->at);
    struct trial *const trial = &trials->at[trials->count];
    *trial = (struct trial){.test = *test};
    if (!test->scenario) {
        char *const text = test_generate(test);
        const bool parsed = script_parse(&trial->random, test->name, text, error);
        free(text);
        if (!parsed)
            return false;
    }
    trials->count++;
    const struct script *const script = script_of(trial);
    const struct dut model = dut_model(&trials->dut);
    const uint64_t clocks = play(script, &model, (struct play_outputs){0}).clock;
    for (size_t i = 0; i < script->chips.count; i++)
        trial->clocks += trials->dut.supplied[script->chips.at[i].kind] ? clocks : 0;
    return true;
}

bool trials_open(struct trials *trials, const char *device, struct error *error)
{
    static const struct selection regression = {
        .seed = 1, .count = RANDOM_TESTS, .filter = "", .shard = 1, .shards = 1};
    *trials = (struct trials){0};
    if (!dut_open(&trials->dut, device, error) ||
        !suite_open(&trials->suite, &regression, &trials->dut, error))
        return false;
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        if (!trials->dut.supplied[kind])
            trials->dut.types[kind] = &absent;

    struct test test;
    for (enum turn turn; (turn = suite_next(&trials->suite, &test)) != TURN_END;)
        if (turn == TURN_TEST && !add(trials, &test, error)) {
            trials_close(trials);
            return false;
        }
    return true;
}

void trials_close(struct trials *trials)
{
    for (size_t i = 0; i < trials->count; i++) {
        if (!trials->at[i].test.scenario)
            script_free(&trials->at[i].random);
        free(trials->at[i].victims);
    }
    free(trials->at);
    suite_close(&trials->suite);
}

static struct outcome play_mutant(const struct trials *trials, const struct trial *trial,
                                  unsigned number)
{
    char *const text = format_text("%u", number);
    setenv("MUTANT", text, 1);
    free(text);
    return play(script_of(trial), &trials->dut, (struct play_outputs){0});
}

/* Clocks a kill, with one more run and one more kill counted to give each test its chance. */
static uint64_t price(const struct trial *trial, const struct mutant *mutant)
{
    const uint64_t usual = (trial->spent + trial->clocks) / (trial->kills + 1);
    for (size_t i = 0; i < trial->kills; i++)
        if (!strncmp(trial->victims[i], mutant->source, strcspn(mutant->source, ":")))
            return (usual < trial->clocks ? usual : trial->clocks) / SAME_FILE_DISCOUNT;
    return trial->test.scenario || trial->test.directed.sequence ? usual / SCENARIO_DISCOUNT
                                                                 : usual;
}

static struct trial *next_trial(struct trials *trials, const struct mutant *mutant, uint64_t clocks)
{
    struct trial *best = NULL;
    for (struct trial *trial = trials->at; trial < trials->at + trials->count; trial++)
        if (trial->last_played != mutant->number && trial->clocks <= clocks &&
            (!best || price(trial, mutant) < price(best, mutant)))
            best = trial;
    return best;
}

bool trials_play(struct trials *trials, const struct mutant *mutant, uint64_t clocks,
                 const char **killer, struct error *error)
{
    *killer = NULL;
    for (struct trial *trial; (trial = next_trial(trials, mutant, clocks));) {
        const struct outcome outcome = play_mutant(trials, trial, mutant->number);
        trial->last_played = mutant->number;
        trial->spent += outcome.clock;
        clocks -= trial->clocks;
        if (outcome.ending == PASSED)
            continue;
        if (!trial->kills && play_mutant(trials, trial, 0).ending != PASSED)
            return FAIL(error, "%s: fails with no mutation", trial->test.name);
        trial->victims =
            reserve(trial->victims, &trial->capacity, trial->kills + 1, sizeof *trial->victims);
        trial->victims[trial->kills++] = mutant->source;
        *killer = trial->test.name;
        break;
    }
    return true;
}
