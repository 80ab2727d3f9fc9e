/* A script, as the reader gives it and the writer takes it. docs/scripts.md has the language. */
#ifndef TEST_SCRIPT_H
#define TEST_SCRIPT_H

#include "check/bus_checker.h"
#include "check/led_meter.h"
#include "sim/chip.h"
#include "sim/transfer.h"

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
        struct {
            struct bus_timing timing; /* all of it, as it is from here on */
            uint64_t speed;           /* in Hz, if that is what set it */
        };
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

#endif
