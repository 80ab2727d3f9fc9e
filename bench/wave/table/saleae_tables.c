/*
 * The exports of Saleae's I2C analyser. Logic 1's has a row for each data byte and for each refused
 * address; Logic 2 offers it too. Logic 1's decoded protocols have a row for each byte, and Logic
 * 2's data table one for each frame.
 */
#include "wave/csv/csv_cells.h"
#include "wave/csv/csv_labels.h"
#include "wave/table/table_format.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MAX_LABELS   7
#define ABSENT       SIZE_MAX
#define SLOWEST_BYTE (WAVE_SECOND / 200) /* at about 2 kHz */

/* Where the columns are. It is found from the row of labels. */
struct layout {
    char separator; /* 0 until then */
    size_t places[MAX_LABELS];
    wave_time unit;
};

static const char *cell(const struct table *table, const struct layout *layout, size_t column)
{
    return layout->places[column] < table->row.count ? table->row.items[layout->places[column]]
                                                     : "";
}

/* The first two labels must be there. Returns whether the line is a row below them. */
static bool split_row(struct table *table, struct layout *layout, const char *const *labels,
                      char *line)
{
    const char separator = (char)(layout->separator ? layout->separator : find_separator(line));
    split_fields(&table->row, line, separator);
    if (layout->separator)
        return table->row.count && !starts_with(table->row.items[0], "# ");
    for (size_t column = 0; labels[column]; column++) {
        layout->places[column] = ABSENT;
        for (size_t i = table->row.count; i--;)
            if (starts_with(table->row.items[i], labels[column]))
                layout->places[column] = i;
    }
    if (layout->places[0] != ABSENT && layout->places[1] != ABSENT) {
        layout->separator = separator;
        layout->unit = unit_in(cell(table, layout, 0));
    }
    return false;
}

/* In any of Saleae's radixes that show a number: 0x60, 0b 0110 0000, 96, or ` (0x60). */
static bool parse_byte(const char *text, uint8_t *byte, struct error *error)
{
    const char *const bracket = strstr(text, "(0x");
    const char *at = bracket ? bracket + 1 : text;
    const int radix = starts_with(at, "0x") ? 16 : starts_with(at, "0b") ? 2 : 10;
    char digits[sizeof "00000000"] = "";
    size_t count = 0;
    for (at += radix == 10 ? 0 : 2; *at && *at != ')' && count + 1 < sizeof digits; at++)
        if (count == 1 && *digits == '0' && *at != ' ')
            *digits = *at;
        else if (*at != ' ')
            digits[count++] = *at;
    char *end;
    const unsigned long value = strtoul(digits, &end, radix);
    *byte = (uint8_t)value;
    return (count && !*end && value <= UINT8_MAX && !strcmp(at, bracket ? ")" : "")) ||
           FAIL(error, "'%.40s' is not a byte: export the table in hexadecimal", text);
}

static bool parse_choice(const char *text, const char *yes, const char *no, bool *chosen,
                         struct error *error)
{
    *chosen = !strcasecmp(text, yes);
    return *chosen || !strcasecmp(text, no) ||
           FAIL(error, "'%.40s' is not %s or %s", text, yes, no);
}

static bool parse_when(const struct layout *layout, const char *text, wave_time *time,
                       struct error *error)
{
    return parse_wave_time(text, layout->unit ? layout->unit : WAVE_SECOND, time) ||
           parse_date(text, time) || FAIL(error, "'%.40s' is not a time", text);
}

/* Logic 1 */

enum { TIME, PACKET, ADDRESS, DATA, DIRECTION, ANSWER };

struct packets {
    struct layout layout;
    bool open, numbered; /* `numbered`: Packet ID has been seen to count */
    uint8_t address_byte;
    unsigned long packet;
    wave_time last, byte_time; /* the shortest time between two rows of a message, or 0 */
};

static bool recognises_packets(const char *head)
{
    return strcasestr(head, "Packet ID") && strcasestr(head, "Read/Write");
}

/* Logic 1 shows no STOP. */
static void end_packet(bool *open, struct table *table)
{
    if (*open)
        table_put(table, (struct symbol){.time = AT_ONCE, .kind = SYMBOL_STOP});
    *open = false;
}

/* Logic 2 numbers every packet 0. Only the time that an address takes then parts two of them. */
static bool begins_packet(struct packets *packets, struct table *table, wave_time time,
                          uint8_t address_byte)
{
    const unsigned long packet = strtoul(cell(table, &packets->layout, PACKET), NULL, 10);
    const bool renumbered = packet != packets->packet;
    const wave_time gap = time - packets->last;
    packets->numbered |= renumbered;
    packets->packet = packet;
    packets->last = time;
    if (!packets->open || renumbered || address_byte != packets->address_byte)
        return true;
    if (!packets->numbered && gap > 2 * (packets->byte_time ? packets->byte_time : SLOWEST_BYTE)) {
        builder_doubt(table->builder,
                      "line %lu: Packet ID does not count, so a pause is taken as a new transfer: "
                      "Logic 2's data table has the STARTs",
                      table->line);
        return true;
    }
    if (!packets->numbered && 2 * gap < packets->byte_time)
        builder_doubt(
            table->builder,
            "line %lu: Packet ID does not count, so an earlier pause may have hidden a new "
            "transfer: Logic 2's data table has the STARTs",
            table->line);
    packets->byte_time = packets->byte_time ? earlier(packets->byte_time, gap) : gap;
    return false;
}

static bool read_packets(void *state, struct table *table, char *line, struct error *error)
{
    static const char *const labels[] = {"Time",       "Packet ID", "Address", "Data",
                                         "Read/Write", "ACK",       NULL};
    struct packets *const packets = state;
    const struct layout *const layout = &packets->layout;
    if (!line)
        end_packet(&packets->open, table);
    if (!line || !split_row(table, &packets->layout, labels, line))
        return true;
    const char *const data = cell(table, layout, DATA), *const answer = cell(table, layout, ANSWER);
    if (starts_with(answer, "Missing")) {
        table_leave_out(table, "a byte with no ACK slot");
        end_packet(&packets->open, table);
        return true;
    }
    struct symbol byte = {.kind = SYMBOL_BYTE};
    uint8_t address;
    bool read;
    if (!parse_when(layout, cell(table, layout, TIME), &byte.time, error) ||
        !parse_byte(cell(table, layout, ADDRESS), &address, error) ||
        (*data && !parse_byte(data, &byte.byte, error)) ||
        !parse_choice(cell(table, layout, DIRECTION), "Read", "Write", &read, error) ||
        !parse_choice(answer, "ACK", "NAK", &byte.acked, error) ||
        !table_address_byte(table, address, read, &address, error))
        return false;
    if (begins_packet(packets, table, byte.time, address) || !*data) {
        end_packet(&packets->open, table);
        table_put(table, (struct symbol){.time = byte.time, .kind = SYMBOL_START});
        table_put(table, (struct symbol){AT_ONCE, SYMBOL_BYTE, address, *data || byte.acked});
        packets->open = true;
        packets->address_byte = address;
    }
    if (*data)
        table_put(table, byte);
    if (!byte.acked && (read || !*data))
        end_packet(&packets->open, table);
    return true;
}

const struct table_format saleae_packets = {recognises_packets, sizeof(struct packets),
                                            read_packets};

/* Logic 1's decoded protocols: "Setup Write to [0xC0] + ACK", and then "0x06 + ACK" */

enum { RESULT_TIME, RESULT_ANALYSER };

struct decoded {
    struct layout layout;
    bool open;
};

static bool recognises_results(const char *head)
{
    return strcasestr(head, "Analyzer Name") && strcasestr(head, "Decoded Protocol Result");
}

static bool take_result(struct decoded *decoded, struct table *table, char *text,
                        const char *answer, struct error *error)
{
    struct symbol byte = {.kind = SYMBOL_BYTE};
    char *const shown = starts_with(text, "Setup ") ? strchr(text, '[') : NULL;
    if (shown && text[strlen(text) - 1] == ']')
        text[strlen(text) - 1] = '\0';
    if (!parse_when(&decoded->layout, cell(table, &decoded->layout, RESULT_TIME), &byte.time,
                    error) ||
        !parse_byte(shown ? shown + 1 : text, &byte.byte, error) ||
        !parse_choice(answer, "ACK", "NAK", &byte.acked, error) ||
        (shown &&
         !table_address_byte(table, byte.byte, starts_with(text, "Setup Read"), &byte.byte, error)))
        return false;
    if (shown) {
        end_packet(&decoded->open, table);
        table_put(table, (struct symbol){.time = byte.time, .kind = SYMBOL_START});
    }
    table_put(table, byte);
    decoded->open = true;
    return true;
}

static bool read_results(void *state, struct table *table, char *line, struct error *error)
{
    static const char *const labels[] = {"Time", "Analyzer Name", NULL};
    struct decoded *const decoded = state;
    if (!line)
        end_packet(&decoded->open, table);
    if (!line || !split_row(table, &decoded->layout, labels, line))
        return true;
    char *const text = table->row.items[table->row.count - 1];
    char *const plus = strrchr(text, '+');
    const char *const name = cell(table, &decoded->layout, RESULT_ANALYSER);
    const bool has_answer = plus && (strcasestr(plus, "ACK") || strcasestr(plus, "NAK"));
    if (!has_answer) /* another analyser's */
        return !table->buses.count || strcmp(name, *table->buses.at) != 0 ||
               FAIL(error, "'%.40s' has no ACK or NAK", text);
    bool wanted;
    if (!table_wants_bus(table, name, &wanted, error))
        return false;
    *plus = '\0';
    const char *const answer = trim(plus + 1);
    if (wanted && starts_with(answer, "Missing"))
        table_leave_out(table, "a byte with no ACK slot");
    else if (wanted)
        return take_result(decoded, table, trim(text), answer, error);
    return true;
}

const struct table_format saleae_results = {recognises_results, sizeof(struct decoded),
                                            read_results};

/* Logic 2 */

enum { FRAME_TIME, FRAME_TYPE, FRAME_NAME, FRAME_ACK, FRAME_ADDRESS, FRAME_READ, FRAME_DATA };

static bool recognises_frames(const char *head)
{
    return strcasestr(head, "start_time") && strcasestr(head, "type") && strcasestr(head, "ack");
}

static bool parse_frame_byte(const struct layout *layout, struct table *table, bool is_address,
                             struct symbol *symbol, struct error *error)
{
    bool read;
    return parse_choice(cell(table, layout, FRAME_ACK), "true", "false", &symbol->acked, error) &&
           parse_byte(cell(table, layout, is_address ? FRAME_ADDRESS : FRAME_DATA), &symbol->byte,
                      error) &&
           (!is_address ||
            (parse_choice(cell(table, layout, FRAME_READ), "true", "false", &read, error) &&
             table_address_byte(table, symbol->byte, read, &symbol->byte, error)));
}

static bool read_frames(void *state, struct table *table, char *line, struct error *error)
{
    static const char *const labels[] = {"start_time", "type", "name", "ack",
                                         "address",    "read", "data", NULL};
    struct layout *const layout = state;
    if (!line || !split_row(table, layout, labels, line))
        return true;
    const char *const type = cell(table, layout, FRAME_TYPE);
    const bool is_address = !strcasecmp(type, "address");
    struct symbol symbol = {.kind = !strcasecmp(type, "start")  ? SYMBOL_START
                                    : !strcasecmp(type, "stop") ? SYMBOL_STOP
                                                                : SYMBOL_BYTE};
    const bool is_byte = symbol.kind == SYMBOL_BYTE;
    /* The table holds the frames of every analyser, and a serial one has "data" too. */
    if (is_byte && !is_address && strcasecmp(type, "data") != 0)
        return !*cell(table, layout, FRAME_ACK) ||
               FAIL(error, "'%.40s' is not start, address, data or stop", type);
    const char *const name = cell(table, layout, FRAME_NAME);
    if (is_byte && !*cell(table, layout, FRAME_ACK)) {
        if (table->buses.count && !strcmp(name, *table->buses.at))
            table_leave_out(table, "a byte with no ACK slot");
        return true;
    }
    bool wanted;
    if (!table_wants_bus(table, name, &wanted, error))
        return false;
    if (!wanted)
        return true;
    if (!parse_when(layout, cell(table, layout, FRAME_TIME), &symbol.time, error) ||
        (is_byte && !parse_frame_byte(layout, table, is_address, &symbol, error)))
        return false;
    table_put(table, symbol);
    return true;
}

const struct table_format saleae_frames = {recognises_frames, sizeof(struct layout), read_frames};
