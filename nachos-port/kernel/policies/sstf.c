/* Shortest seek time first: the request nearest to the head, and of two equally
 * near the older. It can starve the far ends of the disk. */
#include <stdlib.h>

#include "nachos-port/kernel/scheduler.h"

static int32_t pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    (void)now_ns;
    int32_t best = 0;
    for (int32_t i = 1; i < count; i++)
        if (abs(queue[i].block - head) < abs(queue[best].block - head))
            best = i;
    return best;
}

const disk_scheduler sstf_scheduler = {.name = "sstf", .pick = pick};
REGISTER_SCHEDULER(sstf_scheduler)
