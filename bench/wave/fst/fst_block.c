#include "wave/fst/fst_block.h"

#include "base/memory.h"
#include "wave/fst/fst_unpack.h"

#include <stdlib.h>

/* Each of these two cuts a part off the span. If that is too short, the span's file becomes -1. */
static struct fst_span take_front(struct fst_span *span, uint64_t size)
{
    if (size > span->size)
        return *span = (struct fst_span){.file = -1};
    span->offset += size;
    span->size -= size;
    return (struct fst_span){span->file, span->offset - size, size};
}

static struct fst_span take_back(struct fst_span *span, uint64_t size)
{
    if (size > span->size)
        return *span = (struct fst_span){.file = -1};
    span->size -= size;
    return (struct fst_span){span->file, span->offset + span->size, size};
}

/* Cuts off what the stream, which was opened on the span, has read. */
static void take_read(struct fst_span *span, struct fst_stream *stream)
{
    const uint64_t size = span->size - fst_left(stream);
    take_front(span, fst_stream_close(stream) ? size : UINT64_MAX);
}

static struct fst_stream open_table(struct fst_span span, uint64_t size)
{
    const struct fst_stream stream = fst_stream_open(span);
    return span.size == size ? stream : fst_unpack(stream, FST_ZLIB, size);
}

static void take_frame(struct fst_block *block, struct fst_span *span)
{
    take_front(span, 3 * FST_NUMBER);
    struct fst_stream sizes = fst_stream_open(*span);
    const uint64_t size = fst_varint(&sizes), packed_size = fst_varint(&sizes);
    block->frame_tracks = fst_varint(&sizes);
    take_read(span, &sizes);
    block->frame = open_table(take_front(span, packed_size), size);
}

static void take_packer(struct fst_block *block, struct fst_span *span)
{
    struct fst_stream stream = fst_stream_open(*span);
    fst_varint(&stream); /* the count of signals, which the index gives too */
    const uint8_t letter = fst_byte(&stream);
    /* The oldest files have '!' for zlib. */
    block->packer = letter == FST_LZ4 || letter == FST_FASTLZ ? (enum fst_packer)letter : FST_ZLIB;
    take_read(span, &stream);
}

static void take_times(struct fst_block *block, struct fst_span *span)
{
    struct fst_stream sizes = fst_stream_open(take_back(span, 3 * FST_NUMBER));
    const uint64_t size = fst_number(&sizes), packed_size = fst_number(&sizes);
    block->steps = fst_number(&sizes);
    block->times =
        open_table(take_back(span, fst_stream_close(&sizes) ? packed_size : UINT64_MAX), size);
}

static struct fst_span take_index(struct fst_span *span)
{
    struct fst_stream stream = fst_stream_open(take_back(span, FST_NUMBER));
    const uint64_t size = fst_number(&stream);
    return take_back(span, fst_stream_close(&stream) ? size : UINT64_MAX);
}

/* What the index says of the next tracks. One field is set. */
struct entry {
    uint64_t idle;     /* this many do not change */
    uint64_t distance; /* the next has a chain, this far after the start of the last */
    uint64_t alias;    /* it shares the chain of this track, from 1 */
};

static struct entry read_entry(struct fst_stream *index)
{
    const uint64_t code = fst_varint(index);
    if (!code)
        return (struct entry){.alias = fst_varint(index)};
    return code & 1 ? (struct entry){.distance = code >> 1} : (struct entry){.idle = code >> 1};
}

/* An odd code is signed: below 0 it gives an alias, and 0 repeats the last alias. */
static struct entry read_signed_entry(struct fst_stream *index, uint64_t *last_alias)
{
    const uint64_t left = fst_left(index), code = fst_varint(index);
    const uint64_t bits = 7 * (left - fst_left(index));
    if (!(code & 1) || index->failed)
        return (struct entry){.idle = code >> 1};
    const uint64_t sign = UINT64_C(1) << (bits < 64 ? bits - 1 : 63);
    if (code & sign)
        *last_alias = (2 * sign - code + 1) >> 1;
    else if (code > 1)
        return (struct entry){.distance = code >> 1};
    return (struct entry){.alias = *last_alias};
}

static void add_place(struct fst_block *block, struct fst_place place)
{
    block->places = reserve(block->places, &block->capacity, block->count + 1, sizeof place);
    block->places[block->count++] = place;
}

static int order_tracks(const void *track, const void *place)
{
    const unsigned a = *(const unsigned *)track, b = ((const struct fst_place *)place)->track;
    return (a > b) - (a < b);
}

static void add_alias(struct fst_block *block, unsigned track, unsigned other)
{
    const struct fst_place *const place =
        block->count ? bsearch(&other, block->places, block->count, sizeof *place, order_tracks)
                     : NULL;
    if (place)
        add_place(block, (struct fst_place){.track = track, .owner = place->owner});
}

/* A chain ends where the next starts. */
static void measure_places(struct fst_block *block, uint64_t end)
{
    for (size_t i = block->count; i--;) {
        if (block->places[i].owner == i) {
            block->places[i].size = end - block->places[i].offset;
            end = block->places[i].offset;
        }
    }
}

static bool read_index(struct fst_block *block, struct fst_stream *index, bool is_signed,
                       struct fst_span chains, size_t track_count)
{
    const uint64_t end = chains.offset + chains.size;
    uint64_t offset = chains.offset - 1, last_alias = 0; /* the packer's letter counts as first */
    for (unsigned track = 0; fst_left(index);) {
        const struct entry entry =
            is_signed ? read_signed_entry(index, &last_alias) : read_entry(index);
        const uint64_t tracks = entry.distance || entry.alias ? 1 : entry.idle;
        if (!tracks || tracks > track_count - track || entry.distance >= end - offset ||
            entry.alias > track)
            return false;
        offset += entry.distance;
        if (entry.distance)
            add_place(block, (struct fst_place){track, (unsigned)block->count, offset, 0});
        if (entry.alias)
            add_alias(block, track, (unsigned)entry.alias - 1);
        track += (unsigned)tracks;
    }
    measure_places(block, end);
    return true;
}

bool fst_block_open(struct fst_block *block, enum fst_block_type type, struct fst_span span,
                    size_t track_count, struct error *error)
{
    *block = (struct fst_block){.file = span.file};
    take_frame(block, &span);
    take_packer(block, &span);
    take_times(block, &span);
    const struct fst_span index_span = take_index(&span);
    if (span.file < 0 || block->frame_tracks > track_count)
        return FAIL(error, "the parts of a block do not fit in it");
    struct fst_stream index = fst_stream_open(index_span);
    const bool valid = read_index(block, &index, type == FST_CHANGES_SIGNED, span, track_count);
    return (fst_stream_close(&index) && valid) || FAIL(error, "the index of a block is not valid");
}

struct fst_stream fst_block_chain(const struct fst_block *block, const struct fst_place *place)
{
    const struct fst_place *const owner = &block->places[place->owner];
    struct fst_stream stream =
        fst_stream_open((struct fst_span){block->file, owner->offset, owner->size});
    const uint64_t size = fst_varint(&stream);
    return size ? fst_unpack(stream, block->packer, size) : stream;
}

void fst_block_close(struct fst_block *block)
{
    fst_stream_close(&block->frame);
    fst_stream_close(&block->times);
    free(block->places);
    *block = (struct fst_block){0};
}
