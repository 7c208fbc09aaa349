/* Fitting the request model. request_draw.c draws from it. */
#include "vesper/workload/request_model.h"

/* A narrower region would only spell out addresses. */
#define NARROWEST_REGION_BLOCKS 65536
/* A size is kept exactly if one request in this many has it. */
#define COMMON_SIZE_ONE_IN 50

typedef struct {
    vesper_request_model *model;
    vesper_source_memory memory[VESPER_KIND_COUNT][VESPER_REGIONS];
    uint32_t last_region[VESPER_KIND_COUNT];
    vesper_request_kind last_kind;

    /* Of the current stretch. */
    uint32_t requests;
    uint32_t counts[VESPER_KIND_COUNT][VESPER_URN_COUNT][VESPER_STEP_COUNT];
    GArray *sizes[VESPER_KIND_COUNT];
} fitting;

uint64_t vesper_region_blocks(const vesper_request_model *model)
{
    return MAX(model->end_block / VESPER_REGIONS + 1, NARROWEST_REGION_BLOCKS);
}

void vesper_source_remember(vesper_source_memory *memory, uint32_t step,
                            const vesper_request *request)
{
    size_t dropped = MIN(memory->count, VESPER_REMEMBERED - 1);
    if (step < VESPER_STEP_ANYWHERE)
        dropped = MIN(dropped, step % VESPER_REMEMBERED);
    memory->count = MAX(memory->count, dropped + 1);
    for (size_t i = dropped; i > 0; i--) {
        memory->start[i] = memory->start[i - 1];
        memory->end[i] = memory->end[i - 1];
    }
    memory->start[0] = request->block;
    memory->end[0] = request->block + request->blocks;
}

static uint32_t floor_log2(uint64_t value)
{
    uint32_t bits = 0;
    while (value >>= 1)
        bits++;
    return bits;
}

static uint32_t step_to(const vesper_source_memory *memory, uint64_t block)
{
    if (memory->count == 0)
        return VESPER_STEP_ANYWHERE;
    for (uint32_t back = 0; back < memory->count; back++) {
        if (block == memory->end[back])
            return VESPER_STEP_ON + back;
        if (block == memory->start[back])
            return VESPER_STEP_AGAIN + back;
    }
    return block > memory->end[0] ? VESPER_STEP_UP + floor_log2(block - memory->end[0])
                                  : VESPER_STEP_DOWN + floor_log2(memory->end[0] - block);
}

static vesper_request_kind kind_of(const vesper_request *request)
{
    if (request->op == VESPER_FLUSH)
        return VESPER_KIND_FLUSH;
    if (request->op == VESPER_READ)
        return request->fua ? VESPER_KIND_FORCED_READ : VESPER_KIND_READ;
    return request->fua ? VESPER_KIND_FORCED_WRITE : VESPER_KIND_WRITE;
}

static void count_request(fitting *fit, const vesper_request *request)
{
    const vesper_request_kind kind = kind_of(request);
    uint32_t region = fit->last_region[kind];
    /* A sequential stream stays with its source when it crosses into the next region. */
    if (kind != VESPER_KIND_FLUSH &&
        step_to(&fit->memory[kind][region], request->block) >= VESPER_STEP_AGAIN)
        region = (uint32_t)(request->block / vesper_region_blocks(fit->model));
    const bool first =
        fit->requests++ == 0 || kind != fit->last_kind || region != fit->last_region[kind];
    fit->last_kind = kind;
    fit->last_region[kind] = region;
    fit->counts[kind][VESPER_URN_REQUESTS][region]++;
    fit->counts[kind][VESPER_URN_RUNS][region] += first;
    if (kind == VESPER_KIND_FLUSH)
        return;

    vesper_source_memory *memory = &fit->memory[kind][region];
    const uint32_t step = step_to(memory, request->block);
    fit->counts[kind][first ? VESPER_URN_FIRST_STEPS : VESPER_URN_NEXT_STEPS][step]++;
    vesper_source_remember(memory, step, request);
    g_array_append_val(fit->sizes[kind], request->blocks);
}

static gint by_size(gconstpointer a, gconstpointer b)
{
    const uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

/* Common sizes stand as they are. The rare ones of each octave become their mean. */
static void tally_sizes(GArray *stretch, uint8_t kind, GArray *list)
{
    g_array_sort(list, by_size);
    uint64_t rare_blocks[32] = {0};
    uint32_t rare_count[32] = {0};
    for (guint i = 0, count; i < list->len; i += count) {
        const uint32_t size = g_array_index(list, uint32_t, i);
        for (count = 1; i + count < list->len && g_array_index(list, uint32_t, i + count) == size;)
            count++;
        if (count > 1 && count >= list->len / COMMON_SIZE_ONE_IN) {
            g_array_append_vals(stretch, &(vesper_tally){kind, VESPER_URN_SIZES, size, count}, 1);
        } else {
            rare_blocks[floor_log2(size)] += (uint64_t)size * count;
            rare_count[floor_log2(size)] += count;
        }
    }
    for (size_t octave = 0; octave < G_N_ELEMENTS(rare_count); octave++) {
        const uint32_t count = rare_count[octave];
        if (count == 0)
            continue;
        const uint32_t mean = (uint32_t)((rare_blocks[octave] + count / 2) / count);
        g_array_append_vals(stretch, &(vesper_tally){kind, VESPER_URN_SIZES, mean, count}, 1);
    }
    g_array_set_size(list, 0);
}

static void end_stretch(fitting *fit)
{
    GArray *stretch = g_array_new(false, false, sizeof(vesper_tally));
    for (uint8_t kind = 0; kind < VESPER_KIND_COUNT; kind++) {
        for (uint8_t urn = 0; urn < VESPER_URN_COUNT; urn++) {
            uint32_t *counts = fit->counts[kind][urn];
            if (urn == VESPER_URN_SIZES)
                tally_sizes(stretch, kind, fit->sizes[kind]);
            for (uint32_t value = 0; value < VESPER_STEP_COUNT; counts[value++] = 0)
                if (counts[value] > 0)
                    g_array_append_vals(stretch, &(vesper_tally){kind, urn, value, counts[value]},
                                        1);
        }
    }
    g_ptr_array_add(fit->model->stretches, stretch);
    fit->requests = 0;
}

vesper_request_model *vesper_request_model_new(void)
{
    vesper_request_model *model = g_new0(vesper_request_model, 1);
    model->stretches = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    return model;
}

vesper_request_model *vesper_request_model_fit(vesper_spool *trace, uint32_t stretch_requests,
                                               vesper_error *error)
{
    g_autoptr(vesper_request_model) model = vesper_request_model_new();
    model->end_block = MAX(trace->end_block, 1);
    g_autofree fitting *fit = g_new0(fitting, 1);
    fit->model = model;
    for (size_t kind = 0; kind < VESPER_KIND_COUNT; kind++)
        fit->sizes[kind] = g_array_new(false, false, sizeof(uint32_t));

    uint64_t done = 0;
    for (const vesper_record *record;
         done < trace->count && (record = vesper_spool_get(trace, done, error));) {
        count_request(fit, &record->request);
        if (++done == trace->count || fit->requests == stretch_requests)
            end_stretch(fit);
    }
    for (size_t kind = 0; kind < VESPER_KIND_COUNT; kind++)
        g_array_unref(fit->sizes[kind]);
    return done == trace->count ? g_steal_pointer(&model) : NULL;
}

void vesper_request_model_free(vesper_request_model *model)
{
    if (model)
        g_ptr_array_unref(model->stretches);
    g_free(model);
}

uint64_t vesper_request_model_size(const vesper_request_model *model)
{
    uint64_t numbers = 1;
    for (guint i = 0; i < model->stretches->len; i++)
        numbers += 2 * (uint64_t)((const GArray *)model->stretches->pdata[i])->len;
    return numbers;
}
