/* Merges the chains of a block, each one signal's changes, back into the order of time. */
#ifndef WAVE_FST_CHAINS_H
#define WAVE_FST_CHAINS_H

#include "wave/fst/fst_block.h"
#include "wave/fst/fst_hierarchy.h"

struct fst_chains;

struct fst_chains *fst_chains_open(struct wave *wave, const struct fst_shape *shapes,
                                   bool little_endian);
/* Writes the values that the block starts with. Only a file's first block adds anything by them. */
bool fst_chains_apply_frame(struct fst_chains *chains, struct fst_block *block,
                            struct error *error);
/* Starts on a block, once every step of the last has been played. */
bool fst_chains_load(struct fst_chains *chains, const struct fst_block *block, struct error *error);
/* Writes the changes of a step. Call it for each in turn, from 0. */
bool fst_chains_play(struct fst_chains *chains, uint64_t step, struct error *error);
/* Takes NULL. */
void fst_chains_close(struct fst_chains *chains);

#endif
