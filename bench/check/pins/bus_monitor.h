/* Turns SCL and SDA levels into bus events, as a bystander who cannot tell who pulls a line. */
#ifndef CHECK_BUS_MONITOR_H
#define CHECK_BUS_MONITOR_H

#include <stdbool.h>
#include <stdint.h>

#define LAST_DATA_BIT 8u
#define ACK_BIT       9u

enum bus_event_kind { BUS_START, BUS_STOP, BUS_RISE, BUS_FALL };

/* SCL's edges are told only between a START and a STOP. */
struct bus_event {
    enum bus_event_kind kind;
    uint64_t time;
    uint64_t stall; /* how long before this SCL was still, with a line low */
    unsigned rises; /* of SCL in this byte, 0 to 9; a rise counts itself */
    uint8_t byte;   /* the bits of the first eight rises, the latest in bit 0 */
    bool acked;     /* SDA was low at the ninth */
};

struct monitored_line {
    bool level, moved; /* `moved`: it has left `level`, but not yet for longer than a spike */
    uint64_t moved_at;
};

/* Set the first five, and zero the rest. */
struct bus_monitor {
    uint64_t spike;    /* pulses up to this long are ignored */
    uint64_t hold;     /* SDA may move this long before SCL falls, and still be data */
    uint64_t sampling; /* the time between samples, or 0 if times are exact */
    void (*tell)(void *context, const struct bus_event *event);
    void *context;

    struct monitored_line scl, sda;
    bool begun, in_transfer;
    bool in_doubt; /* SDA moved while SCL was high, less than `hold` ago */
    uint64_t doubt_at, still_since, stall;
    struct bus_event frame;
};

/* Times may not fall. SDA that moves at the same time as SCL is data. */
void bus_monitor_feed(struct bus_monitor *monitor, uint64_t time, bool scl, bool sda);
/* Events are told late, but none that is still to come is earlier than this. */
uint64_t bus_monitor_horizon(const struct bus_monitor *monitor);
/* Takes the last levels as lasting. */
void bus_monitor_finish(struct bus_monitor *monitor);

#endif
