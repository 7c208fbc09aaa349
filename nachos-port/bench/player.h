/* The report's animation: its controls, and the requests that player.js draws. */
#ifndef NACHOS_BENCH_PLAYER_H
#define NACHOS_BENCH_PLAYER_H

#include <stdio.h>

#include "sweep.h"

void player_write(FILE *out, const sweep *runs);

#endif
