/* What a run found, and results.tsv, which holds it. docs/regression.md has the format. */
#ifndef FLOWS_RESULTS_H
#define FLOWS_RESULTS_H

#include "base/text_list.h"
#include "check/coverage/cover_points.h"
#include "flows/script_job.h"

#define MAX_SHARDS 100000u

#define NOT_RECORDED "not recorded"

enum setting {
    SETTING_RELEASE,
    SETTING_SOURCES,
    SETTING_CLOCK,
    SETTING_DUT,
    SETTING_SCRIPTS,
    SETTING_SEED,
    SETTING_COUNT,
    SETTING_TIME,
    SETTING_FILTER,
    SETTING_BUILT_BY, /* from here on, a file may lack them */
    SETTING_COMMIT,   /* from here on, the shards of a run may differ */
    SETTING_COMPILER,
    SETTING_COMMAND,
    SETTINGS
};
extern const char *const setting_names[SETTINGS];

extern const char *const test_state_names[TEST_STATES];

struct result {
    char *name;
    enum test_state state;
    uint64_t tests; /* 1, unless it stands for the unlisted tests of a bus */
    uint64_t clocks, ms;
    struct failure *failure; /* NULL if it passed */
};

struct totals {
    uint64_t tests, scenarios, failed, clocks, ms;
};

/* Start with one that is zeroed. */
struct results {
    char *settings[SETTINGS];
    uint64_t shard, shards;
    bool stopped; /* before its last test */
    struct result *at;
    size_t count, capacity;
    struct totals totals;
    struct evidence evidence;
    struct text_list left_out; /* what the run could have had, in words */
    struct text_list tested;   /* a chip, a space, and its parameters in words */
    struct hits hits;
};

/* Copies the result. Those for the unlisted tests of a bus are summed. */
void results_add(struct results *results, const struct result *result);
/* Notes it, unless it is noted already. */
PRINTF_LIKE(2, 3) void results_leave_out(struct results *results, const char *format, ...);
/* Scenarios first, and numbers in their order. `tested` is sorted too. */
void results_sort(struct results *results);
/* NULL if there is none. */
struct result *results_find(const struct results *results, const char *name);
void results_free(struct results *results);

#define UNLISTED_SUFFIX "-unlisted"

bool results_save(const struct results *results, const char *folder, struct error *error);
/* On failure there is nothing to free. */
bool results_load(struct results *results, const char *folder, struct error *error);
/*
 * shard_merge.c: refuses a missing, repeated or mismatched shard before it copies the failures'
 * files to `folder`. Free the results either way.
 */
bool merge_shards(struct results *merged, char *const *shard_folders, size_t count,
                  const char *folder, struct error *error);

#endif
