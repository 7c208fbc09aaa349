/* Only speed is at stake here, so a refusal is ignored: see affinity.h. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include "grading/judge/affinity.h"

#ifdef __linux__
#include <sched.h>

static cpu_set_t allowed;

static void move_to(size_t core)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(core, &one);
    sched_setaffinity(0, sizeof one, &one);
}

void affinity_hold(void)
{
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        move_to((size_t)sched_getcpu());
}

void affinity_release(void)
{
    sched_setaffinity(0, sizeof allowed, &allowed);
}

void affinity_settle(int32_t index)
{
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    index %= CPU_COUNT(&allowed);
    for (size_t core = 0; core < CPU_SETSIZE; core++)
        if (CPU_ISSET(core, &allowed) && index-- == 0)
            move_to(core);
}
#else
void affinity_hold(void)
{
}

void affinity_release(void)
{
}

void affinity_settle(int32_t index)
{
    (void)index;
}
#endif
