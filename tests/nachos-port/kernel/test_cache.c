/* What the cache asks of the disk, and that no policy can make it lose a byte. */
#include <inttypes.h>
#include <string.h>

#include "nachos-port/kernel/cache.h"
#include "nachos-port/kernel/driver.h"
#include "nachos-port/machine/interrupt.h"
#include "nachos-port/machine/thread.h"
#include "tests/nachos-port/boot.h"
#include "vesper/core/random.h"

static char traffic[256];

static void observe(void *unused, const driver_record *record)
{
    (void)unused;
    snprintf(traffic + strlen(traffic), 16, " %c%" PRId32 "+%" PRId32,
             record->request.write ? 'W' : 'R', record->request.block, record->request.blocks);
}

static void start(int32_t slots, const char *policy, int32_t prefetch_blocks)
{
    traffic[0] = '\0';
    driver_start("atlas10k");
    driver_set_observer(observe, NULL);
    cache_start(slots, registry_find(&cache_policies, policy, NULL), prefetch_blocks);
}

/* Of a file that ends before block 110. */
static void touch(int32_t block)
{
    char byte = 0;
    cache_read(&(cache_span){.block = block, .bytes = 1, .file = 1, .run = 110 - block}, &byte);
}

static void read_through(void *policy)
{
    start(32, policy, 4);
    for (int32_t block = 100; block < 110; block++)
        touch(block);
    CHECK_INT(cache_count().hits + cache_count().misses, 10);
    CHECK_INT(cache_count().prefetched_used, cache_count().prefetched);
}

TEST(a_prefetch_is_one_request_and_stops_at_the_end_of_the_file)
{
    CHECK_TEXT(boot(read_through, (char[]){"lru"}), "");
    CHECK_TEXT(traffic, " R100+4 R104+4 R108+2");
    CHECK_TEXT(boot(read_through, (char[]){"readahead"}), "");
    CHECK_TEXT(traffic, " R100+1 R101+4 R105+4 R109+1");
}

static void revisit(void *unused)
{
    (void)unused;
    start(3, "lru", 1);
    for (const char *block = "1231412"; *block; block++)
        touch(*block - '0');
    CHECK_INT(cache_count().evictions, 2);
}

TEST(lru_evicts_the_block_unused_for_longest)
{
    CHECK_TEXT(boot(revisit, NULL), "");
    CHECK_TEXT(traffic, " R1+1 R2+1 R3+1 R4+1 R2+1");
}

static void write_some(void *unused)
{
    (void)unused;
    start(8, "lru", 1);
    for (const char *block = "7568"; *block; block++)
        cache_write(&(cache_span){.block = *block - '0', .bytes = 128}, NULL);
    cache_discard((block_range){8, 1});
    CHECK_TEXT(traffic, "");
    cache_write(&(cache_span){.block = 20, .bytes = 1}, NULL);
    cache_flush_all();
    cache_stop();
}

TEST(writes_wait_in_the_cache_and_neighbours_leave_together)
{
    CHECK_TEXT(boot(write_some, NULL), "");
    CHECK_TEXT(traffic, " R20+1 W5+3 W20+1");
}

/* Legal, and as unhelpful as can be. */
static vesper_random dice;

static block_range prefetch_anything(const cache_access *access)
{
    (void)access;
    return (block_range){(int32_t)vesper_random_below(&dice, 30),
                         (int32_t)vesper_random_below(&dice, 12)};
}

static int32_t evict_anything(const cache_slot *slots, int32_t count)
{
    int32_t slot = (int32_t)vesper_random_below(&dice, (uint64_t)count);
    while (slots[slot].busy)
        slot = (slot + 1) % count;
    return slot;
}

static int32_t pick_anything(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    (void)queue, (void)head, (void)now_ns;
    return (int32_t)vesper_random_below(&dice, (uint64_t)count);
}

/* A call takes effect just before it returns, so with interrupts off until then
 * this copy is always right, even when threads fight over a block. */
static unsigned char truth[24][128];

static void fight(void *unused)
{
    (void)unused;
    interrupts_disable();
    for (int32_t i = 0; i < 150; i++) {
        const bool whole = vesper_random_below(&dice, 2);
        const cache_span span = {.block = (int32_t)vesper_random_below(&dice, 24),
                                 .offset = whole ? 0 : (int32_t)vesper_random_below(&dice, 100),
                                 .bytes = whole ? 128 : 28};
        unsigned char data[128];
        memset(data, (int)vesper_random_below(&dice, 255) + 1, sizeof data);
        if (vesper_random_below(&dice, 2)) {
            cache_write(&span, data);
            memcpy(truth[span.block] + span.offset, data, (size_t)span.bytes);
        } else {
            cache_read(&span, data);
            if (memcmp(truth[span.block] + span.offset, data, (size_t)span.bytes) != 0)
                machine_fail("block %" PRId32 " was read wrong", span.block);
        }
        if (i % 50 == 49)
            cache_flush_all();
    }
}

static void fight_and_check(void *slots)
{
    static const cache_policy policy = {"any", NULL, prefetch_anything, evict_anything};
    static const disk_scheduler scheduler = {"any", NULL, pick_anything};
    unsigned char disk[sizeof truth];
    memset(truth, 0, sizeof truth);
    driver_start("atlas10k");
    driver_set_scheduler(&scheduler);
    cache_start(*(int32_t *)slots, &policy, 1);
    for (int32_t i = 0; i < 6; i++)
        thread_fork("fighter", fight, NULL);
    for (int32_t id = 2; id < 8; id++)
        thread_join(id);
    cache_stop();
    driver_transfer(false, 0, 24, disk);
    CHECK(!memcmp(disk, truth, sizeof truth));
}

TEST(no_policy_or_scheduler_changes_what_is_read)
{
    for (int32_t slots = 1; slots <= 32; slots++) {
        dice.state = (uint64_t)slots;
        CHECK_TEXT(boot(fight_and_check, &slots), "");
    }
}

static int32_t evict_past_the_end(const cache_slot *slots, int32_t count)
{
    (void)slots;
    return count;
}

static int32_t evict_the_first(const cache_slot *slots, int32_t count)
{
    (void)slots, (void)count;
    return 0;
}

static block_range prefetch_the_next(const cache_access *access)
{
    return (block_range){access->block + 1, 1};
}

static block_range prefetch_backwards(const cache_access *access)
{
    return (block_range){access->block, -1};
}

static void overfill(void *policy)
{
    driver_start("atlas10k");
    cache_start(2, policy, 1);
    for (int32_t block = 0; block < 30; block += 10)
        touch(block);
}

TEST(a_wrong_answer_names_the_policy_and_the_fault)
{
    CHECK_CONTAINS(boot(overfill, &(cache_policy){"mine", NULL, NULL, evict_past_the_end}),
                   "cache policy \"mine\" chose to evict slot 2, but the slots run from 0 to 1");
    CHECK_CONTAINS(
        boot(overfill, &(cache_policy){"mine", NULL, prefetch_the_next, evict_the_first}),
        "slot 0 (block 10), which is busy");
    CHECK_CONTAINS(
        boot(overfill, &(cache_policy){"mine", NULL, prefetch_backwards, evict_the_first}),
        "asked to prefetch -1 blocks");
    CHECK_CONTAINS(boot(overfill, &(cache_policy){.name = "mine"}), "has no evict function");
}
