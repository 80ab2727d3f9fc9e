/* Eight bytes of text as one number, the first byte lowest, to work on them all at once. */
#ifndef WAVE_EIGHT_BYTES_H
#define WAVE_EIGHT_BYTES_H

#include <stdint.h>
#include <string.h>

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

static inline uint64_t first_byte_lowest(uint64_t bytes)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(bytes) : bytes;
}

static inline uint64_t load_eight(const char *text)
{
    uint64_t bytes;
    memcpy(&bytes, text, sizeof bytes);
    return first_byte_lowest(bytes);
}

static inline void store_eight(char *text, uint64_t bytes)
{
    bytes = first_byte_lowest(bytes);
    memcpy(text, &bytes, sizeof bytes);
}

#endif
