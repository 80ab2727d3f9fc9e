#include "test/transfer_check.h"

#include "base/memory.h"

struct transfer answer_prepare(const struct transfer *transfer)
{
    size_t size = transfer->count * sizeof *transfer->messages;
    for (size_t i = 0; i < transfer->count; i++)
        size += transfer->messages[i].read ? transfer->messages[i].length : 0;
    struct message *const messages = allocate(size, 1);
    uint8_t *room = (uint8_t *)(messages + transfer->count);
    for (size_t i = 0; i < transfer->count; i++) {
        messages[i] = transfer->messages[i];
        if (messages[i].read) {
            messages[i].data = room;
            room += messages[i].length;
        }
    }
    return (struct transfer){messages, transfer->count};
}

static bool check_bytes(const struct transfer *wanted, const struct transfer *answer,
                        struct error *cause)
{
    size_t number = 0;
    for (size_t i = 0; i < answer->count; i++) {
        const struct message *const message = &answer->messages[i];
        for (size_t byte = 0; message->read && byte < message->length; byte++) {
            number++;
            if (message->data[byte] != wanted->messages[i].data[byte])
                return FAIL(cause, "byte %zu read is 0x%02x, expected 0x%02x", number,
                            message->data[byte], wanted->messages[i].data[byte]);
        }
    }
    return true;
}

bool answer_check(const struct step *step, const struct transfer *answer,
                  const struct refusal *refusal, struct error *cause)
{
    if (!step->ack)
        return refusal || FAIL(cause, "every byte was acknowledged, expected a NACK");
    if (!refusal)
        return !step->checked || check_bytes(&step->transfer, answer, cause);
    const struct message *const message = &answer->messages[refusal->message];
    if (!refusal->byte)
        return FAIL(cause, "address 0x%02x was not acknowledged for a %s", message->address,
                    message->read ? "read" : "write");
    return FAIL(cause, "byte %zu of message %zu, 0x%02x, was not acknowledged", refusal->byte,
                refusal->message + 1, message->data[refusal->byte - 1]);
}

void answer_print(FILE *out, const struct transfer *answer)
{
    for (size_t i = 0; i < answer->count; i++) {
        const struct message *const message = &answer->messages[i];
        for (size_t byte = 0; message->read && byte < message->length; byte++)
            fprintf(out, "0x%02x%c", message->data[byte], byte + 1 < message->length ? ' ' : '\n');
    }
}
