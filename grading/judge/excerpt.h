/* The part of a trace that a workload plays, cut down to the lab's small disk, and
 * the file that carries it into a lab folder or a bundle. */
#ifndef GRADING_JUDGE_EXCERPT_H
#define GRADING_JUDGE_EXCERPT_H

#include <stdint.h>
#include <stdio.h>

#include "vesper/error.h"

#define EXCERPT_VERSION 1
#define EXCERPT_LONGEST_RECORDS 256

typedef struct {
    int32_t record;
    int32_t records;
    bool write;
} excerpt_request;

/* Start it zeroed. */
typedef struct {
    excerpt_request *requests;
    size_t count;
} trace_excerpt;

bool excerpt_add(trace_excerpt *excerpt, excerpt_request request, vesper_error *error);
void excerpt_clear(trace_excerpt *excerpt);

void excerpt_write(FILE *out, const trace_excerpt *excerpt);

/* Cuts `text` up in place. `source` names it in messages. */
bool excerpt_parse(char *text, const char *source, trace_excerpt *excerpt, vesper_error *error);

#endif
