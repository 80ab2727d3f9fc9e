/* Joins the shards of one run. */
#ifndef FLOWS_SHARD_MERGE_H
#define FLOWS_SHARD_MERGE_H

#include "flows/regress/results.h"

/*
 * Refuses a missing, repeated or mismatched shard before it copies the failures' files to `folder`.
 * Free the results either way.
 */
bool merge_shards(struct results *merged, char *const *shard_folders, size_t count,
                  const char *folder, struct error *error);

#endif
