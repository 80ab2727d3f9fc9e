/* What the monitor's files share: the bus, one chip, and what must be remembered about them. */
#ifndef CHECK_COVERED_CHIP_H
#define CHECK_COVERED_CHIP_H

#include "check/coverage/cover_points.h"
#include "sim/datasheet.h"
#include "sim/sim.h"

enum { POINTER_BITS = 0x0f, SUB1_BIT = 0x08, BYTE_BITS = 8, BYTE_SLOTS = 9 };

/* As the controller drives it. */
struct line {
    bool level;
    uint64_t moved_at, clock; /* when, and the edges taken by then */
};

/* As it was when last looked at. */
struct covered_bus {
    struct line scl, sda, rst_n;
    uint64_t rose_at;              /* SCL, the last time */
    const struct bus_limits *mode; /* of SCL's last period, or NULL */
    uint64_t rises;                /* of SCL, in all */
    uint64_t started;              /* `rises` at the last START */
    bool in_transfer;              /* whoever's */
};

/* A time in which no byte, condition, time-out or reset comes, so that the LEDs run undisturbed. */
struct watch {
    struct dimmer chip;                   /* as it began */
    uint64_t began, seen_until, shortest; /* in clocks */
    bool ended;                           /* by an event since the bus was last looked at */
    bool awaits_stop;                     /* as it began */
    /* PCA9632: what has happened since the last long watch, a bit for each name in cover_watch.c */
    unsigned upsets, interludes;
    struct dimmer before_upset;
    uint8_t pointer, old_value; /* of the last write to registers 2 to 8; else the pointer is 0 */
    const char *shown_by;       /* what lets that write reach the outputs */
    uint8_t settled[DIMMER_MAX_REGISTERS][2]; /* the bits that need no more twins, as 0 and as 1 */
};

/* A cover point that waits for the traffic that would show a fault. */
struct claim {
    char name[MAX_POINT_NAME]; /* "" for none */
    uint64_t rises;            /* the bus's count, from which it holds */
};

struct covered_chip {
    struct hits *hits;
    const struct dimmer *chip;
    const struct covered_bus *bus;
    uint64_t filter, hold, divider; /* of docs/timing.md */
    uint64_t longest_spike;         /* a clock more than its filter */
    uint8_t mode1;                  /* of a PCA9632, before the event in hand */
    bool control_is_new;            /* it was written since the last STOP */
    bool addressed;                 /* by the last address on the bus */
    bool awaits_stop;               /* a write has yet to reach the outputs */
    bool awaits_stop_asleep;        /* the same, of one that came in sleep */
    bool wrote, stopped;            /* since the bus was last looked at */
    bool timed_out;                 /* since a line last moved */
    uint64_t steps_at;   /* the edge at which a counter next moves an LED, as of SCL's last fall */
    uint64_t changed_at; /* the edge of the last write, STOP or reset */
    uint16_t low_leds;
    uint8_t read_back[DIMMER_MAX_REGISTERS][2]; /* the bits that have been read as 0, and as 1 */
    struct watch watch;

    /* cover_stalls.c */
    enum dimmer_state stalled_state;
    bool stalled_sda, expired;
    const char *nudge; /* what came part of the way through this stall */
    uint64_t stall_began;
    struct claim stall;

    /* cover_resets.c */
    struct claim release, restart;
};

extern const char *const state_names[DIMMER_STATES];

/* A name that this kind of chip has no point for is ignored. */
PRINTF_LIKE(2, 3) void cover_hit(const struct covered_chip *covered, const char *format, ...);
/* That bit of a register has been seen to matter, with the value that it has in `chip`. */
void cover_bit(const struct covered_chip *covered, const struct dimmer *chip, unsigned pointer,
               unsigned bit);

/* cover_bytes.c: a listener for the model, whose context is a struct covered_chip */
void cover_event(void *context, const struct dimmer *chip, const struct dimmer_event *event);

/* cover_addresses.c */
void cover_address(struct covered_chip *covered, const struct dimmer_event *event);

/* cover_leds.c */

/* "dimming", "fast-blink" or "slow-blink" */
const char *group_mode(const struct dimmer *chip);
/* What the registers ask for, at a STOP. */
void cover_settings(const struct covered_chip *covered);
/* What the pins do. */
void cover_leds(struct covered_chip *covered, const struct dimmer_view *view, uint64_t clock);

/* Each of these files is told of every event, before cover_event() acts on it, and of the bus. */

void watch_event(struct covered_chip *covered, const struct dimmer_event *event);
void cover_watch(struct covered_chip *covered, const struct sim *sim);

void stall_event(struct covered_chip *covered, const struct dimmer_event *event);
void cover_stalls(struct covered_chip *covered, const struct sim *sim);

void reset_event(struct covered_chip *covered, const struct dimmer_event *event);
void cover_resets(struct covered_chip *covered, const struct sim *sim);

#endif
