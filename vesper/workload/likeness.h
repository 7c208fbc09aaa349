/* How alike two workloads are to a drive: Hong and Madhyastha's relative error.
 * It is the root mean square of the horizontal distance between the two
 * distributions of response times, over the original's mean.
 *
 * Open a likeness on the original, then compare any number of streams with it. */
#ifndef VESPER_WORKLOAD_LIKENESS_H
#define VESPER_WORKLOAD_LIKENESS_H

#include "vesper/workload/replay.h"
#include "vesper/workload/spool.h"

/* The distributions are compared at the middles of this many equal shares. */
#define VESPER_LIKENESS_POINTS 2000

typedef struct {
    uint64_t requests;
    double mean_ns;
    double quantile_ns[VESPER_LIKENESS_POINTS];
    double error; /* against the original */
} vesper_responses;

/* Fill in the first four, and call vesper_likeness_start. */
typedef struct {
    vesper_spool *trace;
    const char *profile;
    vesper_config config;
    vesper_policy policy;

    vesper_responses original;
} vesper_likeness;

/* Replays the trace. */
bool vesper_likeness_start(vesper_likeness *likeness, vesper_error *error);

/* Replays the stream on a fresh drive, and frees it. A NULL stream, from a call
 * that failed and set `error`, gives false. */
bool vesper_likeness_compare(const vesper_likeness *likeness, vesper_stream *stream,
                             vesper_responses *responses, vesper_error *error);

#endif
