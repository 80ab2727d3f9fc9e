/*
 * Splits a text file at white space. The buffer holds only whole tokens, so a token is scanned with
 * no check for the buffer's end, and eight bytes at a time.
 */
#ifndef WAVE_VCD_TOKENS_H
#define WAVE_VCD_TOKENS_H

#include "base/input.h"
#include "wave/eight_bytes.h"

#include <stdint.h>
#include <string.h>

/* The arguments for "%.*s" that quote a token in an error. */
#define QUOTED(token) (int)((token).size < 40 ? (token).size : 40), (token).text

struct tokens {
    struct input *input;
    const char *path;
    char *buffer;
    size_t capacity;
    const char *at, *limit, *end; /* from `limit` to `end` is a token that is still incomplete */
    unsigned long line_feeds, returns;
    bool ended;
    bool failed; /* reading did, and the error already names the file */
};

/* Valid until the next is read. At least eight bytes after it may be read too. */
struct token {
    const char *text;
    size_t size; /* 0 at the end of the file */
};

/* Takes over `input`. */
void tokens_open(struct tokens *tokens, struct input *input, const char *path);
/* Skips white space, reading on as needed. Returns false at the end of the file, or on failure. */
bool tokens_seek(struct tokens *tokens, struct error *error);
/* Of the token last read. */
unsigned long tokens_line(const struct tokens *tokens);
/* Puts the file and line in front of the error, unless they are there. Returns false. */
bool tokens_locate(const struct tokens *tokens, struct error *error);
/* Sets `cause` as the error, unless the file ended because reading it failed. */
bool tokens_cut_short(const struct tokens *tokens, const char *cause, struct error *error);
/* Skips to the next $end. */
bool tokens_skip_section(struct tokens *tokens, struct error *error);
void tokens_close(struct tokens *tokens);

static inline bool is_space(char c)
{
    return (unsigned char)c <= ' ';
}

static inline size_t token_size(const char *text)
{
    for (size_t size = 0;; size += 8) {
        const uint64_t bytes = load_eight(text + size);
        const uint64_t spaces = (bytes - EACH_BYTE(' ' + 1)) & ~bytes & EACH_BYTE(0x80);
        if (spaces)
            return size + (size_t)__builtin_ctzll(spaces) / 8;
    }
}

/* Whether the next token follows at once, so that reading it leaves the last one valid. */
static inline bool tokens_close_by(const struct tokens *tokens)
{
    return tokens->at + 1 < tokens->limit && (unsigned char)tokens->at[1] > ' ' &&
           (*tokens->at == '\n' || *tokens->at == ' ');
}

static inline struct token tokens_next(struct tokens *tokens, struct error *error)
{
    if (tokens_close_by(tokens))
        tokens->line_feeds += *tokens->at++ == '\n';
    else if (!tokens_seek(tokens, error))
        return (struct token){"", 0};
    const struct token token = {tokens->at, token_size(tokens->at)};
    tokens->at += token.size;
    return token;
}

static inline bool token_is(struct token token, const char *text)
{
    return token.size == strlen(text) && !memcmp(token.text, text, token.size);
}

#endif
