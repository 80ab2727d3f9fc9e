/* Seeded choices, the same on every machine. Roll once a statement: C leaves other orders open. */
#ifndef TEST_RNG_H
#define TEST_RNG_H

#include "base/error.h"

#include <stdint.h>

struct dice {
    uint64_t state;
};

/* Steele, Lea and Flood's SplitMix64. */
static inline uint64_t roll(struct dice *dice)
{
    uint64_t z = dice->state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

/* Makes every later roll depend on `value`. */
static inline void stir(struct dice *dice, uint64_t value)
{
    dice->state = roll(dice) ^ value;
}

static inline uint64_t below(struct dice *dice, uint64_t limit)
{
    return (uint64_t)((__uint128_t)roll(dice) * limit >> 64);
}

/* Both ends included. */
static inline uint64_t between(struct dice *dice, uint64_t low, uint64_t high)
{
    return low + below(dice, high - low + 1);
}

static inline bool one_in(struct dice *dice, uint64_t odds)
{
    return below(dice, odds) == 0;
}

#define PICK(dice, array) ((array)[below(dice, COUNT(array))])

#endif
