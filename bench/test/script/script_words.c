#include "test/script/script_words.h"

#include "base/memory.h"
#include "base/units.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Text pasted from a datasheet or a web page brings the wide ones along. */
static size_t space_size(const char *text)
{
    static const char *const wide[] = {
        "\xc2\xa0",     "\xe2\x80\x89", "\xe2\x80\x8b", /* no-break, thin, zero-width */
        "\xe2\x80\xaf", "\xe3\x80\x80", "\xef\xbb\xbf", /* narrow, ideographic, a stray BOM */
        "\xa0",                                         /* no-break, in Windows code pages */
    };
    if (isascii(*text))
        return isspace(*text) != 0;
    for (size_t i = 0; i < COUNT(wide); i++)
        if (!strncmp(text, wide[i], strlen(wide[i])))
            return strlen(wide[i]);
    return 0;
}

void words_split(struct words *words, const char *line)
{
    const char *const end = line + strcspn(line, "#");
    const char *first = NULL, *last = line;
    free(words->storage);
    char *to = words->storage = allocate((size_t)(end - line) + 1, 2);
    words->count = words->next = 0;

    bool spaced = true;
    char previous = '\0';
    while (line < end) {
        const size_t space = space_size(line);
        if (space) {
            spaced = true;
            line += space;
            continue;
        }
        first = first ? first : line;
        const char c = *line++;
        if (!previous || c == '=' || previous == '=' || (spaced && c != '@' && previous != '@')) {
            words->at = reserve(words->at, &words->capacity, words->count + 1, sizeof *words->at);
            words->at[words->count++] = (struct word){++to, !spaced};
        }
        *to++ = previous = (char)tolower((unsigned char)c);
        spaced = false;
        last = line;
    }
    free(words->typed);
    words->typed = first ? format_text("%.*s", (int)(last - first), first) : NULL;
}

void words_free(struct words *words)
{
    free(words->at);
    free(words->storage);
    free(words->typed);
}

const char *words_peek(const struct words *words, size_t ahead)
{
    return words->next + ahead < words->count ? words->at[words->next + ahead].text : "";
}

bool words_accept(struct words *words, const char *word)
{
    const bool found = !strcmp(words_peek(words, 0), word);
    words->next += found;
    return found;
}

bool words_take(struct words *words, const char *wanted, char **word)
{
    if (words->next == words->count)
        return FAIL(words->error, "expected %s after '%.40s'", wanted,
                    words->at[words->next - 1].text);
    *word = words->at[words->next++].text;
    return true;
}

bool words_choice(struct words *words, const char *const *choices, size_t count, size_t *choice)
{
    for (*choice = 0; *choice < count; ++*choice)
        if (words_accept(words, choices[*choice]))
            return true;

    char list[80], *end = list, *word;
    for (size_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, !i ? "" : i + 1 < count ? ", " : " or "), choices[i]);
    if (words_take(words, list, &word))
        error_set(words->error, "expected %s, not '%.40s'", list, word);
    return false;
}

bool words_byte(struct words *words, uint8_t *byte)
{
    char *word;
    uint64_t value;
    if (!words_take(words, "a byte", &word) || !parse_number(word, UINT8_MAX, &value, words->error))
        return false;
    *byte = (uint8_t)value;
    return true;
}

bool words_quantity(struct words *words, const char *wanted, quantity_parser *parse,
                    uint64_t *value)
{
    char *word;
    if (!words_take(words, wanted, &word))
        return false;
    if (parse(word, value, words->error))
        return true;

    /* The unit may be a word of its own. If it is not, the first error is the one to keep. */
    struct error unused;
    char *const joined = format_text("%s %s", word, words_peek(words, 0));
    const bool parsed = parse(joined, value, &unused);
    free(joined);
    words->next += parsed;
    return parsed;
}

bool words_end(struct words *words)
{
    return words->next == words->count ||
           FAIL(words->error, "unexpected '%.40s'", words_peek(words, 0));
}
