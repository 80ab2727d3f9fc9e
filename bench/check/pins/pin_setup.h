/* What the pin checker is told, what it is fed, and what it counts. Times are picoseconds. */
#ifndef CHECK_PIN_SETUP_H
#define CHECK_PIN_SETUP_H

#include "check/pins/finding.h"
#include "check/pins/warning_log.h"

struct pin_checker_setup {
    enum dimmer_kind kind;
    uint8_t address;

    uint64_t period_ppm;  /* how far a period may be from nominal; under 100 % */
    uint64_t duty_ppm;    /* how far a duty may be, as a share of the period, `resolution` aside */
    uint64_t latency;     /* from the end of an ACK, a STOP or a reset until the LEDs follow */
    uint64_t resolution;  /* an edge is seen up to this late: the sample or clock period */
    uint64_t spike, hold; /* as in bus_monitor.h */

    bool unknown_state; /* the chip was not just reset: registers are unchecked until seen */
    bool alone;         /* no other device is on the bus, so every ACK is this one's */
    bool sees_drive;    /* `low` and `high` are what the device drives, not levels on wires */
    bool knows_pulls;   /* nothing outside pulls a pin but as `pulled` says */
    bool free_group;    /* a group period need not be a whole number of PWM periods */
    uint16_t inputs;    /* LED wires that something outside may pull low at any time */

    /* Each optional. An LED gives at most one finding until it is set to do something else. */
    void (*found)(void *context, const struct finding *finding);
    void *context;
    struct warning_log *warnings;
};

/* The levels from `time` on. The masks have a bit for each LED. */
struct pin_sample {
    uint64_t time;
    bool scl, sda;    /* the wires */
    bool in_reset;    /* RESET is low */
    uint16_t visible; /* the LEDs that `low` and `high` speak for */
    uint16_t low;
    uint16_t high; /* driven high; only with sees_drive */
    uint16_t pulled;
};

struct led_counts {
    uint64_t levels;        /* stretches of steady level */
    uint64_t lows;          /* those of them that should be low */
    uint64_t inputs;        /* reads of INPUT that were held against the pin */
    uint64_t periods;       /* whole PWM periods, each checked for length and duty */
    uint64_t group_periods; /* the same for group dimming or blinking */
    uint64_t unmeasured;    /* blinking patterns that ended before a whole period was checked */
    bool ends_unmeasured;   /* the last pattern is such a one, however brief */
};

/* BLINK0 and BLINK1, or the PCA9632's individual PWM and its group wave. */
#define WAVES 2

/* Sums over a wave's whole periods, right or wrong. */
struct wave_rate {
    uint64_t periods;
    double seen_time, nominal_time;
};

/* What was judged, rightly or wrongly done. */
struct pin_counts {
    uint64_t findings;
    uint64_t messages, other_messages; /* address bytes for this chip, and for others */
    uint64_t messages_in_reset;        /* address bytes while RESET was low */
    uint64_t acks, own_acks;           /* the second, of the chip's own address */
    bool ends_in_transfer;
    bool answered[128];              /* the addresses that any device acknowledged */
    uint64_t reads, unchecked_reads; /* bytes; a byte is checked if any of its bits is */
    struct led_counts leds[DIMMER_MAX_LEDS];
    struct wave_rate rates[WAVES];
    double seen_time, nominal_time; /* of the PWM periods that were within the tolerance */
};

#endif
