/* What a trace's requests are: operations, sizes and places, which the paper
 * copies from the trace. Fit a model to a trace, then draw requests from it.
 *
 * The trace is cut into stretches of equally many requests, and a stretch is
 * told by counts alone. They are urns, drawn from without putting back, so each
 * stretch keeps its totals while the order and the addresses are new.
 *
 * A source is one kind of request in one region of the disk. Sources take turns
 * in runs, and each remembers its last few requests. A step leads from one of
 * those to the next request: on from its end, to its start again, or a jump. */
#ifndef VESPER_WORKLOAD_REQUEST_MODEL_H
#define VESPER_WORKLOAD_REQUEST_MODEL_H

#include "vesper/core/random.h"
#include "vesper/workload/spool.h"

typedef enum {
    VESPER_KIND_READ,
    VESPER_KIND_WRITE,
    VESPER_KIND_FORCED_READ,
    VESPER_KIND_FORCED_WRITE,
    VESPER_KIND_FLUSH,
    VESPER_KIND_COUNT
} vesper_request_kind;

#define VESPER_REGIONS 64
#define VESPER_REMEMBERED 8

/* Add to the first two how many requests back, and to jumps log2 of the distance. */
enum {
    VESPER_STEP_ON = 0,
    VESPER_STEP_AGAIN = VESPER_STEP_ON + VESPER_REMEMBERED,
    VESPER_STEP_ANYWHERE = VESPER_STEP_AGAIN + VESPER_REMEMBERED,
    VESPER_STEP_UP,
    VESPER_STEP_DOWN = VESPER_STEP_UP + 64,
    VESPER_STEP_COUNT = VESPER_STEP_DOWN + 64
};

/* Each kind of request has these urns. */
typedef enum {
    VESPER_URN_REQUESTS,    /* by region */
    VESPER_URN_RUNS,        /* by region */
    VESPER_URN_SIZES,       /* in blocks */
    VESPER_URN_FIRST_STEPS, /* of requests that start a run */
    VESPER_URN_NEXT_STEPS,
    VESPER_URN_COUNT
} vesper_urn;

typedef struct {
    uint8_t kind;
    uint8_t urn;
    uint32_t value;
    uint32_t count;
} vesper_tally;

#define VESPER_STRETCH_LIMIT 65536

typedef struct {
    uint64_t end_block;   /* no request passes it */
    GPtrArray *stretches; /* each a GArray of vesper_tally, sorted by kind and urn */
} vesper_request_model;

vesper_request_model *vesper_request_model_new(void);
vesper_request_model *vesper_request_model_fit(vesper_spool *trace, uint32_t stretch_requests,
                                               vesper_error *error);
void vesper_request_model_free(vesper_request_model *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(vesper_request_model, vesper_request_model_free)

/* How many numbers it takes to write the model down. */
uint64_t vesper_request_model_size(const vesper_request_model *model);

/* As many requests as the trace had, all at time 0. The model must outlive the stream. */
vesper_stream *vesper_request_model_draw(const vesper_request_model *model, uint64_t seed);

/* The rest is shared by fitting and drawing. */

/* A source's last requests, the latest first. */
typedef struct {
    uint64_t start[VESPER_REMEMBERED];
    uint64_t end[VESPER_REMEMBERED];
    size_t count;
} vesper_source_memory;

/* Notes a request that `step` led to. It takes the place of one that it follows or repeats. */
void vesper_source_remember(vesper_source_memory *memory, uint32_t step,
                            const vesper_request *request);

uint64_t vesper_region_blocks(const vesper_request_model *model);

#endif
