/*
 * A logic analyser for tests: it records the pins of one chip, and spoils the record as the real
 * world would. Each function that takes a trace uses it up, so calls can be nested.
 */
#ifndef UNIT_ANALYSER_H
#define UNIT_ANALYSER_H

#include "check/pins/pin_checker.h"
#include "sim/chip.h"

struct trace {
    struct chip_id chip;
    struct pin_sample *at; /* levels on wires */
    size_t count, capacity;
    uint64_t end;
    uint64_t sampling; /* the time between samples */
    uint16_t pulled;   /* the LEDs that the script ever pulled low */
    size_t stock;      /* how many of `at` come before any change of a group address */
};

/* The first chip of a script, which must pass on the model. */
struct trace played(const char *text);
/* The same, from the waves that `dimsim run` writes in lockstep. */
struct trace recorded(const char *text);

/* With the oscillator, and the bus with it, at that share of its speed. */
struct trace at_speed(struct trace trace, unsigned percent);
struct trace sampled(struct trace trace, uint64_t hz);
struct trace cut(struct trace trace, uint64_t from, uint64_t until);
/* Plants a fault: the bus of one run, with the LEDs of another. */
struct trace with_leds_of(struct trace bus, struct trace leds);

/* Each writes SCL, SDA, RESET and LEDn to a scratch file, and returns its path. */
const char *as_saleae_csv(struct trace trace);
/* A row for each sample, and no times. `head` goes first. */
const char *as_samples(struct trace trace, const char *head);

struct judgement {
    enum dimmer_kind kind;
    struct pin_counts counts;
    struct finding first;
    unsigned warnings;
};

struct pin_checker_setup setup_for(const struct trace *trace);
struct judgement judged_with(struct trace trace, struct pin_checker_setup setup);
struct judgement judged(struct trace trace);
/* The first finding in words, or "" if there is none. */
struct finding_text first_finding(struct judgement judgement);

#define assert_clean(judgement)       assert_string_equal(first_finding(judgement).text, "")
#define assert_finds(judgement, part) assert_contains(first_finding(judgement).text, part)

#endif
