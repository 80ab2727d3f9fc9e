/* Gathers changes by signal, and writes a block of them whenever enough have come. */
#include "wave/fst/fst_writer.h"

#include "base/memory.h"
#include "wave/fst/fst_layout.h"

#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#define BLOCK_SIZE     (2u << 20) /* of its changes and times, before they are packed */
#define WORTH_PACKING  64         /* bytes */
#define GZIP           (MAX_WBITS + 16)
#define DEFLATE_MEMORY 8
#define ANY_LENGTH     UINT32_MAX /* in the geometry */

struct bytes {
    uint8_t *at;
    size_t size, capacity;
};

struct chain {
    struct bytes changes;
    size_t step;  /* of the last */
    size_t place; /* of its value in the frame */
};

struct fst_writer {
    FILE *out;
    int timescale;
    struct bytes hierarchy, geometry;
    struct chain *chains;
    size_t count, capacity, scopes, blocks;
    struct bytes values;  /* now: the frame of the next block */
    uint64_t start, time; /* `time` gets its step once a value or the end needs it */

    /* The block that is being gathered. It has begun if it has a step. */
    struct bytes frame, times;
    size_t steps, gathered;
    uint64_t first_time, last_time;
};

static uint8_t *extend(struct bytes *bytes, size_t size)
{
    bytes->at = reserve(bytes->at, &bytes->capacity, bytes->size + size, 1);
    bytes->size += size;
    return bytes->at + bytes->size - size;
}

static void add(struct bytes *bytes, const void *from, size_t size)
{
    if (size)
        memcpy(extend(bytes, size), from, size);
}

static void add_byte(struct bytes *bytes, uint64_t byte)
{
    *extend(bytes, 1) = (uint8_t)byte;
}

static void add_number(struct bytes *bytes, uint64_t number)
{
    for (unsigned shift = 64; shift;)
        add_byte(bytes, number >> (shift -= 8));
}

/* `last` is what the last byte must be below: 0x40 leaves room for a sign. */
static void add_leb128(struct bytes *bytes, uint64_t value, unsigned last)
{
    for (; value >= last; value >>= 7)
        add_byte(bytes, value | 0x80);
    add_byte(bytes, value);
}

static void add_varint(struct bytes *bytes, uint64_t value)
{
    add_leb128(bytes, value, 0x80);
}

static void clear(struct bytes *bytes)
{
    free(bytes->at);
    *bytes = (struct bytes){0};
}

static struct bytes deflated(const struct bytes *plain, int window)
{
    z_stream zlib = {.next_in = plain->at, .avail_in = (uInt)plain->size};
    /* With these arguments and room for the worst case, only memory can lack. */
    if (deflateInit2(&zlib, Z_BEST_SPEED, Z_DEFLATED, window, DEFLATE_MEMORY, Z_DEFAULT_STRATEGY) !=
        Z_OK)
        exit(error_print(&(struct error){"dimsim: out of memory"}));
    struct bytes packed = {0};
    zlib.avail_out = (uInt)deflateBound(&zlib, plain->size);
    zlib.next_out = extend(&packed, zlib.avail_out);
    deflate(&zlib, Z_FINISH);
    packed.size = zlib.total_out;
    deflateEnd(&zlib);
    return packed;
}

/* Packs them in place, if that makes them fewer. Returns how many they were. */
static size_t pack(struct bytes *bytes)
{
    const size_t size = bytes->size;
    if (size < WORTH_PACKING)
        return size;
    struct bytes packed = deflated(bytes, MAX_WBITS);
    clear(packed.size < size ? bytes : &packed);
    if (packed.size)
        *bytes = packed;
    return size;
}

static void move(struct bytes *to, struct bytes *from)
{
    add(to, from->at, from->size);
    clear(from);
}

static void put_block(FILE *out, enum fst_block_type type, struct bytes *body)
{
    struct bytes head = {0};
    add_byte(&head, type);
    add_number(&head, FST_NUMBER + body->size);
    fwrite(head.at, 1, head.size, out);
    fwrite(body->at, 1, body->size, out);
    clear(&head);
    clear(body);
}

static void put_header(const struct fst_writer *writer)
{
    static const char version[FST_VERSION_SIZE] = "dimsim";
    struct bytes body = {0};
    const uint64_t numbers[] = {writer->start, writer->time,   __builtin_bswap64(FST_EULER),
                                BLOCK_SIZE,    writer->scopes, writer->count,
                                writer->count, writer->blocks};
    for (size_t i = 0; i < COUNT(numbers); i++)
        add_number(&body, numbers[i]);
    add_byte(&body, (uint8_t)writer->timescale);
    add(&body, version, sizeof version);
    /* No date, so that equal runs give equal files; Verilog; and no offset of time. */
    const size_t rest = FST_HEADER_SIZE - FST_NUMBER - body.size;
    memset(extend(&body, rest), 0, rest);
    put_block(writer->out, FST_HEADER, &body);
}

static void add_chains(struct fst_writer *writer, struct bytes *body)
{
    struct bytes index = {0};
    size_t last = body->size, idle = 0;
    add_byte(body, FST_ZLIB);
    for (struct chain *chain = writer->chains; chain < writer->chains + writer->count; chain++) {
        if (!chain->changes.size) {
            idle++;
            continue;
        }
        if (idle)
            add_varint(&index, idle << 1);
        add_leb128(&index, (body->size - last) << 1 | 1, 0x40);
        last = body->size;
        idle = chain->step = 0;
        const size_t size = pack(&chain->changes);
        add_varint(body, chain->changes.size < size ? size : 0);
        move(body, &chain->changes);
    }
    if (idle)
        add_varint(&index, idle << 1);
    add_number(&index, index.size);
    move(body, &index);
}

static void put_changes(struct fst_writer *writer)
{
    struct bytes body = {0};
    add_number(&body, writer->first_time);
    add_number(&body, writer->last_time);
    add_number(&body, writer->gathered);
    add_varint(&body, pack(&writer->frame));
    add_varint(&body, writer->frame.size);
    add_varint(&body, writer->count);
    move(&body, &writer->frame);
    add_varint(&body, writer->count);
    add_chains(writer, &body);
    const size_t size = pack(&writer->times), packed_size = writer->times.size;
    move(&body, &writer->times);
    add_number(&body, size);
    add_number(&body, packed_size);
    add_number(&body, writer->steps);
    put_block(writer->out, FST_CHANGES_SIGNED, &body);
    writer->blocks++;
    writer->steps = writer->gathered = 0;
}

/* A block starts at the time where the last ended, since GTKWave finds no value between two. */
static void add_step(struct fst_writer *writer)
{
    if (!writer->steps) {
        if (!writer->blocks)
            writer->start = writer->last_time = writer->time;
        writer->first_time = writer->last_time;
        add(&writer->frame, writer->values.at, writer->values.size);
        add_varint(&writer->times, writer->first_time);
        writer->steps++;
    }
    if (writer->time > writer->last_time) {
        add_varint(&writer->times, writer->time - writer->last_time);
        writer->last_time = writer->time;
        writer->steps++;
    }
}

static void *begin(FILE *out, int timescale)
{
    struct fst_writer *const writer = allocate(1, sizeof *writer);
    writer->out = out;
    writer->timescale = timescale;
    put_header(writer); /* to keep its place */
    return writer;
}

static void add_entry(struct bytes *hierarchy, enum fst_tag tag, const char *name)
{
    add_byte(hierarchy, tag);
    add_byte(hierarchy, 0); /* a scope is a module, and a variable has no direction */
    add(hierarchy, name, strlen(name) + 1);
}

static void enter_scope(void *state, const char *name)
{
    struct fst_writer *const writer = state;
    add_entry(&writer->hierarchy, FST_SCOPE, name);
    add_byte(&writer->hierarchy, '\0'); /* the module has no name */
    writer->scopes++;
}

static void leave_scope(void *state)
{
    struct fst_writer *const writer = state;
    add_byte(&writer->hierarchy, FST_SCOPE_END);
}

static void declare(void *state, const char *name, unsigned width)
{
    struct fst_writer *const writer = state;
    add_entry(&writer->hierarchy, width == WAVE_TEXT ? FST_STRING : FST_WIRE, name);
    add_varint(&writer->hierarchy, width);
    add_varint(&writer->hierarchy, 0); /* it is no alias */
    add_varint(&writer->geometry, width == WAVE_TEXT ? ANY_LENGTH : width);
    writer->chains =
        reserve(writer->chains, &writer->capacity, writer->count + 1, sizeof *writer->chains);
    writer->chains[writer->count++] = (struct chain){.place = writer->values.size};
    memset(extend(&writer->values, width), 'x', width);
}

static void put_time(void *state, uint64_t time)
{
    struct fst_writer *const writer = state;
    writer->time = time;
}

static void add_change(struct bytes *changes, uint64_t steps, unsigned width, const char *value)
{
    if (width == WAVE_TEXT) {
        add_varint(changes, steps << 1);
        add_varint(changes, strlen(value));
        add(changes, value, strlen(value));
    } else if (width == 1) {
        static const char others[] = FST_OTHER_LEVELS;
        const char *const other = strchr(others, *value);
        add_varint(changes, other ? steps << 4 | (uint64_t)(other - others) << 1 | 1
                                  : steps << 2 | (uint64_t)(*value & 1) << 1);
    } else if (strspn(value, "01") < width) {
        add_varint(changes, steps << 1 | 1);
        add(changes, value, width);
    } else {
        add_varint(changes, steps << 1);
        const size_t size = (width + 7) / 8;
        uint8_t *const bytes = memset(extend(changes, size), 0, size);
        for (unsigned i = 0; i < width; i++)
            bytes[i / 8] |= (uint8_t)((value[i] & 1) << (7 - i % 8));
    }
}

static void put_value(void *state, unsigned signal, unsigned width, const char *value)
{
    struct fst_writer *const writer = state;
    /* Every block repeats all values, so a large design gets larger blocks. */
    if (writer->time > writer->last_time &&
        writer->gathered + writer->times.size > BLOCK_SIZE + writer->values.size)
        put_changes(writer);
    add_step(writer);
    struct chain *const chain = &writer->chains[signal];
    const size_t before = chain->changes.size;
    add_change(&chain->changes, writer->steps - 1 - chain->step, width, value);
    chain->step = writer->steps - 1;
    writer->gathered += chain->changes.size - before;
    memcpy(writer->values.at + chain->place, value, width);
}

static void end(void *state)
{
    struct fst_writer *const writer = state;
    add_step(writer);
    put_changes(writer);

    struct bytes body = {0};
    add_number(&body, pack(&writer->geometry));
    add_number(&body, writer->count);
    move(&body, &writer->geometry);
    put_block(writer->out, FST_GEOMETRY, &body);

    struct bytes packed = deflated(&writer->hierarchy, GZIP);
    add_number(&body, writer->hierarchy.size);
    move(&body, &packed);
    put_block(writer->out, FST_HIERARCHY_GZIP, &body);

    /* On a plain file this fails only if writing does, and ferror() then tells. */
    if (!fseek(writer->out, 0, SEEK_SET))
        put_header(writer);
}

static void close_writer(void *state)
{
    struct fst_writer *const writer = state;
    for (size_t i = 0; i < writer->count; i++)
        clear(&writer->chains[i].changes);
    clear(&writer->hierarchy);
    clear(&writer->geometry);
    clear(&writer->values);
    clear(&writer->frame);
    clear(&writer->times);
    free(writer->chains);
    free(writer);
}

const struct wave_format fst_format = {begin,    enter_scope, leave_scope, declare,
                                       put_time, put_value,   end,         close_writer};
