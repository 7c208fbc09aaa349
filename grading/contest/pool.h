/* Judges a contest's entries side by side, each in a process of its own. A result is
 * saved the moment it is known, under a hash of the code and of all that it was judged
 * on. So a killed contest resumes, and only changed entries are ever judged again. */
#ifndef GRADING_CONTEST_POOL_H
#define GRADING_CONTEST_POOL_H

#include "grading/contest/standings.h"

typedef struct {
    const lab_grader *grader;
    const char *folder; /* for the results */
    int32_t jobs;

    /* Filled in: counts of different programs, the reference among them. */
    int32_t judged;
    int32_t resumed;
} contest_pool;

/* Gives every entry and the reference a result. Where the judge failed, which it says on
 * standard error, that is VERDICT_UNJUDGED. */
bool pool_judge(contest_pool *pool, contest_standings *standings, vesper_error *error);

#endif
