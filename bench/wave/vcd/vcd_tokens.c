#include "wave/vcd/vcd_tokens.h"

#include "base/memory.h"
#include "wave/wave_builder.h"

#include <ctype.h>
#include <stdlib.h>

#define PADDING         (2 * WAVE_SLACK)
#define MAX_TOKEN       (4u << 20) /* room for the longest string, with every byte escaped */
#define DOS_END_OF_FILE 0x1a

void tokens_open(struct tokens *tokens, struct input *input, const char *path)
{
    *tokens = (struct tokens){.input = input, .path = path};
    tokens->buffer = reserve(NULL, &tokens->capacity, PADDING, 1);
    tokens->at = tokens->limit = tokens->end = tokens->buffer;
}

static bool refill(struct tokens *tokens, struct error *error)
{
    const char *block;
    size_t size;
    const size_t kept = (size_t)(tokens->end - tokens->limit);
    if (kept)
        memmove(tokens->buffer, tokens->limit, kept);
    if (!input_block(tokens->input, &block, &size, error))
        return false;
    tokens->buffer = reserve(tokens->buffer, &tokens->capacity, kept + size + PADDING, 1);
    memcpy(tokens->buffer + kept, block, size);
    memset(tokens->buffer + kept + size, ' ', PADDING);
    tokens->at = tokens->buffer;
    tokens->end = tokens->limit = tokens->buffer + kept + size;
    tokens->ended = !size;
    while (size && tokens->limit > tokens->at && !is_space(tokens->limit[-1]))
        tokens->limit--;
    return true;
}

static bool refuse(struct tokens *tokens, const char *cause, struct error *error)
{
    tokens->failed = true;
    return FAIL(error, "%s:%lu: %s", tokens->path, tokens_line(tokens), cause);
}

bool tokens_seek(struct tokens *tokens, struct error *error)
{
    for (;;) {
        for (; tokens->at < tokens->limit; tokens->at++) {
            if (!is_space(*tokens->at))
                return true;
            if (!isspace((unsigned char)*tokens->at) && *tokens->at != DOS_END_OF_FILE)
                return refuse(tokens, "a control character: the file is damaged", error);
            tokens->line_feeds += *tokens->at == '\n';
            tokens->returns += *tokens->at == '\r';
        }
        if (tokens->ended || tokens->failed)
            return false;
        if ((size_t)(tokens->end - tokens->limit) > MAX_TOKEN)
            return refuse(tokens, "a word is longer than the limit of 4 MiB", error);
        tokens->failed = !refill(tokens, error);
    }
}

unsigned long tokens_line(const struct tokens *tokens)
{
    const unsigned long ends =
        tokens->line_feeds > tokens->returns ? tokens->line_feeds : tokens->returns;
    /* The end of the file is on its last line, not after it. */
    return ends + !(ends && tokens->ended && tokens->end == tokens->buffer);
}

bool tokens_locate(const struct tokens *tokens, struct error *error)
{
    if (!tokens->failed)
        error_locate(error, tokens->path, tokens_line(tokens));
    return false;
}

bool tokens_cut_short(const struct tokens *tokens, const char *cause, struct error *error)
{
    return !tokens->failed && FAIL(error, "the file is cut short: %s", cause);
}

bool tokens_skip_section(struct tokens *tokens, struct error *error)
{
    for (;;) {
        const struct token token = tokens_next(tokens, error);
        if (!token.size)
            return tokens_cut_short(tokens, "$end is missing", error);
        if (token_is(token, "$end"))
            return true;
    }
}

void tokens_close(struct tokens *tokens)
{
    input_close(tokens->input);
    free(tokens->buffer);
}
