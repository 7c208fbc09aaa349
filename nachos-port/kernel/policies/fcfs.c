/* First come, first served: fair, and blind to where the head is. */
#include "nachos-port/kernel/scheduler.h"

static int32_t pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    (void)queue, (void)count, (void)head, (void)now_ns;
    return 0;
}

const disk_scheduler fcfs_scheduler = {.name = "fcfs", .pick = pick};
REGISTER_SCHEDULER(fcfs_scheduler)
