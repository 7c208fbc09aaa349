/* The judge and a student's program take turns, many thousand times a second. On one
 * core a turn is a plain switch; on two, each must wake a sleeping core. A process that
 * is started after these calls shares the core. They do nothing outside Linux. */
#ifndef GRADING_JUDGE_AFFINITY_H
#define GRADING_JUDGE_AFFINITY_H

#include <stdint.h>

/* Stays on the present core until affinity_release. */
void affinity_hold(void);
void affinity_release(void);

/* Moves for good to one of the cores allowed: number `index`, counting round. */
void affinity_settle(int32_t index);

#endif
