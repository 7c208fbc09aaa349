/* A rubric's workload as an experiment for the machine. Besides the machine's own
 * programs there are two here: `blend`, and one that plays a trace. */
#ifndef GRADING_JUDGE_WORKLOAD_H
#define GRADING_JUDGE_WORKLOAD_H

#include "grading/judge/excerpt.h"
#include "grading/judge/rubric.h"
#include "nachos-port/measure/experiment.h"

/* Set the first three, and keep it until the experiment has run. */
typedef struct {
    const rubric_workload *workload;
    const trace_excerpt *excerpt;
    uint64_t seed;
    size_t played; /* requests of the excerpt */
} workload_input;

/* Under the baseline's policies: FCFS, no prefetch, and each slot evicted in turn. */
bool workload_experiment(workload_input *input, const char *profile, experiment *setup,
                         vesper_error *error);

/* How many records the files of a workload with a trace hold together. */
int32_t workload_trace_records(const rubric_workload *workload);

#endif
