/* Undoes zlib or gzip, LZ4's block format and FastLZ, as the bytes are read. */
#ifndef WAVE_FST_UNPACK_H
#define WAVE_FST_UNPACK_H

#include "wave/fst/fst_layout.h"
#include "wave/fst/fst_stream.h"

/* About the most that such a stream holds, beyond the longest single read. */
#define FST_UNPACK_MEMORY (128u << 10)

/* Takes over `packed`, whose rest must unpack to `size` bytes. */
struct fst_stream fst_unpack(struct fst_stream packed, enum fst_packer packer, uint64_t size);

#endif
