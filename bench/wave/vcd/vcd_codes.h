/* Finds the track that a VCD's identifier code stands for. */
#ifndef WAVE_VCD_CODES_H
#define WAVE_VCD_CODES_H

#include "wave/vcd/vcd_tokens.h"

#define CODES_DIRECT (1u << 21)
#define NO_TRACK     UINT32_MAX

/* All zeros is an empty table, in which only codes_add() may look. */
struct codes {
    unsigned *direct;   /* the track plus 1, for a code of up to three ASCII characters */
    struct code *slots; /* an open hash table of the others */
    size_t mask, count;
    char *texts;
    size_t texts_size, texts_capacity;
};

/* Returns the code's track, which is `track` if the code is new. */
unsigned codes_add(struct codes *codes, struct token code, unsigned track);
unsigned codes_find_hashed(const struct codes *codes, struct token code);
void codes_free(struct codes *codes);

/* The place in `direct` of the code at `text`, and its size; or else CODES_DIRECT. */
static inline unsigned codes_index(const char *text, size_t *size)
{
    const unsigned char *const c = (const unsigned char *)text;
    *size = 1;
    if (is_space(text[1]))
        return c[0]; /* those over 127 are free: a longer code's second character is over 32 */
    *size = 2;
    if (is_space(text[2]))
        return (c[0] | c[1]) & 0x80 ? CODES_DIRECT : c[0] | (unsigned)c[1] << 7;
    *size = 3;
    if (!is_space(text[3]) || (c[0] | c[1] | c[2]) & 0x80)
        return CODES_DIRECT;
    return c[0] | (unsigned)c[1] << 7 | (unsigned)c[2] << 14;
}

/* As codes_find(), but it knows only the codes in `direct`. */
static inline unsigned codes_find_short(const struct codes *codes, const char *text, size_t *size)
{
    const unsigned index = is_space(*text) ? CODES_DIRECT : codes_index(text, size);
    return index < CODES_DIRECT ? codes->direct[index] - 1 : NO_TRACK;
}

/* The track of the code at `text`, or NO_TRACK. */
static inline unsigned codes_find(const struct codes *codes, const char *text, size_t *size)
{
    if (is_space(*text))
        return NO_TRACK;
    const unsigned index = codes_index(text, size);
    if (index < CODES_DIRECT)
        return codes->direct[index] - 1;
    *size = token_size(text);
    return codes_find_hashed(codes, (struct token){text, *size});
}

#endif
