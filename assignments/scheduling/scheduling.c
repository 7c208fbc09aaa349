/* Disk schedulers. FCFS is done; SSTF and C-LOOK are yours. README.md says what each
 * must do, and harness/nachos-port/kernel/scheduler.h is the whole interface.
 *
 * A pick function returns the index in `queue` of the request to serve next. The queue
 * holds `count` >= 1 requests, oldest first, and the disk's head is at block `head`. */
#include <stdio.h>
#include <stdlib.h>

#include "lab.h"

/* First come, first served. */
static int32_t fcfs_pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    (void)queue, (void)count, (void)head, (void)now_ns;
    return 0;
}

/* Shortest seek time first. */
static int32_t sstf_pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    /* Your code here. */
    return fcfs_pick(queue, count, head, now_ns);
}

/* C-LOOK, the one-way elevator. */
static int32_t clook_pick(const disk_request *queue, int32_t count, int32_t head, int64_t now_ns)
{
    /* Your code here. */
    return fcfs_pick(queue, count, head, now_ns);
}

/* The judge finds your schedulers by these names. */
static const disk_scheduler fcfs = {.name = "fcfs", .pick = fcfs_pick};
static const disk_scheduler sstf = {.name = "sstf", .pick = sstf_pick};
static const disk_scheduler clook = {.name = "clook", .pick = clook_pick};
REGISTER_SCHEDULER(fcfs)
REGISTER_SCHEDULER(sstf)
REGISTER_SCHEDULER(clook)
