/* Seeded choices, the same on every machine. Draw once a statement: C leaves other orders open. */
#ifndef TEST_RNG_H
#define TEST_RNG_H

#include "base/error.h"

#include <stdint.h>

struct rng {
    uint64_t state;
};

/* Steele, Lea and Flood's SplitMix64. */
static inline uint64_t rng_next(struct rng *rng)
{
    uint64_t z = rng->state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

/* Makes every later draw depend on `value`. */
static inline void rng_mix(struct rng *rng, uint64_t value)
{
    rng->state = rng_next(rng) ^ value;
}

static inline uint64_t below(struct rng *rng, uint64_t limit)
{
    return (uint64_t)((__uint128_t)rng_next(rng) * limit >> 64);
}

/* Both ends included. */
static inline uint64_t between(struct rng *rng, uint64_t low, uint64_t high)
{
    return low + below(rng, high - low + 1);
}

static inline bool one_in(struct rng *rng, uint64_t odds)
{
    return below(rng, odds) == 0;
}

#define PICK(rng, array) ((array)[below(rng, COUNT(array))])

#endif
