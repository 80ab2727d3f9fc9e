/* Judges one LED pin against a pattern, at any phase. */
#ifndef CHECK_LED_CHECKER_H
#define CHECK_LED_CHECKER_H

#include "check/pins/pin_setup.h"

/* What the parts of the checker share. */
struct checker_core {
    struct pin_checker_setup setup;
    struct pin_counts counts;
    double tick, shortest_tick, longest_tick; /* of the oscillator */
};

void report_finding(struct checker_core *core, struct finding finding);

struct expectation {
    struct dimmer_pattern pattern;
    unsigned wave;    /* which of the WAVES the pattern's `pwm` is */
    uint64_t from;    /* nothing before this is judged; DIMMER_NEVER for nothing at all */
    uint64_t settled; /* until this, a period begun under earlier settings may be running out */
};

/* Set the first two, and zero the rest. */
struct led_checker {
    struct checker_core *core;
    unsigned led;

    bool visible;
    enum dimmer_drive drive;
    uint64_t changed_at, visible_since;

    bool measured; /* a whole outer period of the expectation has been judged */
    bool active;   /* there is an expectation, and it has not failed */
    struct expectation expected;
    /* A pattern of two waves is bursts of `inner` pulses. With one wave, `inner` is steady. */
    struct dimmer_wave outer, inner;
    uint32_t trim; /* the most ticks by which the inner wave's phase can shorten a burst */
    struct {
        bool pulse_begun, burst_begun, first_of_burst;
        uint64_t pulse_at, burst_at;
        unsigned excused;
    } seen;
};

bool pattern_is_steady(const struct dimmer_pattern *pattern);
/* The drive of a steady pattern. */
enum dimmer_drive pattern_drive(const struct dimmer_pattern *pattern);

/* Judges the last expectation up to `now`, and takes up the next. */
void led_checker_expect(struct led_checker *checker, uint64_t now, struct expectation next);
void led_checker_see(struct led_checker *checker, uint64_t now, bool visible,
                     enum dimmer_drive drive);

#endif
