#include "wave/fst/fst_unpack.h"

#include "base/memory.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#define PORTION      (32u << 10)
#define ZLIB_OR_GZIP (MAX_WBITS + 32)
#define FASTLZ_NEAR  8192u                      /* the farthest that 13 bits reach */
#define FARTHEST     (FASTLZ_NEAR + UINT16_MAX) /* of any match; LZ4's are nearer */

/* LZ4 and FastLZ are rows of runs: bytes to take as they are, or a match with earlier ones. */
struct unpacker {
    struct fst_supply supply;
    struct fst_stream packed;
    z_stream zlib;
    void (*read_run)(struct unpacker *unpacker);
    uint64_t run;       /* what is left of it */
    size_t distance;    /* back to the match; 0 for bytes as they are */
    bool match_follows; /* LZ4: the token's low half is still to use */
    uint8_t token;
    uint8_t level; /* FastLZ: 1 or 2, once the first byte is read */
};

static bool give_inflated(struct fst_supply *supply, const uint8_t *start, uint8_t *to, size_t size)
{
    (void)start;
    struct unpacker *const unpacker = (struct unpacker *)supply;
    struct fst_stream *const packed = &unpacker->packed;
    z_stream *const zlib = &unpacker->zlib;
    zlib->next_out = to;
    zlib->avail_out = (uInt)size;
    int status = Z_OK;
    /* After the last byte comes the checksum. */
    while (status == Z_OK && (zlib->avail_out || !supply->left)) {
        if (!fst_held(packed) && fst_left(packed) && !fst_stream_fill(packed, 1))
            return false;
        zlib->next_in = packed->at;
        zlib->avail_in = (uInt)fst_held(packed);
        status = inflate(zlib, Z_NO_FLUSH);
        packed->at = zlib->next_in;
    }
    return !zlib->avail_out && status == (supply->left ? Z_OK : Z_STREAM_END);
}

/* Adds up bytes, to the first that is not 255. */
static uint64_t read_extension(struct fst_stream *packed)
{
    uint64_t sum = 0;
    for (uint8_t byte = UINT8_MAX; byte == UINT8_MAX; sum += byte)
        byte = fst_byte(packed);
    return sum;
}

static void read_lz4_run(struct unpacker *unpacker)
{
    enum { EXTENDED = 15, SHORTEST_MATCH = 4 };
    struct fst_stream *const packed = &unpacker->packed;
    const bool match = unpacker->match_follows;
    unpacker->match_follows = !match;
    if (match) {
        unpacker->distance = fst_byte(packed);
        unpacker->distance |= (size_t)fst_byte(packed) << 8;
        packed->failed |= !unpacker->distance;
    } else {
        unpacker->distance = 0;
        unpacker->token = fst_byte(packed);
    }
    const unsigned length = match ? unpacker->token & EXTENDED : unpacker->token >> 4;
    unpacker->run =
        length + (length == EXTENDED ? read_extension(packed) : 0) + (match ? SHORTEST_MATCH : 0);
}

static void read_fastlz_run(struct unpacker *unpacker)
{
    enum { LOW_BITS = 31, EXTENDED = 7 };
    struct fst_stream *const packed = &unpacker->packed;
    const uint8_t token = fst_byte(packed);
    unsigned length = token >> 5;
    /* The first run cannot be a match, so its high bits are free to give the level. */
    if (!unpacker->level) {
        unpacker->level = (uint8_t)(length + 1);
        packed->failed |= unpacker->level > 2;
        length = 0;
    }
    if (!length) {
        unpacker->run = (token & LOW_BITS) + 1u;
        unpacker->distance = 0;
        return;
    }
    unpacker->run = length + 2;
    if (length == EXTENDED)
        unpacker->run += unpacker->level == 1 ? fst_byte(packed) : read_extension(packed);
    unpacker->distance = ((size_t)(token & LOW_BITS) << 8 | fst_byte(packed)) + 1;
    if (unpacker->level == 2 && unpacker->distance == FASTLZ_NEAR) {
        unpacker->distance += (size_t)fst_byte(packed) << 8;
        unpacker->distance += fst_byte(packed);
    }
}

/* A match may overlap itself, and then repeats: each copy doubles what the next can take. */
static void copy_match(uint8_t *to, size_t distance, size_t count)
{
    const uint8_t *const from = to - distance;
    for (; count > distance; distance *= 2) {
        memcpy(to, from, distance);
        to += distance;
        count -= distance;
    }
    memcpy(to, from, count);
}

static bool give_runs(struct fst_supply *supply, const uint8_t *start, uint8_t *to, size_t size)
{
    struct unpacker *const unpacker = (struct unpacker *)supply;
    while (size) {
        if (!unpacker->run)
            unpacker->read_run(unpacker);
        if (unpacker->packed.failed || unpacker->distance > (size_t)(to - start))
            return false;
        const size_t count = unpacker->run < size ? (size_t)unpacker->run : size;
        if (unpacker->distance) {
            copy_match(to, unpacker->distance, count);
        } else {
            const uint8_t *const bytes = fst_bytes(&unpacker->packed, count);
            if (!bytes)
                return false;
            memcpy(to, bytes, count);
        }
        unpacker->run -= count;
        to += count;
        size -= count;
    }
    return supply->left || !unpacker->run;
}

static void close_unpacker(struct fst_supply *supply)
{
    struct unpacker *const unpacker = (struct unpacker *)supply;
    inflateEnd(&unpacker->zlib);
    fst_stream_close(&unpacker->packed);
}

struct fst_stream fst_unpack(struct fst_stream packed, enum fst_packer packer, uint64_t size)
{
    struct unpacker *const unpacker = allocate(1, sizeof *unpacker);
    const bool runs = packer != FST_ZLIB;
    /* A small part takes less memory whole than with its unpacker kept open. */
    unpacker->supply =
        (struct fst_supply){.left = size,
                            .portion = size <= FST_UNPACK_MEMORY ? (size_t)size : PORTION,
                            .history = runs ? FARTHEST : 0,
                            .give = runs ? give_runs : give_inflated,
                            .close = close_unpacker};
    unpacker->packed = packed;
    unpacker->read_run = packer == FST_LZ4 ? read_lz4_run : read_fastlz_run;
    /* If this fails, so does inflate(). */
    if (!runs)
        inflateInit2(&unpacker->zlib, ZLIB_OR_GZIP);
    return (struct fst_stream){.supply = &unpacker->supply};
}
