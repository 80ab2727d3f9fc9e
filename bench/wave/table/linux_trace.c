/*
 * Linux's i2c and smbus trace events (include/trace/events), as tracefs, trace-cmd and perf print
 * them. A transfer is told as its requests, then its replies, and then its result:
 *
 *     demo-100 [000] ....  12.000100: i2c_write: i2c-1 #0 a=060 f=0000 l=2 [05-55]
 *     demo-100 [000] ....  12.000400: i2c_result: i2c-1 n=1 ret=1
 */
#include "base/input.h"
#include "wave/table/table_format.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define MAX_MESSAGES  42 /* as i2c-dev allows */
#define PRINTED_BYTES 64 /* the most that the kernel's %*phD shows */

/* Linux's own numbers, whatever this system's are. */
enum {
    FLAG_PEC = 0x04,
    FLAG_TEN_BIT = 0x10,
    FLAGS_MANGLING = 0x3800, /* no ACK in a read, NACKs ignored, or R/W inverted */
    FLAG_NO_START = 0x4000,
    FLAG_STOP = 0x8000,
    LINUX_ENXIO = 6,
    LINUX_EIO = 5,
    LINUX_EREMOTEIO = 121
};

struct traced_message {
    bool read, lacks_reply;
    bool joined, stops; /* it goes on from the last message; a STOP follows it */
    uint8_t address, length, data[PRINTED_BYTES + 1];
};

struct request {
    wave_time time;
    struct traced_message messages[MAX_MESSAGES];
    size_t count;
    bool unplayable;
};

struct trace {
    struct request i2c, smbus;
    bool emulated; /* the SMBus call has been told as I2C messages too */
};

/* One line's. */
struct event {
    wave_time time;
    const char *name, *fields; /* "write", "#0 a=060 ..." */
    unsigned long flags;
    struct traced_message message;
};

static bool recognises(const char *head)
{
    return !strncmp(head, "# tracer:", strlen("# tracer:")) || strstr(head, "i2c_result: ") ||
           strstr(head, "smbus_result: ") || strstr(head, "i2c_write: ");
}

static bool take_number(const struct event *event, const char *key, int radix, long *value,
                        struct error *error)
{
    const char *const at = strstr(event->fields, key);
    char *end = NULL;
    *value = at ? strtol(at + strlen(key), &end, radix) : 0;
    return (at && end != at + strlen(key)) || FAIL(error, "the event has no '%s'", key);
}

static bool take_bytes(struct event *event, struct table *table, struct error *error)
{
    struct traced_message *const message = &event->message;
    const char *at = strchr(event->fields, '[');
    long length;
    if (!take_number(event, "l=", 10, &length, error))
        return false;
    while (at && message->length < PRINTED_BYTES && (*at == '[' || *at == '-') &&
           isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
        message->data[message->length++] = (uint8_t)strtoul((char[]){at[1], at[2], 0}, NULL, 16);
        at += strlen("-00");
    }
    if (length > PRINTED_BYTES)
        builder_doubt(table->builder, "line %lu: the trace shows only %d bytes of a message",
                      table->line, PRINTED_BYTES);
    return (at && *at && message->length == (length > PRINTED_BYTES ? PRINTED_BYTES : length)) ||
           FAIL(error, "the event does not hold the %ld bytes that it says", length);
}

static bool take_message(struct event *event, struct table *table, struct error *error)
{
    long address, flags;
    if (!take_number(event, "a=", 16, &address, error) ||
        !take_number(event, "f=", 16, &flags, error))
        return false;
    event->flags = (unsigned long)flags;
    event->message.address = address & INT8_MAX;
    event->message.read = strcmp(event->name, "write") != 0;
    return !strcmp(event->name, "read") || !strcmp(event->name, "result") ||
           take_bytes(event, table, error);
}

static void put_message(struct table *table, const struct traced_message *message, wave_time time,
                        bool acked)
{
    if (!message->joined) {
        table_put(table, (struct symbol){.time = time, .kind = SYMBOL_START});
        table_put(table, (struct symbol){AT_ONCE, SYMBOL_BYTE,
                                         (uint8_t)(message->address << 1 | message->read), acked});
    } else if (!acked) {
        table_put(table, (struct symbol){AT_ONCE, SYMBOL_BYTE, message->data[0], false});
    }
    for (unsigned i = 0; acked && i < message->length; i++)
        table_put(table, (struct symbol){AT_ONCE, SYMBOL_BYTE, message->data[i],
                                         !message->read || i + 1 < message->length});
}

/* `result` is how many messages passed, or minus an errno. */
static void put_request(struct table *table, struct request *request, long result)
{
    const size_t count = request->count, passed = result < 0 ? 0 : (size_t)result;
    const bool refused =
        result >= 0 || result == -LINUX_ENXIO || result == -LINUX_EREMOTEIO || result == -LINUX_EIO;
    request->count = 0;
    if (!count)
        return;
    if (request->unplayable || !refused) {
        table_leave_out(table,
                        refused ? "a transfer with a 10-bit address, a PEC byte or a bent protocol"
                                : "a transfer that failed with no NACK");
        return;
    }
    if (passed < count && result != -LINUX_ENXIO)
        builder_doubt(table->builder,
                      "line %lu: the trace does not say which byte was refused, so the address is "
                      "assumed",
                      table->line);
    for (size_t i = 0; i < count && i <= passed; i++) {
        put_message(table, &request->messages[i], i ? AT_ONCE : request->time, i < passed);
        if (request->messages[i].stops || i + 1 == count || i == passed)
            table_put(table, (struct symbol){.time = AT_ONCE, .kind = SYMBOL_STOP});
    }
}

/* With no START, only a write that goes on from a write is plain I2C. regmap sends those. */
static bool is_playable(const struct request *request, size_t number, unsigned long flags)
{
    const struct traced_message *const message = &request->messages[number];
    return !(flags & (FLAG_TEN_BIT | FLAGS_MANGLING)) &&
           (!message->joined ||
            (number && !message->read && !message[-1].read && !message[-1].stops));
}

static bool take_i2c(struct trace *trace, struct table *table, struct event *event,
                     struct error *error)
{
    struct request *const request = &trace->i2c;
    long number;
    if (!strcmp(event->name, "result")) {
        if (!take_number(event, "ret=", 10, &number, error))
            return false;
        trace->emulated |= request->count > 0;
        for (size_t i = 0; i < request->count && (long)i < number; i++)
            if (request->messages[i].lacks_reply)
                return FAIL(error, "a read has no i2c_reply: trace all of events/i2c");
        put_request(table, request, number);
        return true;
    }
    if (!take_number(event, "#", 10, &number, error) || !take_message(event, table, error))
        return false;
    if (number < 0 || number >= MAX_MESSAGES)
        return FAIL(error, "a transfer has more than the limit of %d messages", MAX_MESSAGES);
    const bool reply = !strcmp(event->name, "reply");
    if (!reply && !number) {
        if (request->count)
            return FAIL(error, "the last transfer has no i2c_result: trace all of events/i2c");
        request->time = event->time;
        request->unplayable = false;
    }
    /* A trace may begin inside a transfer. */
    if (reply ? (size_t)number >= request->count : (size_t)number != request->count)
        return true;
    request->count += !reply;
    request->messages[number] = event->message;
    request->messages[number].lacks_reply = !strcmp(event->name, "read");
    request->messages[number].joined = event->flags & FLAG_NO_START;
    request->messages[number].stops = event->flags & FLAG_STOP;
    request->unplayable |= !is_playable(request, (size_t)number, event->flags);
    return true;
}

static bool is_protocol(const struct event *event, const char *name)
{
    const char *const at = strstr(event->fields, name);
    return at && (!at[strlen(name)] || at[strlen(name)] == ' ');
}

static void begin_smbus(struct request *request, const struct event *event, uint8_t command)
{
    const struct traced_message *const asked = &event->message;
    *request = (struct request){.time = event->time,
                                .unplayable = event->flags & (FLAG_TEN_BIT | FLAG_PEC)};
    if (!is_protocol(event, " QUICK") && !(asked->read && is_protocol(event, " BYTE"))) {
        struct traced_message *const first = &request->messages[request->count++];
        *first = (struct traced_message){
            .address = asked->address, .length = (uint8_t)(1 + asked->length), .data = {command}};
        memcpy(first->data + 1, asked->data, asked->length);
    }
    if (asked->read || !request->count || is_protocol(event, "PROC_CALL"))
        request->messages[request->count++] =
            (struct traced_message){.read = asked->read || !is_protocol(event, " QUICK"),
                                    .lacks_reply = !is_protocol(event, " QUICK"),
                                    .address = asked->address};
}

static bool take_smbus(struct trace *trace, struct table *table, struct event *event,
                       struct error *error)
{
    struct request *const request = &trace->smbus;
    struct traced_message *const message = &event->message;
    long number;
    if (!strcmp(event->name, "result")) {
        if (!take_number(event, "res=", 10, &number, error))
            return false;
        request->count = trace->emulated ? 0 : request->count;
        if (number >= 0 && request->count && request->messages[request->count - 1].lacks_reply)
            return FAIL(error, "a read has no smbus_reply: trace all of events/smbus");
        put_request(table, request, number < 0 ? number : MAX_MESSAGES);
        return true;
    }
    if (!take_message(event, table, error) || !take_number(event, "c=", 16, &number, error))
        return false;
    /* An I2C block is traced with its length in front, which is not sent. */
    if (message->length && is_protocol(event, "I2C_BLOCK_DATA"))
        memmove(message->data, message->data + 1, --message->length);
    if (strcmp(event->name, "reply") != 0) {
        begin_smbus(request, event, (uint8_t)number);
        trace->emulated = false;
    } else if (request->count && request->messages[request->count - 1].read) {
        request->messages[request->count - 1] = *message;
    }
    return true;
}

/* Finds "i2c_write:" and its like. Returns where it begins. */
static char *find_event(char *line, struct event *event)
{
    static const char *const names[] = {
        "i2c_write:",   "i2c_read:",   "i2c_reply:",   "i2c_result:",
        "smbus_write:", "smbus_read:", "smbus_reply:", "smbus_result:"};
    for (size_t i = 0; i < COUNT(names); i++) {
        char *const at = strstr(line, names[i]);
        if (at && (at == line || at[-1] == ' ' || at[-1] == ':')) {
            event->name = strchr(at, '_') + 1;
            return at;
        }
    }
    return NULL;
}

/* The last word before the event that is a number and a colon. */
static bool take_time(const char *line, char *end, wave_time *time)
{
    while (end > line && !(end[-1] == ' ' && end - line > 1 && end[-2] == ':'))
        end--;
    if (end == line)
        return false;
    end -= strlen(": ");
    *end = '\0';
    const char *const start = strrchr(line, ' ');
    return strchr(start ? start : line, '.') &&
           parse_wave_time(start ? start + 1 : line, WAVE_SECOND, time);
}

static bool read_line(void *state, struct table *table, char *line, struct error *error)
{
    struct trace *const trace = state;
    if (!line && trace->i2c.count)
        table_leave_out(table, "the last transfer, which has no i2c_result,");
    if (line && strstr(line, "[LOST "))
        table_leave_out(table, "what the kernel lost");
    struct event event = {0};
    char *const at = line && *line != '#' ? find_event(line, &event) : NULL;
    if (!at)
        return true;
    char *rest = strchr(at, ':');
    *rest++ = '\0';
    bool wanted;
    if (!table_wants_bus(table, take_word(&rest), &wanted, error))
        return false;
    if (!wanted)
        return true;
    event.fields = trim(rest);
    if (!take_time(line, at, &event.time))
        return FAIL(error, "the event has no time in seconds: trace with the clock 'local'");
    return (*at == 'i' ? take_i2c : take_smbus)(trace, table, &event, error);
}

const struct table_format linux_trace = {recognises, sizeof(struct trace), read_line};
