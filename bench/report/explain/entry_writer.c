#include "report/explain/entry_writer.h"

#include "base/memory.h"

#include <inttypes.h>

#define SHOWN_LINES 20
#define FNV_PRIME   UINT64_C(0x100000001b3)

static void mix(uint64_t *key, unsigned value)
{
    *key = (*key ^ (value + 1u)) * FNV_PRIME;
}

void entry_mark(struct entry_writer *writer, unsigned mark)
{
    mix(&writer->entry.keys[ALIKE], mark);
    mix(&writer->entry.keys[EQUAL], mark);
}

void entry_begin(struct entry_writer *writer, uint64_t time, uint64_t number)
{
    struct entry *const entry = &writer->entry;
    entry->time = time;
    entry->number = number;
    entry->keys[ALIKE] = entry->keys[EQUAL] = 0;
    *entry->head = *entry->body = '\0';
    writer->head = buffer_stream(entry->head, sizeof entry->head);
    writer->body = buffer_stream(entry->body, sizeof entry->body);
    writer->lines = writer->messages = 0;
    writer->open = true;
}

static void end_message(struct entry_writer *writer)
{
    if (!writer->in_message)
        return;
    const bool read = writer->address_byte & 1;
    fprintf(writer->head, "%s%c%" PRIu64 "@0x%02x%s", writer->messages > 1 ? " " : "",
            read ? 'r' : 'w', writer->length, writer->address_byte >> 1u,
            read && writer->length ? " =" : "");
    for (size_t i = 0; i < least(writer->length, SHOWN_BYTES); i++)
        fprintf(writer->head, " 0x%02x", writer->data[i]);
    if (writer->length > SHOWN_BYTES)
        fputs(" ...", writer->head);
    writer->in_message = false;
}

void entry_end(struct entry_writer *writer)
{
    end_message(writer);
    if (writer->lines > SHOWN_LINES)
        fprintf(writer->body, "and %s more\n", format_count(writer->lines - SHOWN_LINES).text);
    fclose(writer->head);
    fclose(writer->body);
    writer->open = false;
}

void entry_address(struct entry_writer *writer, uint8_t byte)
{
    end_message(writer);
    entry_mark(writer, byte);
    writer->in_message = true;
    writer->address_byte = byte;
    writer->length = 0;
    writer->messages++;
}

void entry_data(struct entry_writer *writer, uint8_t byte)
{
    mix(&writer->entry.keys[EQUAL], byte);
    if (writer->length < SHOWN_BYTES)
        writer->data[writer->length] = byte;
    writer->length++;
}

FILE *entry_line(struct entry_writer *writer, const struct dimmer *chip, unsigned topic)
{
    entry_mark(writer, topic);
    if (++writer->lines > SHOWN_LINES)
        return NULL;
    if (chip && writer->names_chips)
        fprintf(writer->body, "%s ", chip_name((struct chip_id){chip->kind, chip->address}).text);
    return writer->body;
}

void entry_say(struct entry_writer *writer, const struct dimmer *chip, const char *text)
{
    for (const char *letter = text; *letter; letter++)
        entry_mark(writer, (unsigned char)*letter);
    FILE *const out = entry_line(writer, chip, 0);
    if (out)
        fprintf(out, "%s\n", text);
}
