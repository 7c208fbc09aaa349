/* The scheduling lab's reference solution. */
#include <stdlib.h>

#include "lab.h"

static int32_t cheapest(const disk_request *queue, int32_t count, int32_t head,
                        int64_t (*cost)(int32_t head, int32_t block))
{
    int32_t best = 0;
    for (int32_t i = 1; i < count; i++)
        if (cost(head, queue[i].block) < cost(head, queue[best].block))
            best = i;
    return best;
}

static int64_t distance(int32_t head, int32_t block)
{
    return abs(block - head);
}

/* Blocks behind the head come after all that are ahead of it. */
static int64_t place_in_sweep(int32_t head, int32_t block)
{
    return block >= head ? block : (int64_t)block + INT32_MAX;
}

static int32_t fcfs_pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    (void)queue, (void)count, (void)head, (void)now_ns;
    return 0;
}

static int32_t sstf_pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    (void)now_ns;
    return cheapest(queue, count, head, distance);
}

static int32_t clook_pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    (void)now_ns;
    return cheapest(queue, count, head, place_in_sweep);
}

static const disk_scheduler fcfs = {.name = "fcfs", .pick = fcfs_pick};
static const disk_scheduler sstf = {.name = "sstf", .pick = sstf_pick};
static const disk_scheduler clook = {.name = "clook", .pick = clook_pick};
REGISTER_SCHEDULER(fcfs)
REGISTER_SCHEDULER(sstf)
REGISTER_SCHEDULER(clook)
