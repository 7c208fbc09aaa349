/* The prefetch lab's reference solution. */
#include <string.h>

#include "lab.h"

#define THREADS 512
#define STREAM_BLOCKS 2 /* in a row, before a thread counts as reading in order */

typedef struct {
    int32_t next; /* the block that would continue its run */
    int32_t in_a_row;
} reader;

static cache_setup setup;
static reader readers[THREADS];

static void start(const cache_setup *given)
{
    setup = *given;
    memset(readers, 0, sizeof readers);
}

/* Of the slots of the lowest class, the one that was used longest ago. */
static int32_t oldest(const cache_slot *slots, int32_t count, int32_t (*class)(const cache_slot *))
{
    int32_t victim = -1;
    for (int32_t i = 0; i < count; i++) {
        if (slots[i].busy)
            continue;
        const int32_t order = victim < 0 ? -1 : class(&slots[i]) - class(&slots[victim]);
        if (order < 0 || (order == 0 && slots[i].used < slots[victim].used))
            victim = i;
    }
    return victim;
}

static block_range read_ahead(const cache_access *access, int32_t blocks)
{
    if (access->hit || access->write)
        return (block_range){0};
    return (block_range){access->block, blocks < access->run ? blocks : access->run};
}

static int32_t all_alike(const cache_slot *slot)
{
    (void)slot;
    return 0;
}

static int32_t lru_evict(const cache_slot *slots, int32_t count)
{
    return oldest(slots, count, all_alike);
}

static block_range lru_prefetch(const cache_access *access)
{
    return read_ahead(access, setup.prefetch_blocks);
}

/* The longer a run has lasted, the longer it is likely to go on. */
static block_range adaptive_prefetch(const cache_access *access)
{
    reader *self = &readers[access->thread % THREADS];
    self->in_a_row = access->block == self->next ? self->in_a_row + 1 : 1;
    self->next = access->block + 1;
    const int32_t most = setup.slots / 8;
    const int32_t window = self->in_a_row < STREAM_BLOCKS ? 1 : 4 * self->in_a_row;
    return read_ahead(access, window < most ? window : most);
}

/* A block that was used once is probably done with, and one not yet used is not. */
static int32_t worth(const cache_slot *slot)
{
    const int32_t ahead = slot->block - readers[slot->thread % THREADS].next;
    if (slot->uses == 0)
        return ahead >= 0 && ahead < setup.slots / 8 ? 2 : 0;
    return slot->uses > 1;
}

static int32_t adaptive_evict(const cache_slot *slots, int32_t count)
{
    return oldest(slots, count, worth);
}

static const cache_policy lru = {
    .name = "lru", .start = start, .prefetch = lru_prefetch, .evict = lru_evict};
static const cache_policy adaptive = {
    .name = "adaptive", .start = start, .prefetch = adaptive_prefetch, .evict = adaptive_evict};
REGISTER_CACHE_POLICY(lru)
REGISTER_CACHE_POLICY(adaptive)
