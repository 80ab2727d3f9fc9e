/* Which tests a run has, in what order they start, and which shard each belongs to. */
#ifndef FLOWS_TEST_SUITE_H
#define FLOWS_TEST_SUITE_H

#include "base/text_list.h"
#include "sim/device/dut.h"
#include "test/directed/directed_test.h"
#include "test/random/random_test.h"
#include "test/script/script.h"

#define SCENARIO_FOLDER "verif/scenarios"
#define SCENARIO_PREFIX "scenario/"
#define DIRECTED_PREFIX SCENARIO_PREFIX "directed-"
#define RANDOM_PREFIX   "random/"
#define MAX_TEST_NAME   288
#define ENDLESS         UINT64_MAX
/* Of each bus. Later tests that pass are only counted, so that a soak's memory stays flat. */
#define LISTED_TESTS 1000u

struct selection {
    char *const *paths; /* scripts and folders of them; with none, the project's scenarios */
    size_t path_count;
    uint64_t seed, count;
    const char *filter;     /* a shell pattern for part of a name; "" for all */
    uint64_t shard, shards; /* from 1 */
    bool quickest_first;    /* finds a failure soonest, where longest first ends soonest */
};

struct test {
    char name[MAX_TEST_NAME];
    const struct dut *dut;
    const struct script *scenario; /* NULL for a test whose script is generated */
    struct directed_test directed; /* if it has a sequence; else the test is random */
    struct random_test random;
};

struct scenario {
    struct script script; /* of a directed test, only the chips */
    struct directed_test directed;
    const struct dut *dut;
    char *name;
    uint64_t cost; /* roughly its clocks, over all its chips */
};

struct suite {
    struct selection selection;
    const struct dut *dut;
    char *pattern;
    struct scenario
        *scenarios; /* longest first; a script is there once for each build that it runs on */
    size_t count, capacity;
    struct text_list left_out; /* of the folders, and why */
    uint32_t checksum;         /* of the scenarios' names and commands */
    uint64_t next;
    bool ended;
};

/* Of a directed or random test, for script_parse(). The caller frees it. */
char *test_generate(const struct test *test);

/* Reads and checks every script. On failure there is nothing to close. */
bool suite_open(struct suite *suite, const struct selection *selection, const struct dut *dut,
                struct error *error);
void suite_close(struct suite *suite);

enum turn { TURN_TEST, TURN_SKIPPED, TURN_END };

/* A turn is skipped if its test is filtered out, is another shard's, or has no chip of the DUT. */
enum turn suite_next(struct suite *suite, struct test *test);
/* How many more it would give. */
uint64_t suite_scenarios_left(struct suite suite);

#endif
