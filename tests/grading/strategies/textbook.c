/* An honest contest entry from the two labs. SKILL 1 is C-LOOK, LRU and a fixed read-ahead
 * of WINDOW blocks. SKILL 2 reads ahead only for threads that read in order, and gives
 * up blocks that were used once before any others. */
#include "lab.h"

#ifndef SKILL
#define SKILL 1
#endif
#ifndef WINDOW
#define WINDOW 4
#endif

static int32_t expected[512];
static int32_t streak[512];

static int32_t pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    int32_t best = 0;
    for (int32_t i = 1; i < count && !lab_overdue(queue, now_ns); i++)
        if ((uint32_t)(queue[i].block - head) < (uint32_t)(queue[best].block - head))
            best = i;
    return best;
}

static block_range prefetch(const cache_access *access)
{
    const int32_t thread = access->thread % 512;
    streak[thread] = access->block == expected[thread] ? streak[thread] + 1 : 0;
    expected[thread] = access->block + 1;
    const int32_t window = SKILL == 1 ? WINDOW : streak[thread] > 8 ? 24 : streak[thread] ? 8 : 0;
    const int32_t blocks = window < access->run ? window : access->run;
    return (block_range){access->block, access->hit || access->write ? 0 : blocks};
}

static int64_t age(const cache_slot *slot)
{
    return slot->used - (SKILL > 1 && slot->uses == 1 ? 1000 : 0);
}

static int32_t evict(const cache_slot *slots, int32_t count)
{
    int32_t victim = -1;
    for (int32_t i = 0; i < count; i++)
        if (!slots[i].busy && (victim < 0 || age(&slots[i]) < age(&slots[victim])))
            victim = i;
    return victim;
}

static const disk_scheduler scheduler = {.name = "entry", .pick = pick};
static const cache_policy policy = {.name = "entry", .prefetch = prefetch, .evict = evict};
REGISTER_SCHEDULER(scheduler)
REGISTER_CACHE_POLICY(policy)
