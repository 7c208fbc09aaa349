/* The host's queue policies: add requests as they arrive, and take the one to
 * serve next. Both cost O(log n) in the number that wait.
 *
 * Requests that overlap may pass each other, as in Linux: a program that needs
 * an order waits for the first. Nothing passes a flush, and a flush passes nothing. */
#ifndef VESPER_WORKLOAD_SCHEDULER_H
#define VESPER_WORKLOAD_SCHEDULER_H

#include "vesper/drive.h"

typedef enum {
    VESPER_POLICY_FCFS,
    VESPER_POLICY_SSTF,
    VESPER_POLICY_SCAN,
    VESPER_POLICY_CSCAN,
    VESPER_POLICY_LOOK,
    VESPER_POLICY_CLOOK,
    VESPER_POLICY_SPTF,
    VESPER_POLICY_DEADLINE
} vesper_policy;

#define VESPER_POLICY_COUNT 8

const char *vesper_policy_name(vesper_policy policy);
bool vesper_policy_parse(const char *name, vesper_policy *policy, vesper_error *error);

#endif
