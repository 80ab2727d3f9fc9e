#include "flows/regress/results.h"

#include "base/memory.h"
#include "base/output.h"
#include "flows/result_folder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct merger {
    struct results *merged;
    const char *first;    /* the folder whose settings the others must have */
    const char **folders; /* by shard */
    const char **origins; /* by result */
    size_t capacity;
};

static bool check_shard(const struct merger *merger, const struct results *shard,
                        const char *folder, struct error *error)
{
    const struct results *const merged = merger->merged;
    for (size_t i = 0; i < SETTING_COMMIT; i++)
        if (strcmp(shard->settings[i], merged->settings[i]) != 0)
            return FAIL(error, "%s: not of the same run as %s: it has %s %s, not %s", folder,
                        merger->first, setting_names[i], shard->settings[i], merged->settings[i]);
    if (shard->shards != merged->shards)
        return FAIL(error,
                    "%s: not of the same run as %s: it is one of %" PRIu64 " shards, not %" PRIu64,
                    folder, merger->first, shard->shards, merged->shards);
    const char *const earlier = merger->folders[shard->shard - 1];
    return !earlier || FAIL(error, "%s: shard %" PRIu64 "/%" PRIu64 " is repeated: %s has it too",
                            folder, shard->shard, shard->shards, earlier);
}

static void take_shard(struct merger *merger, const struct results *shard, const char *folder)
{
    struct results *const merged = merger->merged;
    merger->folders[shard->shard - 1] = folder;
    merged->stopped |= shard->stopped;
    evidence_add(&merged->evidence, &shard->evidence);
    for (size_t i = 0; i < shard->left_out.count; i++)
        text_list_add_once(&merged->left_out, shard->left_out.at[i]);
    for (size_t i = 0; i < shard->tested.count; i++)
        text_list_add_once(&merged->tested, shard->tested.at[i]);
    /* Any shard's command repeats the run, but every commit and compiler is named. */
    for (size_t i = SETTING_COMMIT; i < SETTING_COMMAND; i++) {
        char *const earlier = merged->settings[i];
        if (strstr(earlier, shard->settings[i]))
            continue;
        merged->settings[i] = format_text("%s and %s", earlier, shard->settings[i]);
        free(earlier);
    }
    hits_add(&merged->hits, &shard->hits);
    for (size_t i = 0; i < shard->count; i++) {
        merger->origins =
            reserve(merger->origins, &merger->capacity, merged->count + 1, sizeof folder);
        merger->origins[merged->count] = folder;
        results_add(merged, &shard->at[i]);
    }
}

static bool add_shard(struct merger *merger, const char *folder, struct error *error)
{
    struct results shard;
    if (!results_load(&shard, folder, error))
        return false;
    if (!merger->first) {
        merger->first = folder;
        merger->folders = allocate(shard.shards, sizeof *merger->folders);
        merger->merged->shards = shard.shards;
        for (size_t i = 0; i < SETTINGS; i++)
            merger->merged->settings[i] = format_text("%s", shard.settings[i]);
    }
    const bool fits = check_shard(merger, &shard, folder, error);
    if (fits)
        take_shard(merger, &shard, folder);
    results_free(&shard);
    return fits;
}

static bool copy_file(const struct failure *failure, const char *extension, const char *from,
                      const char *to, struct error *error)
{
    char *const source = failure_path(failure, from, extension);
    char *const target = failure_path(failure, to, extension);
    const bool copied = output_copy(source, target, error);
    free(source);
    free(target);
    return copied;
}

bool merge_shards(struct results *merged, char *const *shard_folders, size_t count,
                  const char *folder, struct error *error)
{
    struct merger merger = {.merged = merged};
    bool good = true;
    for (size_t i = 0; good && i < count; i++)
        good = add_shard(&merger, shard_folders[i], error);
    for (uint64_t i = 0; good && merger.folders && i < merged->shards; i++)
        good = merger.folders[i] ||
               FAIL(error, "shard %" PRIu64 "/%" PRIu64 " is missing", i + 1, merged->shards);
    good = good && result_folder_claim(folder, true, error);
    for (size_t i = 0; good && merger.origins && i < merged->count; i++) {
        const struct failure *const failure = merged->at[i].failure;
        good =
            !failure ||
            (copy_file(failure, "i2c", merger.origins[i], folder, error) &&
             (!*failure->signals || copy_file(failure, "fst", merger.origins[i], folder, error)));
    }
    merged->shard = merged->shards = 1;
    results_sort(merged);
    free(merger.folders);
    free(merger.origins);
    return good;
}
