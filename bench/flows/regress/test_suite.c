#include "flows/regress/test_suite.h"

#include "base/memory.h"
#include "base/paths.h"
#include "test/script/script_reader.h"

#include <dirent.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define LEGAL_ONE_IN 4
#define TYPICAL_STEP (50 * US)
/* With the quickest first, longer scenarios wait until after this many rounds of random tests. */
#define QUICK_SCENARIO (20 * MS)
#define EARLY_ROUNDS   UINT64_C(32)

struct scenario {
    struct script script;
    char *name;
    uint64_t cost; /* roughly its simulated time, over all its chips */
};

static bool add_script(struct suite *suite, const char *path, struct error *error)
{
    struct scenario added = {0};
    if (!script_load(&added.script, path, error))
        return false;
    char *const stem = path_stem(path);
    added.name = format_text(SCENARIO_PREFIX "%s", stem);
    free(stem);
    for (size_t i = 0; i < added.script.count; i++)
        added.cost += (added.script.steps[i].time + TYPICAL_STEP) * added.script.chips.count;
    suite->scenarios = reserve(suite->scenarios, &suite->capacity, suite->count + 1, sizeof added);
    suite->scenarios[suite->count++] = added;
    for (size_t i = 0; i + 1 < suite->count; i++)
        if (!strcmp(suite->scenarios[i].name, added.name))
            return FAIL(error, "%s: its test would have the same name as that of %s", path,
                        suite->scenarios[i].script.path);
    return true;
}

static int is_script(const struct dirent *entry)
{
    return !fnmatch("*.i2c", entry->d_name, FNM_PERIOD | FNM_CASEFOLD);
}

static bool add_path(struct suite *suite, const char *path, struct error *error)
{
    struct dirent **entries;
    const int count = scandir(path, &entries, is_script, alphasort);
    if (count < 0)
        return add_script(suite, path, error);
    bool good = count || FAIL(error, "%s: the folder holds no .i2c file", path);
    for (int i = 0; i < count; i++) {
        char *const file = format_text("%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
                                       entries[i]->d_name);
        good = good && add_script(suite, file, error);
        free(file);
        free(entries[i]);
    }
    free(entries);
    return good;
}

static bool add_scenarios(struct suite *suite, struct error *error)
{
    const struct selection *const selection = &suite->selection;
    for (size_t i = 0; i < selection->path_count; i++)
        if (!add_path(suite, selection->paths[i], error))
            return false;
    if (selection->path_count)
        return true;
    char *const folder = data_path(SCENARIO_FOLDER, error);
    const bool good = folder && add_path(suite, folder, error);
    free(folder);
    return good;
}

static int longest_first(const void *first, const void *second)
{
    const struct scenario *const a = first, *const b = second;
    return a->cost == b->cost ? strcmp(a->name, b->name) : a->cost > b->cost ? -1 : 1;
}

static void add_to_checksum(struct suite *suite, const char *text)
{
    suite->checksum = (uint32_t)crc32_z(suite->checksum, (const Bytef *)text, strlen(text) + 1);
}

static void sum_scenario(struct suite *suite, const struct scenario *scenario)
{
    add_to_checksum(suite, scenario->name);
    for (size_t i = 0; i < scenario->script.chips.count; i++)
        add_to_checksum(suite, chip_name(scenario->script.chips.at[i]).text);
    for (size_t i = 0; i < scenario->script.count; i++)
        add_to_checksum(suite, scenario->script.steps[i].text);
}

/* These two give whether the run has that test, in any shard. */

static bool scenario_at(const struct suite *suite, size_t place, struct test *test)
{
    const struct scenario *const scenario = &suite->scenarios[place];
    *test = (struct test){.scenario = &scenario->script};
    snprintf(test->name, sizeof test->name, "%s", scenario->name);
    bool supplied = false;
    for (size_t i = 0; i < scenario->script.chips.count; i++)
        supplied |= suite->dut->supplied[scenario->script.chips.at[i].kind];
    return supplied && !fnmatch(suite->pattern, test->name, 0);
}

static bool random_at(const struct suite *suite, uint64_t place, struct test *test)
{
    const unsigned bus = (unsigned)(place % RANDOM_BUSES);
    const uint64_t index = place / RANDOM_BUSES;
    /* A design that has timing of its own owes nothing to traffic that breaks the datasheet. */
    bool legal = index % LEGAL_ONE_IN == LEGAL_ONE_IN - 1;
    for (size_t kind = 0; kind < DIMMER_KINDS; kind++)
        legal |= suite->dut->types[kind] && !suite->dut->types[kind]->exact;
    *test = (struct test){.random = {suite->selection.seed, bus, index, legal, NULL}};
    snprintf(test->name, sizeof test->name, RANDOM_PREFIX "%s-%" PRIu64, random_bus_name(bus),
             index);
    return (bus == MIXED_BUS || suite->dut->supplied[bus]) &&
           !fnmatch(suite->pattern, test->name, 0);
}

static bool has_a_scenario(const struct suite *suite)
{
    struct test test;
    for (size_t place = 0; place < suite->count; place++)
        if (scenario_at(suite, place, &test))
            return true;
    return false;
}

static bool has_a_random_test(const struct suite *suite)
{
    struct test test;
    const uint64_t count = suite->selection.count;
    const uint64_t rounds = count == ENDLESS ? LISTED_TESTS : count;
    for (uint64_t place = 0; place < rounds * RANDOM_BUSES; place++)
        if (random_at(suite, place, &test))
            return true;
    return false;
}

bool suite_open(struct suite *suite, const struct selection *selection, const struct dut *dut,
                struct error *error)
{
    *suite = (struct suite){*selection, dut, .pattern = format_text("*%s*", selection->filter)};
    /* Or a soak would spend all its time in search of one. */
    if (!has_a_random_test(suite))
        suite->selection.count = 0;
    const bool good =
        add_scenarios(suite, error) &&
        (suite->selection.count || has_a_scenario(suite) ||
         FAIL(error, "no test of %s has a name that matches '%s'", dut->name, suite->pattern));
    if (!good) {
        suite_close(suite);
        return false;
    }
    qsort(suite->scenarios, suite->count, sizeof *suite->scenarios, longest_first);
    for (size_t i = 0; i < suite->count; i++)
        sum_scenario(suite, &suite->scenarios[i]);
    return true;
}

void suite_close(struct suite *suite)
{
    for (size_t i = 0; i < suite->count; i++) {
        script_free(&suite->scenarios[i].script);
        free(suite->scenarios[i].name);
    }
    free(suite->scenarios);
    free(suite->pattern);
}

/* Places number the scenarios, and then the random tests. */
static uint64_t place_of_turn(const struct suite *suite, uint64_t turn)
{
    const struct selection *const selection = &suite->selection;
    const uint64_t early =
        RANDOM_BUSES * (selection->count < EARLY_ROUNDS ? selection->count : EARLY_ROUNDS);
    if (!selection->quickest_first || turn >= suite->count + early)
        return turn;
    size_t quick = 0;
    for (size_t i = 0; i < suite->count; i++)
        quick += suite->scenarios[i].cost < QUICK_SCENARIO;
    if (turn < quick)
        return suite->count - 1 - turn;
    return turn < quick + early ? suite->count + turn - quick : suite->count - 1 - (turn - early);
}

enum turn suite_next(struct suite *suite, struct test *test)
{
    const struct selection *const selection = &suite->selection;
    uint64_t place = place_of_turn(suite, suite->next++);
    bool wanted;
    if (place < suite->count) {
        wanted = scenario_at(suite, place, test);
    } else {
        wanted = random_at(suite, place - suite->count, test);
        if (test->random.index >= selection->count)
            return TURN_END;
        /* So that every shard gets its share of each bus, however many shards there are. */
        place = test->random.index + test->random.bus;
    }
    return wanted && place % selection->shards + 1 == selection->shard ? TURN_TEST : TURN_SKIPPED;
}
