#include "wave/fst/fst_stream.h"

#include "base/memory.h"
#include "wave/fst/fst_layout.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FILE_PORTION (16u << 10)

struct file_supply {
    struct fst_supply supply;
    int file;
    uint64_t offset;
};

static bool give_from_file(struct fst_supply *supply, const uint8_t *start, uint8_t *to,
                           size_t size)
{
    (void)start;
    struct file_supply *const from = (struct file_supply *)supply;
    const bool read = pread(from->file, to, size, (off_t)from->offset) == (ssize_t)size;
    from->offset += size;
    return read;
}

struct fst_stream fst_stream_open(struct fst_span span)
{
    struct file_supply *const from = allocate(1, sizeof *from);
    *from =
        (struct file_supply){{.left = span.size, .portion = FILE_PORTION, .give = give_from_file},
                             span.file,
                             span.offset};
    return (struct fst_stream){.supply = &from->supply};
}

static void close_supply(struct fst_stream *stream)
{
    if (stream->supply && stream->supply->close)
        stream->supply->close(stream->supply);
    free(stream->supply);
    stream->supply = NULL;
}

static bool fail(struct fst_stream *stream)
{
    close_supply(stream);
    stream->at = stream->end;
    stream->failed = true;
    return false;
}

bool fst_stream_fill(struct fst_stream *stream, size_t count)
{
    struct fst_supply *const supply = stream->supply;
    if (!supply || count > fst_left(stream))
        return fail(stream);
    const size_t held = fst_held(stream);
    const size_t old = stream->buffer ? (size_t)(stream->end - stream->buffer) : 0;
    const size_t wanted = held > supply->history ? held : supply->history;
    const size_t kept = wanted < old ? wanted : old;
    size_t more = count > held + supply->portion ? count - held : supply->portion;
    if (more > supply->left)
        more = (size_t)supply->left;

    if (kept)
        memmove(stream->buffer, stream->end - kept, kept);
    if (!stream->buffer || kept + more > old)
        stream->buffer = reserve(stream->buffer, &(size_t){0}, kept + more, 1);
    stream->at = stream->buffer + kept - held;
    stream->end = stream->buffer + kept + more;
    supply->left -= more;
    if (!supply->give(supply, stream->buffer, stream->buffer + kept, more))
        return fail(stream);
    if (!supply->left)
        close_supply(stream);
    return true;
}

bool fst_stream_close(struct fst_stream *stream)
{
    const bool failed = stream->failed;
    close_supply(stream);
    free(stream->buffer);
    *stream = (struct fst_stream){0};
    return !failed;
}

uint64_t fst_number(struct fst_stream *stream)
{
    uint64_t number = 0;
    for (size_t i = 0; i < FST_NUMBER; i++)
        number = number << 8 | fst_byte(stream);
    return number;
}

uint64_t fst_any_varint(struct fst_stream *stream)
{
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        const uint8_t byte = fst_byte(stream);
        value |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return value;
    }
    stream->failed = true;
    return 0;
}
