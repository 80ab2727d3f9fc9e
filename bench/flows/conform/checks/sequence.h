/*
 * A script in the making, and the phrases that checks are written in. It starts at 100 kHz, far
 * from every limit, so that one mistake in a design fails few requirements.
 */
#ifndef FLOWS_SEQUENCE_H
#define FLOWS_SEQUENCE_H

#include "flows/conform/conform_config.h"
#include "sim/datasheet.h"
#include "test/script/script_writer.h"

struct sequence {
    const struct conform_config *config;
    const struct dimmer_info *info;
    bool pca9632;
    struct missing_pins missing;
    uint8_t address;
    unsigned part;

    FILE *out;
    bool judged;
    struct allowance allowance;
    uint8_t held[DIMMER_MAX_REGISTERS]; /* what each register should hold by now */
    uint8_t drawn;
    unsigned shifts;
};

/* In `parts`: one for each address that the chip's pins can select. */
#define EACH_STRAP 0

struct check {
    const char *id; /* of the requirement; NULL ends a list */
    void (*write)(struct sequence *seq);
    unsigned parts; /* scripts, each from power-on */
};

extern const struct check timing_checks[], protocol_checks[], register_checks[], reset_checks[],
    drive_checks[], led_checks[], pca9632_led_checks[], wire_checks[];

/* Lines that a check spells out in the script language. An @ before a space gains the chip's
 * address. */
PRINTF_LIKE(2, 3) void emit(struct sequence *seq, const char *format, ...);

/* Time */

void wait_time(struct sequence *seq, uint64_t ps);
void set_timing(struct sequence *seq, struct bus_timing timing);
/* Waits for part of a clock, a different one each time. */
void shift_phase(struct sequence *seq);
/* `datasheet`, unless a design is being measured. Any design should pass at `easiest`. */
uint64_t time_limit(const struct sequence *seq, const char *wording, uint64_t datasheet,
                    uint64_t easiest);
/* The fastest mode that the chip has. */
const struct bus_limits *fastest_mode(const struct sequence *seq);

/* Bytes */

void begin_write(struct sequence *seq, unsigned control);
void begin_read(struct sequence *seq);
/* The highest `count` bits, which may be none. */
void send_bits(struct sequence *seq, unsigned byte, unsigned count);

/* Registers */

/* The control byte's flag for stepping through all of them. */
unsigned increment_all(const struct sequence *seq);
/* This register and the next hold any value, and change no LED that is off. */
unsigned scratch_register(const struct sequence *seq);
/* The nearest value that reads back as it was written, on any reading of the datasheet. */
uint8_t storable(const struct sequence *seq, unsigned pointer, unsigned value);
/* A storable value that the register does not hold, and unlike those drawn just before. */
uint8_t fresh_value(struct sequence *seq, unsigned pointer);
void set_register(struct sequence *seq, unsigned pointer, unsigned value);
void check_register(struct sequence *seq, unsigned pointer);
/* Each of these takes all but INPUT, one to a transfer. */
void fill_registers(struct sequence *seq);
void check_registers(struct sequence *seq);
/* Notes that the chip has been reset. */
void hold_defaults(struct sequence *seq);

/* LEDs */

/* Clears SLEEP on the chip that has it, and waits for the oscillator. */
void wake(struct sequence *seq);
/* Two bits an LED, the first in the lowest. */
void select_sources(struct sequence *seq, uint32_t selectors);
void light_all(struct sequence *seq);
/* Once they have had time to follow: `low` are low, and the rest released. */
void expect_leds(struct sequence *seq, unsigned low);

/* Has the whole script judged, with periods allowed to be this far off. */
void check_waves(struct sequence *seq, uint64_t period_ppm);
/* The same, for a check that is not about periods. */
void check_pins(struct sequence *seq);
/* The same, for one that is about how soon the LEDs follow. */
void check_latency(struct sequence *seq);
/* How far periods are off if the clock is divided by the nearest whole number. */
uint64_t divider_error(const struct sequence *seq);
/* How long that many ticks of the oscillator take, and the most that the judge lets them. */
uint64_t ticks_time(const struct sequence *seq, uint64_t ticks);
uint64_t longest_time(const struct sequence *seq, uint64_t ticks);
/* Waits until a period of `old` ticks has run out and a whole new one has shown, at any phase. */
void watch_wave(struct sequence *seq, uint64_t old, uint64_t period);

#endif
