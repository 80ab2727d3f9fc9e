/* Finds the parts of a block of changes. fst_layout.h shows them. */
#ifndef WAVE_FST_BLOCK_H
#define WAVE_FST_BLOCK_H

#include "base/error.h"
#include "wave/fst/fst_layout.h"
#include "wave/fst/fst_stream.h"

struct fst_place {
    unsigned track;
    unsigned owner; /* the index of the place whose chain this one shares, or its own */
    uint64_t offset, size;
};

struct fst_block {
    struct fst_stream frame, times;
    uint64_t frame_tracks, steps;
    enum fst_packer packer;
    int file;
    struct fst_place *places; /* of the chains, by rising track */
    size_t count, capacity;
};

/* Close it even if this fails. */
bool fst_block_open(struct fst_block *block, enum fst_block_type type, struct fst_span span,
                    size_t track_count, struct error *error);
struct fst_stream fst_block_chain(const struct fst_block *block, const struct fst_place *place);
void fst_block_close(struct fst_block *block);

#endif
