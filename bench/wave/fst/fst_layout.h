/*
 * GTKWave's FST format. A file is a row of blocks: a header, blocks of changes in the order of
 * time, then the geometry (the widths again) and the hierarchy (the declarations).
 *
 * A block is its type in one byte, then its size, which counts itself. A "number" is 64 bits, the
 * highest byte first; a "varint" is LEB128. A block of changes holds:
 *
 *     numbers   its first time, its last time, and the size of all chains unpacked
 *     frame     varints: size, packed size and signals; then every value before the block, as text
 *     varint    signals
 *     byte      the packer of the chains
 *     chains    one for each signal that changes: a varint, its size or 0 if it is not packed; then
 *               its changes, each a varint that counts the steps from the last, and the value
 *     index     where each signal's chain is; then the index's size, a number
 *     times     a varint for each step, its distance from the last; then three numbers: size,
 *               packed size and steps
 *
 * The frame, the times and the geometry are packed with zlib, unless their two sizes are equal.
 */
#ifndef WAVE_FST_LAYOUT_H
#define WAVE_FST_LAYOUT_H

#include <stdint.h>

#define FST_NUMBER       UINT64_C(8) /* bytes */
#define FST_HEADER_SIZE  329
#define FST_VERSION_SIZE 128
#define FST_DATE_SIZE    119
#define FST_EULER        UINT64_C(0x4005bf0a8b145769) /* a double that shows the order of bytes */
#define FST_ARRAY_SCOPE  22                           /* among the types of scope */
#define FST_OTHER_LEVELS "xzhuwl-?"                   /* of one bit, by their codes */

enum fst_block_type {
    FST_HEADER = 0,
    FST_CHANGES = 1,
    FST_BLACKOUT = 2,
    FST_GEOMETRY = 3,
    FST_HIERARCHY_GZIP = 4,
    FST_CHANGES_ALIASED = 5, /* signals may share a chain */
    FST_HIERARCHY_LZ4 = 6,
    FST_HIERARCHY_LZ4_TWICE = 7,
    FST_CHANGES_SIGNED = 8, /* the same, with a shorter index of signed varints */
    FST_WRAPPER = 254,      /* the whole file, in gzip */
};

/* What an entry of the hierarchy starts with. All up to FST_SHORTREAL are types of variable. */
enum fst_tag {
    FST_EVENT = 0,
    FST_REAL = 3,
    FST_REAL_PARAMETER = 4,
    FST_WIRE = 16,
    FST_PORT = 18,
    FST_REALTIME = 20,
    FST_STRING = 21,
    FST_SHORTREAL = 29,
    FST_ATTRIBUTE = 252,
    FST_ATTRIBUTE_END = 253,
    FST_SCOPE = 254,
    FST_SCOPE_END = 255,
};

enum fst_packer { FST_ZLIB = 'Z', FST_LZ4 = '4', FST_FASTLZ = 'F' };

#endif
