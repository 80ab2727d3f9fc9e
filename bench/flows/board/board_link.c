#include "flows/board/board_link.h"

#include <string.h>
#include <unistd.h>

#define LINK_VERSION 1

enum { WAIT = 0x01, PULL = 0x02, RESTART = 0x03, STRAPS = 0x20, DIGIT = 0x40, RUN = 0x80 };
enum { STRAPS_RST_N = 0x08, RUN_SCL = 0x40, RUN_SDA = 0x20, RUN_CLOCKS = 0x1f };
enum { DIGIT_BITS = 6, DIGITS = 4 };
/* Where each field of a report starts. */
enum { AT_VERSION = 7, AT_HZ, AT_PINS = 12, AT_SIGNATURE = 15, AT_CRC = 19, REPORT_SIZE = 21 };
enum { SDA_PIN = 16, FIRST_LEVEL_PIN, PINS = 21 };

#define CRC_POLYNOMIAL 0x8408
#define CRC_START      0xffff
#define BYTE_CLOCKS    120
#define LEAST_BUDGET   (1u << 15)
#define MOST_BUDGET    (1u << 23)

#define REFLASH "Flash the self-test with: make flash BOARD=... CHIP=... TOP=selftest"

static uint16_t add_to_crc(uint16_t crc, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (unsigned bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc >> 1 ^ (crc & 1 ? CRC_POLYNOMIAL : 0));
    }
    return crc;
}

static void put(struct link *link, unsigned command)
{
    link->queue[link->queued] = (uint8_t)command;
    link->crc = add_to_crc(link->crc, &link->queue[link->queued++], 1);
}

static void put_number(struct link *link, uint32_t number)
{
    for (unsigned digit = DIGITS; digit--;)
        if (number >> digit * DIGIT_BITS)
            put(link, DIGIT | (number >> digit * DIGIT_BITS & ((1u << DIGIT_BITS) - 1)));
}

static unsigned run_command(bool scl, bool sda)
{
    return RUN | (scl ? RUN_SCL : 0) | (sda ? RUN_SDA : 0);
}

void link_restart(struct link *link)
{
    put(link, RESTART);
    link->crc = CRC_START;
}

void link_straps(struct link *link, bool rst_n, unsigned address_pins)
{
    put(link, STRAPS | (rst_n ? STRAPS_RST_N : 0) | address_pins);
}

void link_pull(struct link *link, uint16_t leds)
{
    put_number(link, leds);
    put(link, PULL);
}

void link_run(struct link *link, bool scl, bool sda, uint32_t clocks)
{
    for (uint32_t part; clocks; clocks -= part) {
        part = clocks < RUN_CLOCKS ? clocks : RUN_CLOCKS;
        put(link, run_command(scl, sda) | part);
    }
}

bool link_is_full(const struct link *link)
{
    return link->queued >= LINK_BURST || link->queued * BYTE_CLOCKS >= link->budget;
}

static uint32_t field(const uint8_t *report, size_t start, size_t end)
{
    uint32_t value = 0;
    while (end > start)
        value = value << 8 | report[--end];
    return value;
}

/* If the port takes less than all of the queue, the deadline has passed for the answer too. */
static bool send_queue(struct link *link, uint64_t deadline, struct error *error)
{
    const size_t size = link->queued;
    link->queued = 0;
    return serial_write(&link->port, link->queue, size, deadline, error) >= 0;
}

/* Long exchanges hide the cable's latency, but each must end well within the time-out. */
static void follow_pace(struct link *link, uint64_t clocks, uint64_t took)
{
    if (took > link->timeout / 4 && link->budget > LEAST_BUDGET)
        link->budget /= 2;
    else if (took < link->timeout / 8 && clocks >= link->budget && link->budget < MOST_BUDGET)
        link->budget *= 2;
}

bool link_wait(struct link *link, bool scl, bool sda, uint32_t clocks, struct link_report *report,
               struct error *error)
{
    put(link, run_command(scl, sda));
    put_number(link, clocks);
    put(link, WAIT);

    const uint64_t cost = link->queued * BYTE_CLOCKS + clocks, began = serial_now();
    const uint64_t deadline = began + link->timeout;
    uint8_t bytes[REPORT_SIZE];
    if (!send_queue(link, deadline, error))
        return false;
    const ptrdiff_t size = serial_read(&link->port, bytes, sizeof bytes, deadline, error);
    if (size < 0)
        return false;
    if (size < REPORT_SIZE)
        return FAIL(error, "%s: the board stopped answering: a byte was lost, or the cable pulled",
                    link->port.path);
    link->crc = add_to_crc(link->crc, bytes, sizeof bytes);
    if (link->crc)
        return FAIL(error, "%s: a byte was damaged on the link. Check the cable and run again.",
                    link->port.path);
    follow_pace(link, cost, serial_now() - began);
    *report = (struct link_report){field(bytes, AT_PINS, AT_SIGNATURE),
                                   field(bytes, AT_SIGNATURE, AT_CRC)};
    return true;
}

/* DIMMER_KINDS if no chip's name starts there. */
static enum dimmer_kind named_kind(const uint8_t *bytes)
{
    enum dimmer_kind kind = 0;
    while (kind < DIMMER_KINDS && memcmp(bytes, dimmer_info(kind)->name, AT_VERSION) != 0)
        kind++;
    return kind;
}

/* What came in answer to the greeting. */
struct hearing {
    uint8_t last[REPORT_SIZE];
    bool anything, answered;
    unsigned version; /* after the last chip's name; LINK_VERSION if there was none */
};

static bool listen_for_report(struct link *link, uint64_t deadline, struct hearing *heard,
                              struct error *error)
{
    uint8_t *const newest = &heard->last[REPORT_SIZE - 1];
    while (!heard->answered) {
        memmove(heard->last, heard->last + 1, REPORT_SIZE - 1);
        const ptrdiff_t size = serial_read(&link->port, newest, 1, deadline, error);
        if (size <= 0)
            return !size;
        heard->anything = true;
        if (named_kind(newest - AT_VERSION) < DIMMER_KINDS)
            heard->version = *newest;
        heard->answered = named_kind(heard->last) < DIMMER_KINDS &&
                          !add_to_crc(link->crc, heard->last, REPORT_SIZE);
    }
    return true;
}

static bool greet(struct link *link, struct error *error)
{
    const char *const path = link->port.path;
    const uint64_t deadline = serial_now() + link->timeout;
    struct hearing heard = {.version = LINK_VERSION};
    /* The pull goes into the CRC, which so tells our report from one owed to an earlier run. */
    link_restart(link);
    link_pull(link, (uint16_t)getpid());
    put(link, WAIT);
    if (!send_queue(link, deadline, error) || !listen_for_report(link, deadline, &heard, error))
        return false;

    if (!heard.anything)
        return FAIL(error, "%s: the board is silent. Is this its second port? " REFLASH, path);
    if (heard.version != LINK_VERSION)
        return FAIL(error, "%s: the bitstream speaks version %u of the link, not %u. " REFLASH,
                    path, heard.version, LINK_VERSION);
    if (!heard.answered)
        return FAIL(error, "%s: the answer is damaged, or from another bitstream. " REFLASH, path);
    const uint32_t hz = field(heard.last, AT_HZ, AT_PINS);
    if (hz != CLK_HZ)
        return FAIL(error, "%s: the bitstream was built with CLK_HZ=%u, and dimsim with %u", path,
                    hz, (unsigned)CLK_HZ);
    link->kind = named_kind(heard.last);
    return true;
}

bool link_open(struct link *link, const char *path, uint64_t timeout_ms, struct error *error)
{
    *link = (struct link){.timeout = timeout_ms, .budget = LEAST_BUDGET};
    if (!serial_open(&link->port, path, error))
        return false;
    if (greet(link, error))
        return true;
    link_close(link);
    return false;
}

void link_close(struct link *link)
{
    serial_close(&link->port);
}

uint32_t link_pins(const struct dimmer_view *view)
{
    return view->led_oe | (uint32_t)view->sda_oe << SDA_PIN |
           (uint32_t)view->led_o << FIRST_LEVEL_PIN;
}

void link_unpack_pins(uint32_t pins, struct dimmer_view *view)
{
    view->led_oe = (uint16_t)pins;
    view->sda_oe = pins >> SDA_PIN & 1;
    view->led_o = (uint16_t)(pins >> FIRST_LEVEL_PIN);
}

uint32_t link_sign(uint32_t signature, uint32_t pins, uint32_t clocks)
{
    while (clocks--) {
        const uint32_t excess = signature >> (32 - PINS);
        signature = (signature << PINS | pins) ^ excess << 7 ^ excess << 6 ^ excess << 2 ^ excess;
    }
    return signature;
}
