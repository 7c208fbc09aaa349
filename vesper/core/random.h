/* Seeded random numbers that are the same on every machine: SplitMix64, by
 * Steele, Lea and Flood. Start with `vesper_random random = {seed};`. */
#ifndef VESPER_CORE_RANDOM_H
#define VESPER_CORE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} vesper_random;

static inline uint64_t vesper_random_next(vesper_random *random)
{
    random->state += UINT64_C(0x9e3779b97f4a7c15);
    uint64_t bits = random->state;
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

/* From 0 to bound - 1. */
static inline uint64_t vesper_random_below(vesper_random *random, uint64_t bound)
{
    const uint64_t bits = vesper_random_next(random);
    return bound ? bits % bound : 0;
}

/* From 0 up to, but never, 1. */
static inline double vesper_random_unit(vesper_random *random)
{
    return (double)(vesper_random_next(random) >> 11) * 0x1p-53;
}

#endif
