#include "flows/regress/test_suite.h"

#include "base/memory.h"
#include "base/paths.h"
#include "test/player.h"
#include "test/script/script_reader.h"
#include "test/script_fit.h"

#include <dirent.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#define LEGAL_ONE_IN 4
#define TYPICAL_STEP (50 * US)
/* With the quickest first, longer scenarios wait until after this many rounds of random tests. */
#define QUICK_SCENARIO 240000u
/* Clocks: on the other builds, a scenario runs only if it takes no more. */
#define SHORT_SCENARIO 8000000u
/* A scenario that waits longer may rely on a true oscillator, which not every clock can give. */
#define LONGEST_UNTIMED   (2 * MS)
#define SHORTEST_TIME_OUT (25 * MS)
/* Of every so many random tests, the last few go to the other builds, one each. */
#define BUILD_CYCLE  13
#define EARLY_ROUNDS UINT64_C(32)

/* "rtl" stands for all the builds of the built-in RTL. */
static bool runs_every_build(const struct suite *suite)
{
    return !suite->dut->is_file && !strcmp(suite->dut->name, dut_built_in(0)->name);
}

/* "@48MHz", or "" */
static const char *build_suffix(const struct suite *suite, const struct dut *dut)
{
    return dut == suite->dut ? "" : strchr(dut->name, '@');
}

/* Whether what a scenario expects is as true of that build, and quick to check there. */
static bool suits_build(const struct scenario *scenario)
{
    const struct script *const script = &scenario->script;
    const struct core_parameters parameters = scenario->dut->parameters;
    const bool divides = parameters.clock_hz % dimmer_info(DIMMER_PCA9632)->oscillator_hz == 0;
    uint64_t time = 0;
    for (const struct step *step = script->steps; step < script->steps + script->count; step++)
        time += step->time;
    return scenario->cost <= SHORT_SCENARIO &&
           (parameters.bus_timeout || time < SHORTEST_TIME_OUT) &&
           (divides || time < LONGEST_UNTIMED) && dut_supplies_any(scenario->dut, &script->chips);
}

static void append(struct suite *suite, const struct scenario *added)
{
    suite->scenarios = reserve(suite->scenarios, &suite->capacity, suite->count + 1, sizeof *added);
    suite->scenarios[suite->count++] = *added;
}

static bool add_on(struct suite *suite, const char *path, const struct dut *dut,
                   struct error *error)
{
    struct scenario added = {.dut = dut};
    if (!script_load(&added.script, path, error))
        return false;
    for (size_t i = 0; i < added.script.count; i++)
        added.cost += (added.script.steps[i].time + TYPICAL_STEP) / US * added.script.chips.count;
    added.cost = added.cost * (dut->parameters.clock_hz / 1000) / 1000;
    if (dut != suite->dut && !suits_build(&added)) {
        script_free(&added.script);
        return true;
    }
    char *const stem = path_stem(path);
    added.name = format_text(SCENARIO_PREFIX "%s%s", stem, build_suffix(suite, dut));
    free(stem);
    append(suite, &added);
    for (size_t i = 0; i + 1 < suite->count; i++)
        if (!strcmp(suite->scenarios[i].name, added.name))
            return FAIL(error, "%s: its test would have the same name as that of %s", path,
                        suite->scenarios[i].script.path);
    return true;
}

/* A user's script may hold at one clock only, so only the project's own run on every build. */
static bool add_script(struct suite *suite, const char *path, struct error *error)
{
    const size_t builds = runs_every_build(suite) && !suite->selection.path_count ? RTL_BUILDS : 1;
    bool good = add_on(suite, path, suite->dut, error);
    for (size_t build = 1; good && build < builds; build++)
        good = add_on(suite, path, dut_built_in(build), error);
    return good;
}

static char *path_in(const char *folder, const char *name)
{
    return format_text("%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
}

static int is_script(const struct dirent *entry)
{
    return !fnmatch("*.i2c", entry->d_name, FNM_PERIOD | FNM_CASEFOLD) ||
           !fnmatch("*.i2c.gz", entry->d_name, FNM_PERIOD | FNM_CASEFOLD);
}

static bool last_fits(const struct suite *suite, const char *path, struct error *error)
{
    struct error cause;
    return script_fits(&suite->scenarios[suite->count - 1].script, suite->dut, &cause) ||
           FAIL(error, "%s: %s", path, cause.text);
}

static void note_subfolders(struct suite *suite, const char *path)
{
    struct dirent **entries;
    const int count = scandir(path, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        char *const inner = path_in(path, entries[i]->d_name);
        struct stat status;
        if (*entries[i]->d_name != '.' && !stat(inner, &status) && S_ISDIR(status.st_mode))
            text_list_add(&suite->left_out, "%s, as subfolders are not searched", inner);
        free(inner);
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
}

/* A script that was named, or that lies in a named folder, is never dropped in silence. */
static void note_filtered(struct suite *suite)
{
    for (size_t i = 0; i < suite->count; i++)
        if (fnmatch(suite->pattern, suite->scenarios[i].name, 0))
            text_list_add(&suite->left_out, "%s, by --filter", suite->scenarios[i].script.path);
}

static bool add_path(struct suite *suite, const char *path, struct error *error)
{
    struct dirent **entries;
    const int count = scandir(path, &entries, is_script, alphasort);
    if (count < 0)
        return add_script(suite, path, error) &&
               (dut_supplies_any(suite->dut, &suite->scenarios[suite->count - 1].script.chips) ||
                FAIL(error, "%s: none of its chips is in %s", path, suite->dut->name)) &&
               last_fits(suite, path, error);
    bool good = count || FAIL(error, "%s: the folder holds no .i2c file", path);
    for (int i = 0; i < count; i++) {
        char *const file = path_in(path, entries[i]->d_name);
        good = good && add_script(suite, file, error);
        struct error lack;
        if (good && !last_fits(suite, file, &lack))
            text_list_add(&suite->left_out, "%s", lack.text);
        free(file);
        free(entries[i]);
    }
    free(entries);
    note_subfolders(suite, path);
    return good;
}

static void add_directed_on(struct suite *suite, const struct dut *dut)
{
    const struct core_parameters own = suite->dut->parameters;
    const unsigned differs = (dut->parameters.clock_hz != own.clock_hz ? ON_CLOCK : 0u) |
                             (dut->parameters.bus_timeout != own.bus_timeout ? ON_TIME_OUT : 0u);
    for (const struct directed_sequence *at = directed_sequences; at->name; at++) {
        for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
            if (!(at->kinds >> kind & 1) || !dut->supplied[kind] ||
                (dut != suite->dut && !(at->depends & differs)))
                continue;
            struct scenario added = {.dut = dut, .directed = {at, kind}};
            added.script.chips = directed_chips(&added.directed);
            added.name = format_text(DIRECTED_PREFIX "%s-%s%s", dimmer_info(kind)->name, at->name,
                                     build_suffix(suite, dut));
            added.cost = (uint64_t)at->milliseconds * (dut->parameters.clock_hz / 1000);
            append(suite, &added);
        }
    }
}

/* They expect the model's answers to the clock, which a design with its own timing does not owe. */
static void add_directed(struct suite *suite)
{
    if (dut_is_exact(suite->dut))
        add_directed_on(suite, suite->dut);
    for (size_t build = 1; runs_every_build(suite) && build < RTL_BUILDS; build++)
        add_directed_on(suite, dut_built_in(build));
}

static bool add_scenarios(struct suite *suite, struct error *error)
{
    const struct selection *const selection = &suite->selection;
    for (size_t i = 0; i < selection->path_count; i++)
        if (!add_path(suite, selection->paths[i], error))
            return false;
    if (selection->path_count) {
        note_filtered(suite);
        return true;
    }
    char *const folder = data_path(SCENARIO_FOLDER, error);
    const bool good = folder && add_path(suite, folder, error);
    free(folder);
    add_directed(suite);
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
    *test = (struct test){.dut = scenario->dut,
                          .scenario = scenario->directed.sequence ? NULL : &scenario->script,
                          .directed = scenario->directed};
    snprintf(test->name, sizeof test->name, "%s", scenario->name);
    struct error cause;
    return dut_supplies_any(suite->dut, &scenario->script.chips) &&
           script_fits(&scenario->script, suite->dut, &cause) &&
           !fnmatch(suite->pattern, test->name, 0);
}

static bool random_at(const struct suite *suite, uint64_t place, struct test *test)
{
    const unsigned bus = (unsigned)(place % RANDOM_BUSES);
    const uint64_t index = place / RANDOM_BUSES;
    const uint64_t from_last = BUILD_CYCLE - 1 - index % BUILD_CYCLE;
    const struct dut *dut = suite->dut;
    if (runs_every_build(suite) && from_last < RTL_BUILDS - 1)
        dut = dut_built_in(RTL_BUILDS - 1 - from_last);
    if (bus != MIXED_BUS && !dut->supplied[bus])
        dut = suite->dut;
    /* A design that has timing of its own owes nothing to traffic that breaks the datasheet. */
    const enum traffic traffic = !dut_is_exact(dut)                         ? JUDGED
                                 : index % LEGAL_ONE_IN == LEGAL_ONE_IN - 1 ? LEGAL
                                                                            : HOSTILE;
    *test = (struct test){.dut = dut,
                          .random = {suite->selection.seed, bus, index, traffic, .dut = dut}};
    snprintf(test->name, sizeof test->name, RANDOM_PREFIX "%s-%" PRIu64 "%s", random_bus_name(bus),
             index, build_suffix(suite, dut));
    return (bus == MIXED_BUS ? traffic != JUDGED : dut->supplied[bus]) &&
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

char *test_generate(const struct test *test)
{
    return test->directed.sequence ? directed_script(&test->directed, test->dut)
                                   : fitting_random_script(&test->random, test->dut);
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
         (*selection->filter
              ? FAIL(error, "no test of %s has a name that matches '%s'", dut->name, suite->pattern)
              : FAIL(error, "no script has a chip and pins that %s has", dut->name)));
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
    text_list_free(&suite->left_out);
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
        if ((suite->ended = test->random.index >= selection->count))
            return TURN_END;
        /* So that every shard gets its share of each bus, however many shards there are. */
        place = test->random.index + test->random.bus;
    }
    return wanted && place % selection->shards + 1 == selection->shard ? TURN_TEST : TURN_SKIPPED;
}

uint64_t suite_scenarios_left(struct suite suite)
{
    struct test test;
    uint64_t left = 0;
    while (!suite.ended && suite.next < suite.count + RANDOM_BUSES * EARLY_ROUNDS)
        left += suite_next(&suite, &test) == TURN_TEST && (test.scenario || test.directed.sequence);
    return left;
}
