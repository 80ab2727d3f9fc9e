/*
 * Reads a part of an FST from start to end, holding only a piece of it at a time. Reading past the
 * end, or what cannot be unpacked, gives zeros and sets `failed`, so one check can follow many
 * reads.
 */
#ifndef WAVE_FST_STREAM_H
#define WAVE_FST_STREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Where a stream's bytes come from. It is the first member of what malloc() gave. */
struct fst_supply {
    uint64_t left;  /* bytes still to give, already without those that `give` is asked for */
    size_t portion; /* how many to give at a time */
    size_t history; /* how many of those given must stay in front of `to` */
    bool (*give)(struct fst_supply *supply, const uint8_t *start, uint8_t *to, size_t size);
    void (*close)(struct fst_supply *supply); /* may be NULL */
};

/* All zeros is an empty stream. */
struct fst_stream {
    const uint8_t *at, *end; /* what is held and not yet read */
    uint8_t *buffer;
    struct fst_supply *supply; /* NULL once it has given all */
    bool failed;
};

struct fst_span {
    int file;
    uint64_t offset, size;
};

struct fst_stream fst_stream_open(struct fst_span span);
/* Gets more from the supply, until `count` bytes are held. */
bool fst_stream_fill(struct fst_stream *stream, size_t count);
/* Returns whether all reads succeeded. */
bool fst_stream_close(struct fst_stream *stream);

uint64_t fst_number(struct fst_stream *stream);
uint64_t fst_any_varint(struct fst_stream *stream);

static inline size_t fst_held(const struct fst_stream *stream)
{
    return (size_t)((uintptr_t)stream->end - (uintptr_t)stream->at);
}

static inline uint64_t fst_left(const struct fst_stream *stream)
{
    return fst_held(stream) + (stream->supply ? stream->supply->left : 0);
}

/* Takes `count` bytes, which are valid until the next read. NULL on failure. */
static inline const uint8_t *fst_bytes(struct fst_stream *stream, size_t count)
{
    if (!count)
        return (const uint8_t *)"";
    if (fst_held(stream) < count && !fst_stream_fill(stream, count))
        return NULL;
    stream->at += count;
    return stream->at - count;
}

static inline uint8_t fst_byte(struct fst_stream *stream)
{
    return stream->at != stream->end || fst_stream_fill(stream, 1) ? *stream->at++ : 0;
}

/* One of one or two bytes is read without a branch between the two, which would be unpredictable.
 */
static inline uint64_t fst_varint(struct fst_stream *stream)
{
    const uint8_t *const at = stream->at;
    if (fst_held(stream) < 2 || at[0] & at[1] & 0x80)
        return fst_any_varint(stream);
    const unsigned more = at[0] >> 7;
    stream->at = at + 1 + more;
    return (at[0] & 0x7fu) | (at[1] * more) << 7;
}

#endif
