/* Drawing requests from a request model, with integers alone. */
#include "vesper/workload/request_model.h"

/* File systems keep requests on pages of 4 KiB. */
#define PAGE_BLOCKS 8

typedef struct {
    vesper_tally *tallies;
    uint32_t total;
} urn;

typedef struct {
    vesper_request_kind kind;
    uint32_t region;
    uint32_t requests; /* still to come in this stretch */
    uint32_t runs;     /* still to start */
} source;

typedef struct {
    vesper_stream stream;
    const vesper_request_model *model;
    vesper_random random;
    vesper_source_memory memory[VESPER_KIND_COUNT][VESPER_REGIONS];
    vesper_record record;

    guint next_stretch;
    GArray *tallies; /* what is left of the current stretch */
    urn urns[VESPER_KIND_COUNT][VESPER_URN_COUNT];
    source sources[VESPER_KIND_COUNT * VESPER_REGIONS];
    size_t source_count;
    uint32_t runs;
    source *running;
} drawing;

static uint32_t draw(urn *from, vesper_random *random)
{
    uint64_t pick = vesper_random_below(random, from->total--);
    vesper_tally *tally = from->tallies;
    for (; pick >= tally->count; tally++)
        pick -= tally->count;
    tally->count--;
    return tally->value;
}

static void start_stretch(drawing *self)
{
    g_array_unref(self->tallies);
    self->tallies = g_array_copy(self->model->stretches->pdata[self->next_stretch++]);
    self->source_count = 0;
    self->running = NULL;
    uint32_t requests[VESPER_REGIONS] = {0};
    for (guint i = 0; i < self->tallies->len; i++) {
        vesper_tally *tally = &g_array_index(self->tallies, vesper_tally, i);
        if (tally->urn == VESPER_URN_REQUESTS) {
            requests[tally->value] = tally->count;
        } else if (tally->urn == VESPER_URN_RUNS) {
            self->sources[self->source_count++] =
                (source){tally->kind, tally->value, requests[tally->value], tally->count};
            self->runs += tally->count;
        } else {
            urn *into = &self->urns[tally->kind][tally->urn];
            if (into->total == 0)
                into->tallies = tally;
            into->total += tally->count;
        }
    }
}

/* Two runs of one source in a row would be one run, so the last source sits out,
 * and a source with most of the remaining runs takes every other turn. */
static source *pick_source(drawing *self)
{
    const source *last = self->running;
    if (last && last->runs == self->runs)
        return self->running;
    for (source *each = self->sources; each < self->sources + self->source_count; each++)
        if (each != last && 2 * each->runs > self->runs)
            return each;
    uint64_t pick = vesper_random_below(&self->random, self->runs - (last ? last->runs : 0));
    source *each = self->sources;
    for (; each == last || pick >= each->runs; each++)
        pick -= each == last ? 0 : each->runs;
    return each;
}

/* Every way to cut a source's requests into its runs is equally likely. */
static bool run_goes_on(drawing *self)
{
    const source *running = self->running;
    return running && running->requests > 0 &&
           vesper_random_below(&self->random, running->requests) >= running->runs;
}

static uint64_t jump(drawing *self, uint32_t step, uint64_t from, uint64_t low, uint64_t width)
{
    const bool down = step >= VESPER_STEP_DOWN;
    const uint64_t least = UINT64_C(1) << (step - (down ? VESPER_STEP_DOWN : VESPER_STEP_UP));
    uint64_t distance = least + vesper_random_below(&self->random, least);
    if (distance >= PAGE_BLOCKS)
        distance -= distance % PAGE_BLOCKS;
    const bool fits_down = from >= low && from - low >= distance;
    const bool fits_up = from < low + width && low + width - from > distance;
    if (fits_down && (down || !fits_up))
        return from - distance;
    return fits_up ? from + distance : UINT64_MAX;
}

static void place(drawing *self, const source *from, uint32_t step, vesper_request *request)
{
    vesper_source_memory *memory = &self->memory[from->kind][from->region];
    const uint64_t end_block = self->model->end_block;
    const uint64_t low = from->region * vesper_region_blocks(self->model);
    const uint64_t width = MIN(vesper_region_blocks(self->model), end_block - low);
    const uint64_t last_start = end_block - request->blocks;

    uint64_t block = UINT64_MAX;
    if (step < VESPER_STEP_ANYWHERE && step % VESPER_REMEMBERED < memory->count)
        block = (step < VESPER_STEP_AGAIN ? memory->end : memory->start)[step % VESPER_REMEMBERED];
    else if (step > VESPER_STEP_ANYWHERE && memory->count > 0)
        block = jump(self, step, memory->end[0], low, width);
    if (block > last_start) {
        block = low + vesper_random_below(&self->random, width);
        if (request->blocks % PAGE_BLOCKS == 0)
            block -= block % PAGE_BLOCKS;
    }
    request->block = MIN(block, last_start);
    vesper_source_remember(memory, step, request);
}

static bool next_record(vesper_stream *stream, const vesper_record **record,
                        vesper_error *error G_GNUC_UNUSED)
{
    drawing *self = (drawing *)stream;
    *record = NULL;
    const bool first = !run_goes_on(self);
    if (first) {
        if (self->runs == 0 && self->next_stretch == self->model->stretches->len)
            return true;
        if (self->runs == 0)
            start_stretch(self);
        self->running = pick_source(self);
        self->running->runs--;
        self->runs--;
    }
    self->running->requests--;

    static const vesper_request kinds[VESPER_KIND_COUNT] = {{.op = VESPER_READ},
                                                            {.op = VESPER_WRITE},
                                                            {.op = VESPER_READ, .fua = true},
                                                            {.op = VESPER_WRITE, .fua = true},
                                                            {.op = VESPER_FLUSH}};
    vesper_request *request = &self->record.request;
    *request = kinds[self->running->kind];
    if (request->op != VESPER_FLUSH) {
        urn *urns = self->urns[self->running->kind];
        request->blocks = draw(&urns[VESPER_URN_SIZES], &self->random);
        urn *steps = &urns[first ? VESPER_URN_FIRST_STEPS : VESPER_URN_NEXT_STEPS];
        place(self, self->running, draw(steps, &self->random), request);
    }
    *record = &self->record;
    return true;
}

static void clear(vesper_stream *stream)
{
    g_array_unref(((drawing *)stream)->tallies);
}

vesper_stream *vesper_request_model_draw(const vesper_request_model *model, uint64_t seed)
{
    drawing *self = g_new0(drawing, 1);
    self->stream = (vesper_stream){next_record, clear};
    self->model = model;
    self->random.state = seed;
    self->tallies = g_array_new(false, false, sizeof(vesper_tally));
    return &self->stream;
}
