/* Walks the blocks of an FST, and the times in them. Nothing that the file says is trusted. */
#include "wave/fst/fst_reader.h"

#include "base/memory.h"
#include "base/output.h"
#include "wave/fst/fst_chains.h"
#include "wave/fst/fst_unpack.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FINEST_TIMESCALE   (-15)
#define COARSEST_TIMESCALE 3

/* Times are in the file's units, from `origin`. */
struct fst {
    struct wave *wave;
    int file;
    FILE *unwrapped; /* what `file` is, if it came in gzip */
    uint64_t size;
    uint64_t offset; /* of the next block */
    wave_time origin;
    uint64_t now, end; /* of the instant that is next, and of the file */
    bool little_endian, started;

    struct fst_chains *chains;
    struct fst_block block;
    uint64_t step, step_time; /* the block's next. There is none left if `step` is its count. */
};

struct block_head {
    enum fst_block_type type;
    struct fst_span span; /* what follows the type and size */
    uint64_t first_number;
};

static bool read_head(struct fst *fst, struct block_head *head, struct error *error)
{
    const uint64_t left = fst->size - fst->offset;
    struct fst_stream stream = fst_stream_open((struct fst_span){fst->file, fst->offset, left});
    head->type = (enum fst_block_type)fst_byte(&stream);
    const uint64_t size = fst_number(&stream);
    head->first_number = fst_left(&stream) >= FST_NUMBER ? fst_number(&stream) : 0;
    if (!fst_stream_close(&stream) || size >= left)
        return FAIL(error, "a block runs past the end of the file");
    if (size < FST_NUMBER)
        return FAIL(error, "its writer did not finish it");
    head->span = (struct fst_span){fst->file, fst->offset + 1 + FST_NUMBER, size - FST_NUMBER};
    fst->offset += 1 + size;
    return true;
}

static bool holds_changes(enum fst_block_type type)
{
    return type == FST_CHANGES || type == FST_CHANGES_ALIASED || type == FST_CHANGES_SIGNED;
}

static bool holds_hierarchy(enum fst_block_type type)
{
    return type == FST_HIERARCHY_GZIP || type == FST_HIERARCHY_LZ4 ||
           type == FST_HIERARCHY_LZ4_TWICE;
}

static bool damaged(const struct fst *fst, struct error *error)
{
    const struct error cause = *error;
    return FAIL(error, "%s: the FST is damaged or cut short %s%s: %s", fst->wave->path,
                fst->started ? "after " : "before its first value",
                fst->started ? format_wave_time(fst->wave->time).text : "", cause.text);
}

/* Blocks are read out of order, which gzip does not allow, so they go to a temporary file. */
static bool unwrap(struct fst *fst, struct block_head *head, struct error *error)
{
    fst->unwrapped = spool_open(error);
    if (!fst->unwrapped)
        return false;
    struct fst_stream stream = fst_stream_open(head->span);
    fst->size = fst_number(&stream);
    stream = fst_unpack(stream, FST_ZLIB, fst->size);
    while (!ferror(fst->unwrapped) && fst_left(&stream) && fst_stream_fill(&stream, 1)) {
        const size_t size = fst_held(&stream);
        fwrite(fst_bytes(&stream, size), 1, size, fst->unwrapped);
    }
    const bool unpacked = fst_stream_close(&stream);
    close(fst->file);
    fst->file = fileno(fst->unwrapped);
    fst->offset = 0;
    if (fflush(fst->unwrapped) || ferror(fst->unwrapped))
        return FAIL(error, "%s: cannot unpack it into a temporary file: %s", fst->wave->path,
                    strerror(errno));
    return ((unpacked || FAIL(error, "its gzip cannot be unpacked")) &&
            read_head(fst, head, error)) ||
           damaged(fst, error);
}

static bool read_header(struct fst *fst, const struct block_head *head, struct error *error)
{
    struct fst_stream stream = fst_stream_open(head->span);
    fst_number(&stream); /* the start, which the first block of changes gives too */
    fst->end = fst_number(&stream);
    const uint64_t euler = fst_number(&stream);
    fst_bytes(&stream, 5 * FST_NUMBER); /* counts, which other blocks give too */
    const uint8_t exponent = fst_byte(&stream);
    const int timescale = exponent > INT8_MAX ? exponent - 256 : exponent;
    fst_bytes(&stream, FST_VERSION_SIZE + FST_DATE_SIZE + 1);
    const int64_t zero = (int64_t)fst_number(&stream);
    fst->little_endian = euler != FST_EULER;
    if (!fst_stream_close(&stream) || head->type != FST_HEADER ||
        (fst->little_endian && __builtin_bswap64(euler) != FST_EULER))
        return FAIL(error, "its header is not valid");
    if (timescale < FINEST_TIMESCALE || timescale > COARSEST_TIMESCALE)
        return FAIL(error, "1e%d s is not a timescale from 1 fs to 1000 s", timescale);
    fst->wave->unit = 1;
    for (int i = FINEST_TIMESCALE; i < timescale; i++)
        fst->wave->unit *= 10;
    fst->origin = zero * fst->wave->unit;
    return true;
}

/* Goes over all blocks, so that a file that is not whole is refused at once. */
static bool survey(struct fst *fst, struct block_head *hierarchy, struct error *error)
{
    const uint64_t first = fst->offset;
    bool changes = false;
    while (fst->offset < fst->size) {
        struct block_head head;
        if (!read_head(fst, &head, error))
            return false;
        if (head.type == FST_HEADER || head.type > FST_CHANGES_SIGNED)
            return FAIL(error, "a block is of the unknown type %u", (unsigned)head.type);
        if (holds_hierarchy(head.type))
            *hierarchy = head;
        if (holds_changes(head.type) && !changes)
            fst->now = head.first_number;
        changes |= holds_changes(head.type);
    }
    fst->offset = first;
    if (!holds_hierarchy(hierarchy->type))
        return FAIL(error, "the declarations are missing");
    return changes || FAIL(error, "no value follows the declarations");
}

static bool declare(struct fst *fst, struct wave_builder *builder, struct error *error)
{
    struct block_head head = {0};
    struct fst_shape *shapes = NULL;
    const bool read = survey(fst, &head, error) &&
                      fst_read_hierarchy(builder, head.type, head.span, &shapes, error);
    if (read)
        fst->chains = fst_chains_open(fst->wave, shapes, fst->little_endian);
    free(shapes);
    return read;
}

/* Moves to the next block that has a step, if there is one. */
static bool next_block(struct fst *fst, bool first, struct error *error)
{
    while (fst->step == fst->block.steps && fst->offset < fst->size) {
        struct block_head head;
        if (!read_head(fst, &head, error))
            return false;
        if (!holds_changes(head.type))
            continue;
        fst_block_close(&fst->block);
        fst->step = fst->step_time = 0;
        if (!fst_block_open(&fst->block, head.type, head.span, fst->wave->track_count, error) ||
            (first && !fst_chains_apply_frame(fst->chains, &fst->block, error)) ||
            !fst_chains_load(fst->chains, &fst->block, error))
            return false;
        first = false;
    }
    return true;
}

static inline __attribute__((always_inline)) bool find_step(struct fst *fst, bool first,
                                                            struct error *error)
{
    if (fst->step == fst->block.steps) {
        if (!next_block(fst, first, error))
            return false;
        if (fst->step == fst->block.steps)
            return true;
    }
    fst->step_time += fst_varint(&fst->block.times);
    if (fst->block.times.failed)
        return FAIL(error, "the times cannot be unpacked");
    return fst->step_time >= fst->now || FAIL(error, "time runs backwards");
}

static void set_next(struct fst *fst)
{
    /* A unit fits in 64 bits, and saying so saves two multiplications. */
    fst->wave->next = (wave_time)fst->now * (uint64_t)fst->wave->unit + fst->origin;
}

static bool advance(void *state, struct error *error)
{
    struct fst *const fst = state;
    /* No chain is opened before now, when it is known which are wanted. */
    if (!fst->started) {
        fst->started = true;
        if (!find_step(fst, true, error))
            return damaged(fst, error);
    }
    while (fst->step < fst->block.steps && fst->step_time == fst->now)
        if (!fst_chains_play(fst->chains, fst->step++, error) || !find_step(fst, false, error))
            return damaged(fst, error);
    const uint64_t next = fst->step < fst->block.steps ? fst->step_time : fst->end;
    if (next > fst->now) {
        fst->now = next;
        set_next(fst);
    } else {
        fst->wave->next = WAVE_NEVER;
    }
    return true;
}

static void close_fst(void *state)
{
    struct fst *const fst = state;
    fst_chains_close(fst->chains);
    fst_block_close(&fst->block);
    if (fst->unwrapped)
        fclose(fst->unwrapped);
    else
        close(fst->file);
    free(fst);
}

bool fst_open(struct wave_builder *builder, int file, struct error *error)
{
    struct fst *const fst = allocate(1, sizeof *fst);
    const off_t size = lseek(file, 0, SEEK_END);
    *fst =
        (struct fst){.wave = &builder->wave, .file = file, .size = size < 0 ? 0 : (uint64_t)size};
    builder->wave.state = fst;
    builder->wave.advance = advance;
    builder->wave.close = close_fst;
    builder->wave.rate = 0;
    struct block_head head;
    if (!read_head(fst, &head, error))
        return damaged(fst, error);
    if (head.type == FST_WRAPPER && !unwrap(fst, &head, error))
        return false;
    if (!read_header(fst, &head, error) || !declare(fst, builder, error))
        return damaged(fst, error);
    set_next(fst);
    return true;
}
