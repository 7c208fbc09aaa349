/* C-LOOK, the one-way elevator: the first request at or beyond the head, and
 * when there is none, back to the lowest. */
#include "nachos-port/kernel/scheduler.h"

/* Unsigned subtraction wraps, which puts the blocks behind the head last. */
static uint32_t distance_upward(int32_t head, int32_t block)
{
    return (uint32_t)block - (uint32_t)head;
}

static int32_t pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    (void)now_ns;
    int32_t best = 0;
    for (int32_t i = 1; i < count; i++)
        if (distance_upward(head, queue[i].block) < distance_upward(head, queue[best].block))
            best = i;
    return best;
}

const disk_scheduler clook_scheduler = {.name = "clook", .pick = pick};
REGISTER_SCHEDULER(clook_scheduler)
