/* Your entry: a disk scheduler and a cache policy, which may share variables. As it
 * stands it is the baseline, so it keeps every rule and has a speed-up of 1.
 * The interfaces are scheduler.h and cache_policy.h in harness/nachos-port/kernel. */
#include <stdio.h>
#include <stdlib.h>

#include "lab.h"

static cache_setup setup; /* the cache's size, and in setup.disk the drive's speeds */
static int32_t hand;

/* Called before each run, and before pick, prefetch and evict. */
static void start(const cache_setup *given)
{
    setup = *given;
    hand = 0;
}

/* The disk is free: return the index of the request to serve. The queue is oldest first. */
static int32_t pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    if (lab_overdue(queue, now_ns))
        return 0; /* the rule on starvation */

    /* Your code here. */
    (void)count, (void)head;
    return 0;
}

/* A thread has turned to a block: return the blocks to read ahead. */
static block_range prefetch(const cache_access *access)
{
    /* Your code here. */
    return (block_range){.block = access->block, .blocks = 0};
}

/* The cache is full: return the index of a slot that is not busy. */
static int32_t evict(const cache_slot *slots, int32_t count)
{
    /* Your code here. */
    while (slots[hand].busy)
        hand = (hand + 1) % count;
    const int32_t victim = hand;
    hand = (hand + 1) % count;
    return victim;
}

/* The judge finds your entry by these names. */
static const disk_scheduler scheduler = {.name = "entry", .pick = pick};
static const cache_policy policy = {
    .name = "entry", .start = start, .prefetch = prefetch, .evict = evict};
REGISTER_SCHEDULER(scheduler)
REGISTER_CACHE_POLICY(policy)
