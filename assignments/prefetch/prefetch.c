/* Two cache policies: "lru" for parts 1 and 2 of README.md, and "adaptive" for part 3.
 * harness/nachos-port/kernel/cache_policy.h is the whole interface. */
#include <stdio.h>
#include <stdlib.h>

#include "lab.h"

static cache_setup setup; /* the disk, the cache's size and the prefetch size */
static int32_t hand;

/* Called before each run. */
static void start(const cache_setup *given)
{
    setup = *given;
    hand = 0;
}

/* The baseline: each slot in turn, whatever it holds. */
static int32_t evict_in_turn(const cache_slot *slots, int32_t count)
{
    for (;;) {
        const int32_t slot = hand;
        hand = (hand + 1) % count;
        if (!slots[slot].busy)
            return slot;
    }
}

/* Part 1. The cache is full: return the index of the slot to give up. */
static int32_t lru_evict(const cache_slot *slots, int32_t count)
{
    /* Your code here. */
    return evict_in_turn(slots, count);
}

/* Part 2. A thread has turned to a block: return the blocks to read ahead. */
static block_range lru_prefetch(const cache_access *access)
{
    /* Your code here. */
    return (block_range){.block = access->block, .blocks = 0};
}

/* Part 3. */
static block_range adaptive_prefetch(const cache_access *access)
{
    /* Your code here. */
    return (block_range){.block = access->block, .blocks = 0};
}

static int32_t adaptive_evict(const cache_slot *slots, int32_t count)
{
    /* Your code here. */
    return evict_in_turn(slots, count);
}

/* The judge finds your policies by these names. */
static const cache_policy lru = {
    .name = "lru", .start = start, .prefetch = lru_prefetch, .evict = lru_evict};
static const cache_policy adaptive = {
    .name = "adaptive", .start = start, .prefetch = adaptive_prefetch, .evict = adaptive_evict};
REGISTER_CACHE_POLICY(lru)
REGISTER_CACHE_POLICY(adaptive)
