/*
 * Judges a device by its pins alone, and allows what the datasheet allows: any latency up to a
 * limit, any PWM phase, an oscillator that is off. It follows the bus as a bystander and feeds the
 * controller's side to the model. Times are picoseconds, and memory does not grow with them.
 *
 *     struct pin_checker_setup setup = pin_checker_defaults(DIMMER_PCA9532, 0x60);
 *     setup.found = print_finding;
 *     struct pin_checker *checker = pin_checker_open(&setup);
 *     while (next_change(&pins))
 *         pin_checker_feed(checker, &pins);
 *     struct pin_counts counts = pin_checker_close(checker, end_time);
 */
#ifndef CHECK_PIN_CHECKER_H
#define CHECK_PIN_CHECKER_H

#include "check/pins/pin_setup.h"

struct pin_checker;

/* Period within 30 %, duty within 0.1 point, 5 us of latency, the chip's spike and hold times. */
struct pin_checker_setup pin_checker_defaults(enum dimmer_kind kind, uint8_t address);
/* NULL if the chip cannot have that address. */
struct pin_checker *pin_checker_open(const struct pin_checker_setup *setup);
/* Says that all pins, the bus too, are sampled this often. It replaces `resolution` from now on. */
void pin_checker_set_sampling(struct pin_checker *checker, uint64_t period);
/* Call it once for each time at which anything changes, in order. Findings come a little late. */
void pin_checker_feed(struct pin_checker *checker, const struct pin_sample *pins);
/* Whether the bit that SCL last clocked is one in which the chip may pull SDA. */
bool pin_checker_owns_bit(const struct pin_checker *checker);
/* Judges what is left, the last levels lasting until `end`, and frees the checker. */
struct pin_counts pin_checker_close(struct pin_checker *checker, uint64_t end);

#endif
