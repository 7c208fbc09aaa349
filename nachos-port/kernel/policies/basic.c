/* The least that a cache policy can do: read nothing ahead, and evict each slot
 * in turn. */
#include "nachos-port/kernel/cache_policy.h"

static int32_t hand;

static void start(const cache_setup *setup)
{
    (void)setup;
    hand = 0;
}

static int32_t evict(const cache_slot *slots, int32_t count)
{
    while (slots[hand].busy)
        hand = (hand + 1) % count;
    const int32_t victim = hand;
    hand = (hand + 1) % count;
    return victim;
}

const cache_policy basic_policy = {.name = "basic", .start = start, .evict = evict};
REGISTER_CACHE_POLICY(basic_policy)
