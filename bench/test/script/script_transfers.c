#include "test/script/script_transfers.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define MAX_MESSAGES 42 /* Linux's I2C_RDWR_IOCTL_MAX_MSGS */

static bool is_message(const char *word)
{
    return (word[0] == 'r' || word[0] == 'w') &&
           (isdigit((unsigned char)word[1]) || word[1] == '?' || word[1] == '@');
}

static bool is_program(const char *word)
{
    const char *const slash = strrchr(word, '/');
    return !strcmp(slash ? slash + 1 : word, "i2ctransfer");
}

bool is_transfer(const struct words *words)
{
    const char *const first = words_peek(words, 0);
    return is_message(first) || is_program(words_peek(words, !strcmp(first, "sudo")));
}

/* [sudo] i2ctransfer [FLAG...] BUS */
static void skip_program(struct words *words)
{
    if (is_message(words_peek(words, 0)))
        return;
    words_accept(words, "sudo");
    words->next++;
    while (*words_peek(words, 0) == '-')
        words->next++;
    if (words->next < words->count && !is_message(words_peek(words, 0)))
        words->next++;
}

static bool ends_bytes(const char *word)
{
    return !*word || *word == '=' || is_message(word);
}

/* Takes the suffix that fills the rest of a message, from `word` or from after it. */
static char take_fill(struct words *words, char *word, bool is_last)
{
    char *const last = word + strlen(word) - 1;
    const char suffix = *last;
    if (last > word && strchr("+-p", suffix)) {
        *last = '\0';
        return suffix;
    }
    /* In `r1 w1 0x00= 0x80`, the "=" starts what is expected. */
    const bool fills = !strcmp(words_peek(words, 0), "=") && words->at[words->next].attached &&
                       (ends_bytes(words_peek(words, 1)) ||
                        (!is_last && strcmp(words_peek(words, 1), "nack") != 0));
    words->next += fills;
    return fills ? '=' : '\0';
}

static uint8_t next_fill(uint8_t byte, char suffix)
{
    if (suffix != 'p')
        return (uint8_t)(byte + (suffix == '+') - (suffix == '-'));
    /* i2ctransfer's pseudo-random sequence: 0x00, 0x50, 0xb0... */
    const uint8_t mixed = (uint8_t)((byte ^ 27) + 13);
    return (uint8_t)(mixed << 1 | mixed >> 7);
}

/* Reads bytes up to the next message, "=" or the end, and stores the first `wanted` of them. */
static bool parse_bytes(struct words *words, uint8_t *data, size_t wanted, size_t *given)
{
    for (*given = 0; !ends_bytes(words_peek(words, 0));) {
        char *const word = words->at[words->next++].text;
        const char fill = take_fill(words, word, *given + 1 >= wanted);
        uint64_t value;
        if (!parse_number(word, UINT8_MAX, &value, words->error))
            return false;
        if (*given < wanted)
            data[*given] = (uint8_t)value;
        for (++*given; fill && *given < wanted; ++*given)
            data[*given] = next_fill(data[*given - 1], fill);
    }
    return true;
}

static bool parse_header(char *word, bool first, struct message *message, struct error *error)
{
    if (!is_message(word))
        return FAIL(error, "expected a message such as w2@0x60 or r1, not '%.40s'", word);
    if (word[1] == '?')
        return FAIL(error, "r? is an SMBus block read, which these chips lack: give a length");
    char *at = word;
    strsep(&at, "@");
    if (!at && first)
        return FAIL(error, "the first message needs an address, as in %.40s@0x60", word);
    if (!word[1])
        return FAIL(error, "the message needs a byte count, as in %s1@%.40s", word, at);

    uint64_t length, address = first ? 0 : message[-1].address;
    if (!parse_number(word + 1, UINT16_MAX, &length, error) ||
        (at && !parse_number(at, UINT8_MAX, &address, error)))
        return false;
    if (address > MAX_ADDRESS)
        return FAIL(error, "address %.40s has more than seven bits: do you mean 0x%02x?", at,
                    (unsigned)address >> 1);
    *message =
        (struct message){allocate(length, 1), (uint16_t)length, (uint8_t)address, *word == 'r'};
    return true;
}

static bool parse_message(struct words *words, struct transfer *transfer)
{
    char *word;
    if (!words_take(words, "a message such as w2@0x60", &word))
        return false;
    if (transfer->count == MAX_MESSAGES)
        return FAIL(words->error, "a transfer has at most %d messages", MAX_MESSAGES);
    size_t capacity = transfer->count;
    transfer->messages =
        reserve(transfer->messages, &capacity, transfer->count + 1, sizeof *transfer->messages);
    struct message *const message = &transfer->messages[transfer->count];
    if (!parse_header(word, !transfer->count, message, words->error))
        return false;
    transfer->count++;
    if (message->read)
        return true;

    size_t given;
    if (!parse_bytes(words, message->data, message->length, &given))
        return false;
    return given == message->length ||
           FAIL(words->error, "wrong byte count: %.40s is followed by %zu", word, given);
}

static bool parse_expected(struct words *words, const struct transfer *transfer)
{
    size_t wanted = 0, given;
    for (size_t i = 0; i < transfer->count; i++)
        wanted += transfer->messages[i].read ? transfer->messages[i].length : 0;
    uint8_t *const bytes = allocate(wanted, 1);
    bool parsed = parse_bytes(words, bytes, wanted, &given);
    if (parsed && (given != wanted || !given))
        parsed = FAIL(words->error, "wrong byte count: the transfer reads %zu, and '=' gives %zu",
                      wanted, given);
    const uint8_t *from = bytes;
    for (size_t i = 0; i < transfer->count; i++) {
        const struct message *const message = &transfer->messages[i];
        if (message->read) {
            memcpy(message->data, from, message->length);
            from += message->length;
        }
    }
    free(bytes);
    return parsed;
}

bool parse_transfer(struct words *words, struct step *step)
{
    skip_program(words);
    do {
        if (!parse_message(words, &step->transfer))
            return false;
    } while (*words_peek(words, 0) && *words_peek(words, 0) != '=');

    step->ack = true;
    if (!words_accept(words, "=") || words_accept(words, "ack"))
        return true;
    step->ack = step->checked = !words_accept(words, "nack");
    return !step->checked || parse_expected(words, &step->transfer);
}
