/* A .i2c script, read and checked in full. docs/scripts.md has the language. */
#ifndef TEST_SCRIPT_H
#define TEST_SCRIPT_H

#include "sim/transfer.h"
#include "sim/chip.h"

#define MAX_SCRIPT_HOURS 24u
#define MAX_SCRIPT_STEPS 10000000u
#define MAX_SCRIPT_BYTES 100000000u /* sent and received */

enum step_kind {
    STEP_TRANSFER,
    STEP_START,
    STEP_STOP,
    STEP_SEND,
    STEP_RECV,
    STEP_BITS, /* the last of the traffic */
    STEP_SCL,
    STEP_SDA,
    STEP_TIMING, /* `speed` too */
    STEP_WAIT,
    STEP_RESET,
    STEP_PULL,
    STEP_RELEASE,
    STEP_EXPECT_LED,
    STEP_EXPECT_SDA,
    STEP_MEASURE,
    STEP_JUDGE, /* only ever the first */
};

enum quantity { PERIOD, DUTY, MEAN, GAP, QUANTITIES };
extern const char *const quantity_names[QUANTITIES];
extern const char *const drive_names[DIMMER_HIGH + 1];

/* Times in picoseconds, and shares in parts per million. */
struct quantities {
    uint64_t value[QUANTITIES];
    bool present[QUANTITIES];
};

static inline bool is_share(enum quantity quantity)
{
    return quantity == DUTY || quantity == MEAN;
}

/* What `judge` allows. */
struct allowance {
    uint64_t period_ppm, latency;
    uint64_t valid; /* from SCL's fall to the chip's SDA; 0 for no check */
};

#define DEFAULT_ALLOWANCE ((struct allowance){3 * PPM_PER_PERCENT, 5 * US, 0})
#define MAX_PERIOD_PPM    (50 * PPM_PER_PERCENT)

#define ANY_CHIP MAX_CHIPS

struct step {
    enum step_kind kind;
    uint32_t line;
    char *text;   /* as typed, less the comment */
    bool checked; /* a transfer or recv has the bytes to expect */
    bool ack;     /* what a transfer or send must get, or what recv answers */
    uint8_t chip; /* an index; ANY_CHIP for a plain `expect sda` */
    uint8_t led;
    uint64_t time; /* wait, reset, measure */
    union {
        struct transfer transfer; /* a read's data is what to expect */
        uint8_t byte;
        char *bits;
        bool level;
        struct bus_timing timing; /* all four, as they are from here on */
        enum dimmer_drive drive;
        struct quantities wanted;
        struct allowance allowance;
    };
};

struct script {
    char *path;
    struct chip_list chips;
    struct step *steps;
    size_t count;
};

/* On failure there is nothing to free. */
bool script_load(struct script *script, const char *path, struct error *error);
/* The same for a program's own text, with LF line ends. `path` is for messages. */
bool script_parse(struct script *script, const char *path, const char *text, struct error *error);
void script_free(struct script *script);

#endif
