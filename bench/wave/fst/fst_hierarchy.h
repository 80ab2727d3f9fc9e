/* The declarations of an FST. */
#ifndef WAVE_FST_HIERARCHY_H
#define WAVE_FST_HIERARCHY_H

#include "wave/fst/fst_layout.h"
#include "wave/fst/fst_stream.h"
#include "wave/wave_builder.h"

/* How the values of a track are stored. */
struct fst_shape {
    unsigned length; /* in letters or, for a real, bytes; 0 if each value gives its own */
    bool port;
};

/* Declares the signals. `*shapes` gets one for each track; free it even if this fails. */
bool fst_read_hierarchy(struct wave_builder *builder, enum fst_block_type type,
                        struct fst_span block, struct fst_shape **shapes, struct error *error);

#endif
