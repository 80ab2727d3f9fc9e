#include "wave/fst/fst_hierarchy.h"

#include "base/memory.h"
#include "wave/fst/fst_unpack.h"
#include "wave/scoped_name.h"

#include <stdlib.h>

#define MAX_SIZE (1u << 31) /* unpacked */

struct hierarchy {
    struct wave_builder *builder;
    struct fst_stream stream;
    struct fst_shape *shapes;
    size_t capacity;
    struct scoped_name name;
    char word[WAVE_MAX_NAME + 2]; /* with a backslash, and one byte too many */
};

static void skip_text(struct fst_stream *stream)
{
    while (fst_byte(stream))
        continue;
}

static bool read_name(struct hierarchy *hierarchy, struct error *error)
{
    name_begin_part(&hierarchy->name);
    for (size_t size = 0;;) {
        const uint8_t letter = fst_byte(&hierarchy->stream);
        if (letter > ' ' && size < sizeof hierarchy->word) {
            hierarchy->word[size++] = (char)letter;
            continue;
        }
        if (size && !name_add_word(&hierarchy->name, hierarchy->word, size, error))
            return false;
        if (!letter)
            return true;
        size = 0;
    }
}

static enum wave_kind kind_of(uint8_t tag)
{
    if (tag == FST_REAL || tag == FST_REAL_PARAMETER || tag == FST_REALTIME || tag == FST_SHORTREAL)
        return WAVE_REAL;
    if (tag == FST_STRING)
        return WAVE_STRING;
    return tag == FST_EVENT ? WAVE_EVENT : WAVE_BITS;
}

static bool add_track(struct hierarchy *hierarchy, uint8_t tag, uint64_t length,
                      struct error *error)
{
    const enum wave_kind kind = kind_of(tag);
    if (kind == WAVE_REAL)
        length = sizeof(double);
    /* A port has room for its levels, and for two rows of strengths after a space each. */
    const bool port = tag == FST_PORT && length > 2;
    const uint64_t width = port ? (length - 2) / 3 : length;
    if (kind != WAVE_BITS && length > WAVE_MAX_WIDTH)
        return FAIL(error, "a width is over the limit of %u", WAVE_MAX_WIDTH);
    if (!builder_add_track(hierarchy->builder, kind, width, error))
        return false;
    const size_t count = hierarchy->builder->wave.track_count;
    hierarchy->shapes =
        reserve(hierarchy->shapes, &hierarchy->capacity, count, sizeof *hierarchy->shapes);
    hierarchy->shapes[count - 1] = (struct fst_shape){(unsigned)length, port};
    return true;
}

static bool read_variable(struct hierarchy *hierarchy, uint8_t tag, struct error *error)
{
    struct fst_stream *const stream = &hierarchy->stream;
    const struct wave *const wave = &hierarchy->builder->wave;
    fst_byte(stream); /* its direction */
    if (!read_name(hierarchy, error))
        return false;
    const uint64_t length = fst_varint(stream);
    const uint64_t alias = fst_varint(stream); /* an earlier track, from 1 */
    if (alias > wave->track_count)
        return FAIL(error, "a signal is another name for one that is not declared");
    if (!name_has_part(&hierarchy->name))
        return FAIL(error, "a signal has no name");
    if (!alias && !add_track(hierarchy, tag, length, error))
        return false;
    char *const name = name_of_element(&hierarchy->name);
    const bool added = builder_add_signal(hierarchy->builder, name,
                                          (unsigned)(alias ? alias : wave->track_count) - 1, error);
    free(name);
    return added;
}

/* Verilator gives an array a scope in an FST, but none in a VCD. */
static bool read_scope(struct hierarchy *hierarchy, struct error *error)
{
    const bool array = fst_byte(&hierarchy->stream) == FST_ARRAY_SCOPE;
    if (!read_name(hierarchy, error))
        return false;
    skip_text(&hierarchy->stream); /* the module that it is an instance of */
    return (array ? name_enter_array : name_enter_scope)(&hierarchy->name, error);
}

static bool read_entry(struct hierarchy *hierarchy, struct error *error)
{
    struct fst_stream *const stream = &hierarchy->stream;
    const uint8_t tag = fst_byte(stream);
    switch (tag) {
    case FST_SCOPE:
        return read_scope(hierarchy, error);
    case FST_SCOPE_END:
        return name_leave_scope(&hierarchy->name, error);
    case FST_ATTRIBUTE: /* two bytes of type, a text and a number, none of which bears on values */
        fst_bytes(stream, 2);
        skip_text(stream);
        fst_varint(stream);
        return true;
    case FST_ATTRIBUTE_END:
        return true;
    default:
        return tag <= FST_SHORTREAL ? read_variable(hierarchy, tag, error)
                                    : FAIL(error, "a declaration is of the unknown type %u", tag);
    }
}

static struct fst_stream unpack(enum fst_block_type type, struct fst_span block)
{
    struct fst_stream stream = fst_stream_open(block);
    const uint64_t size = fst_number(&stream);
    if (type == FST_HIERARCHY_LZ4_TWICE) {
        const uint64_t halfway = fst_varint(&stream);
        stream = fst_unpack(stream, FST_LZ4, halfway);
    }
    return fst_unpack(stream, type == FST_HIERARCHY_GZIP ? FST_ZLIB : FST_LZ4, size);
}

bool fst_read_hierarchy(struct wave_builder *builder, enum fst_block_type type,
                        struct fst_span block, struct fst_shape **shapes, struct error *error)
{
    struct hierarchy *const hierarchy = allocate(1, sizeof *hierarchy);
    hierarchy->builder = builder;
    hierarchy->stream = unpack(type, block);
    bool read = fst_left(&hierarchy->stream) <= MAX_SIZE ||
                FAIL(error, "the declarations have more than the limit of %u bytes", MAX_SIZE);
    while (read && fst_left(&hierarchy->stream))
        read = read_entry(hierarchy, error);
    if (!fst_stream_close(&hierarchy->stream))
        read = FAIL(error, "the declarations cannot be unpacked");
    *shapes = hierarchy->shapes;
    free(hierarchy);
    return read && (builder->wave.signal_count || FAIL(error, "no signal is declared"));
}
