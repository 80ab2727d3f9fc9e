/*
 * What `sigrok-cli -P i2c` prints, with or without --protocol-decoder-samplenum:
 *
 *     120-200 i2c-1: Data write: 02
 */
#include "wave/csv/csv_labels.h"
#include "wave/table/table_format.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define NOT_ALL "run sigrok-cli with -A i2c=addr-data"

struct annotations {
    bool begun, started; /* a START has been seen at all */
    bool byte_waits;     /* for its ACK */
    struct symbol byte;
};

static bool recognises(const char *head)
{
    static const char *const bytes[] = {
        ": Address write: ", ": Address read: ",    ": Data write: ",
        ": Data read: ",     ": \"Address write: ", ": \"Address read: "};
    for (size_t i = 0; i < COUNT(bytes); i++)
        if (strcasestr(head, bytes[i]))
            return true;
    return false;
}

/* Takes "120-200 " off the line. */
static wave_time take_time(struct annotations *annotations, struct table *table, char **line)
{
    struct wave_builder *const builder = table->builder;
    char *end;
    const uint64_t sample = strtoull(*line, &end, 10);
    const bool numbered = end != *line && *end == '-';
    if (!annotations->begun && numbered) {
        builder->wave.rate = builder->options.rate;
        builder_set_rate(builder, 0);
        builder->wave.unit = WAVE_PS; /* the edges are made up, so none is late */
    }
    builder->wave.untimed |= !annotations->begun && !numbered;
    annotations->begun = true;
    if (numbered)
        *line = end + strspn(end, "-0123456789 ");
    return numbered && builder->wave.rate ? builder_sample_time(builder, sample)
           : builder->wave.untimed        ? AT_ONCE
                                          : WAVE_NEVER;
}

static bool take_byte(struct annotations *annotations, struct table *table, const char *text,
                      struct error *error)
{
    const char *const digits = strchr(text, ':') + 1;
    char *end;
    const unsigned long value = strtoul(digits, &end, 16);
    if (end == digits || *end || value > UINT8_MAX)
        return FAIL(error, "'%.40s' is not a byte", text);
    if (!annotations->started)
        return FAIL(error, "a byte has no Start before it: " NOT_ALL);
    if (annotations->byte_waits)
        return FAIL(error, "the last byte has no ACK or NACK: " NOT_ALL);
    annotations->byte_waits = true;
    annotations->byte.byte = (uint8_t)value;
    return !starts_with(text, "Address") ||
           table_address_byte(table, (uint8_t)value, starts_with(text, "Address read"),
                              &annotations->byte.byte, error);
}

static bool read_line(void *state, struct table *table, char *line, struct error *error)
{
    struct annotations *const annotations = state;
    char *const colon = line ? strstr(line, ": ") : NULL;
    if (!colon)
        return true;
    *colon = '\0';
    char *text = trim(colon + 1);
    if (*text == '"') { /* at a higher --loglevel */
        text++;
        text[strcspn(text, "\"")] = '\0';
    }
    const bool start = !strcasecmp(text, "Start") || !strcasecmp(text, "Start repeat");
    const bool condition = start || !strcasecmp(text, "Stop"), acked = !strcasecmp(text, "ACK");
    const bool byte = starts_with(text, "Address read:") || starts_with(text, "Address write:") ||
                      starts_with(text, "Data read:") || starts_with(text, "Data write:");
    if (!condition && !byte && !acked && strcasecmp(text, "NACK") != 0)
        return true; /* a bit, or another decoder's */
    line = trim(line);
    const wave_time time = take_time(annotations, table, &line);
    bool wanted;
    if (time == WAVE_NEVER)
        return FAIL(error, "the line has no sample numbers, though earlier ones have");
    if (!table_wants_bus(table, line, &wanted, error))
        return false;
    if (!wanted)
        return true;
    if (byte) {
        annotations->byte.time = time;
        return take_byte(annotations, table, text, error);
    }
    if (!condition && annotations->started && !annotations->byte_waits)
        return FAIL(error, "an ACK or NACK has no byte before it: " NOT_ALL);
    if (condition)
        table_put(table, (struct symbol){.time = time, .kind = start ? SYMBOL_START : SYMBOL_STOP});
    else if (annotations->byte_waits)
        table_put(table, (struct symbol){annotations->byte.time, SYMBOL_BYTE,
                                         annotations->byte.byte, acked});
    annotations->started |= start;
    annotations->byte_waits = false;
    return true;
}

const struct table_format sigrok_annotations = {recognises, sizeof(struct annotations), read_line};
