/* Read-ahead that watches each thread. Nothing is prefetched until a thread reads
 * blocks in order; then the next window is asked for while it is still in the
 * middle of this one. Eviction is a clock that spares blocks used twice, and
 * blocks that are prefetched and not yet used. */
#include <string.h>

#include "nachos-port/kernel/cache_policy.h"

#define STREAMS 256

typedef struct {
    int32_t expected; /* the block that would continue the run */
    int32_t fetched;  /* the first block not yet asked for */
} stream;

static stream streams[STREAMS];
static int32_t window;
static int32_t hand;

static void start(const cache_setup *setup)
{
    memset(streams, 0, sizeof streams);
    window = setup->prefetch_blocks;
    hand = 0;
}

static block_range prefetch(const cache_access *access)
{
    if (access->write || !access->file || window < 2)
        return (block_range){0};
    stream *reader = &streams[access->thread % STREAMS];
    const bool in_order = access->block == reader->expected;
    reader->expected = access->block + 1;
    if (!in_order || !access->hit)
        reader->fetched = access->block;
    if (!in_order || reader->fetched - access->block > window / 2)
        return (block_range){0};

    const int32_t left = access->block + access->run - reader->fetched;
    const block_range ahead = {reader->fetched, left < window ? left : window};
    if (ahead.blocks <= 0)
        return (block_range){0};
    reader->fetched += ahead.blocks;
    return ahead;
}

static int32_t evict(const cache_slot *slots, int32_t count)
{
    /* Sparing has a bound, so that a cache full of valued blocks still turns over. */
    for (int32_t spared = 0;; spared++) {
        hand = (hand + 1) % count;
        if (!slots[hand].busy && (slots[hand].uses == 1 || spared >= count / 8))
            return hand;
    }
}

const cache_policy readahead_policy = {
    .name = "readahead", .start = start, .prefetch = prefetch, .evict = evict};
REGISTER_CACHE_POLICY(readahead_policy)
