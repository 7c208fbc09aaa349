/* The page for the whole class. It holds no seed, no id and nothing that an entry
 * printed, and with pseudonyms no name. */
#ifndef GRADING_CONTEST_LEADERBOARD_H
#define GRADING_CONTEST_LEADERBOARD_H

#include "grading/contest/standings.h"

void leaderboard_write(FILE *out, const contest_standings *standings);

#endif
