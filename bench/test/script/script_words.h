/* One line of a script, as lower-case words to be taken from left to right. */
#ifndef TEST_SCRIPT_WORDS_H
#define TEST_SCRIPT_WORDS_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

struct word {
    char *text;
    bool attached; /* an "=" with no space before it */
};

struct words {
    struct word *at;
    size_t count, capacity, next;
    char *storage;
    char *typed; /* the line less its comment and outer spaces */
    struct error *error;
};

/* "=" is always a word of its own, and "@" joins its neighbours. */
void words_split(struct words *words, const char *line);
void words_free(struct words *words);

/* "" past the end. */
const char *words_peek(const struct words *words, size_t ahead);
/* Takes the next word if it is that one. */
bool words_accept(struct words *words, const char *word);

/* Each takes what it names, or fills in the error. */
bool words_take(struct words *words, const char *wanted, char **word);
bool words_choice(struct words *words, const char *const *choices, size_t count, size_t *choice);
bool words_byte(struct words *words, uint8_t *byte);
typedef bool quantity_parser(const char *text, uint64_t *value, struct error *error);
bool words_quantity(struct words *words, const char *wanted, quantity_parser *parse,
                    uint64_t *value);
bool words_end(struct words *words);

#endif
