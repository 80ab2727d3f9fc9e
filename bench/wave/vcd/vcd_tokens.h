/*
 * Splits a text file at white space. The buffer holds only whole words, so a word is scanned with
 * no check for the buffer's end, and eight bytes at a time.
 */
#ifndef WAVE_WORDS_H
#define WAVE_WORDS_H

#include "base/input.h"

#include <endian.h>
#include <stdint.h>
#include <string.h>

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

struct words {
    struct input *input;
    const char *path;
    char *buffer;
    size_t capacity;
    const char *at, *limit, *end; /* from `limit` to `end` is a word that is still incomplete */
    unsigned long line_feeds, returns;
    bool ended;
    bool failed; /* reading did, and the error already names the file */
};

/* Valid until the next is read. At least eight bytes after it may be read too. */
struct word {
    const char *text;
    size_t size; /* 0 at the end of the file */
};

/* Takes over `input`. */
void words_open(struct words *words, struct input *input, const char *path);
/* Skips white space, reading on as needed. Returns false at the end of the file, or on failure. */
bool words_seek(struct words *words, struct error *error);
/* Of the word last read. */
unsigned long words_line(const struct words *words);
void words_close(struct words *words);

static inline bool is_space(char c)
{
    return (unsigned char)c <= ' ';
}

static inline uint64_t load_eight(const char *text)
{
    uint64_t bytes;
    memcpy(&bytes, text, sizeof bytes);
    return le64toh(bytes);
}

static inline size_t word_size(const char *text)
{
    for (size_t size = 0;; size += 8) {
        const uint64_t bytes = load_eight(text + size);
        const uint64_t spaces = (bytes - EACH_BYTE(' ' + 1)) & ~bytes & EACH_BYTE(0x80);
        if (spaces)
            return size + (size_t)__builtin_ctzll(spaces) / 8;
    }
}

/* Whether the next word follows at once, so that reading it leaves the last one valid. */
static inline bool words_close_by(const struct words *words)
{
    return words->at + 1 < words->limit && (unsigned char)words->at[1] > ' ' &&
           (*words->at == '\n' || *words->at == ' ');
}

static inline struct word words_next(struct words *words, struct error *error)
{
    if (words_close_by(words))
        words->line_feeds += *words->at++ == '\n';
    else if (!words_seek(words, error))
        return (struct word){"", 0};
    const struct word word = {words->at, word_size(words->at)};
    words->at += word.size;
    return word;
}

static inline bool word_is(struct word word, const char *text)
{
    return word.size == strlen(text) && !memcmp(word.text, text, word.size);
}

#endif
