#include "wave/vcd/vcd_tokens.h"

#include "base/memory.h"
#include "wave/wave_builder.h"

#include <ctype.h>
#include <stdlib.h>

#define PADDING         (2 * WAVE_SLACK)
#define MAX_WORD        (4u << 20) /* room for the longest string, with every byte escaped */
#define DOS_END_OF_FILE 0x1a

void words_open(struct words *words, struct input *input, const char *path)
{
    *words = (struct words){.input = input, .path = path};
    words->buffer = reserve(NULL, &words->capacity, PADDING, 1);
    words->at = words->limit = words->end = words->buffer;
}

static bool refill(struct words *words, struct error *error)
{
    const char *block;
    size_t size;
    const size_t kept = (size_t)(words->end - words->limit);
    if (kept)
        memmove(words->buffer, words->limit, kept);
    if (!input_block(words->input, &block, &size, error))
        return false;
    words->buffer = reserve(words->buffer, &words->capacity, kept + size + PADDING, 1);
    memcpy(words->buffer + kept, block, size);
    memset(words->buffer + kept + size, ' ', PADDING);
    words->at = words->buffer;
    words->end = words->limit = words->buffer + kept + size;
    words->ended = !size;
    while (size && words->limit > words->at && !is_space(words->limit[-1]))
        words->limit--;
    return true;
}

static bool refuse(struct words *words, const char *cause, struct error *error)
{
    words->failed = true;
    return FAIL(error, "%s:%lu: %s", words->path, words_line(words), cause);
}

bool words_seek(struct words *words, struct error *error)
{
    for (;;) {
        for (; words->at < words->limit; words->at++) {
            if (!is_space(*words->at))
                return true;
            if (!isspace((unsigned char)*words->at) && *words->at != DOS_END_OF_FILE)
                return refuse(words, "a control character: the file is damaged", error);
            words->line_feeds += *words->at == '\n';
            words->returns += *words->at == '\r';
        }
        if (words->ended || words->failed)
            return false;
        if ((size_t)(words->end - words->limit) > MAX_WORD)
            return refuse(words, "a word is longer than the limit of 4 MiB", error);
        words->failed = !refill(words, error);
    }
}

unsigned long words_line(const struct words *words)
{
    const unsigned long ends =
        words->line_feeds > words->returns ? words->line_feeds : words->returns;
    /* The end of the file is on its last line, not after it. */
    return ends + !(ends && words->ended && words->end == words->buffer);
}

void words_close(struct words *words)
{
    input_close(words->input);
    free(words->buffer);
}
