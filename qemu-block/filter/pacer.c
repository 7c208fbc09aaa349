/* See pacer.h. Two clocks meet here: the host's, and the model's, which is the
 * host's since `origin_ns` divided by the multiplier, plus `skipped_ns`. */
#include "qemu-block/filter/pacer.h"

#include <glib.h>

struct VesperPacer {
    VesperPace pace;
    vesper_profile *profile;
    vesper_drive *drive;
    vesper_queue *queue;
    GHashTable *queued; /* number -> VesperPaced */
    uint64_t submitted;

    int64_t origin_ns;
    int64_t latest_ns;   /* the host's clock when last seen */
    int64_t released_ns; /* and at the last release */
    int64_t lag_ns;      /* how late that release was */

    int64_t skipped_ns; /* model time that the host never waited for */
    int64_t done_ns;    /* model time of the last completion */
    VesperTotals totals;
};

/* value * times / over, in two parts so that months of nanoseconds fit. */
static int64_t scale(int64_t value, int64_t times, int64_t over, int64_t round_up)
{
    return value / over * times + (value % over * times + round_up) / over;
}

/* With a multiplier of 0 the requests simply follow each other. */
static int64_t to_model(const VesperPacer *pacer, int64_t host_ns)
{
    if (pacer->pace.multiplier == 0) {
        return pacer->done_ns;
    }
    return pacer->skipped_ns +
           scale(host_ns - pacer->origin_ns, VESPER_MULTIPLIER_ONE, pacer->pace.multiplier, 0);
}

static int64_t to_host(const VesperPacer *pacer, int64_t model_ns)
{
    return pacer->origin_ns + scale(model_ns - pacer->skipped_ns, pacer->pace.multiplier,
                                    VESPER_MULTIPLIER_ONE, VESPER_MULTIPLIER_ONE - 1);
}

/* Loading a snapshot turns the guest's clock back; the model's only goes on. */
static void see_clock(VesperPacer *pacer, int64_t now_ns)
{
    if (pacer->submitted == 0) {
        pacer->origin_ns = now_ns;
    } else if (now_ns < pacer->latest_ns) {
        pacer->origin_ns -= pacer->latest_ns - now_ns;
    }
    pacer->latest_ns = now_ns;
}

static bool make_drive(VesperPacer *pacer, uint64_t image_blocks, vesper_error *error)
{
    vesper_config config = pacer->pace.config;
    if (pacer->pace.stretch) {
        config.blocks = MAX(image_blocks, 1);
    }
    vesper_drive *drive = vesper_drive_open(pacer->profile, &config, error);
    vesper_queue *queue = drive ? vesper_queue_open(drive, error) : NULL;
    if (!queue) {
        vesper_drive_close(drive);
        return false;
    }
    vesper_queue_close(pacer->queue);
    vesper_drive_close(pacer->drive);
    pacer->drive = drive;
    pacer->queue = queue;
    pacer->pace.config = config;
    return true;
}

static bool set_up(VesperPacer *pacer, uint64_t image_blocks, vesper_error *error)
{
    pacer->pace.config.block_bytes = VESPER_SECTOR_BYTES;
    /* Kept, so that a resize reads no file. */
    if (pacer->pace.config.model != VESPER_MODEL_NACHOS) {
        pacer->profile = vesper_profile_load(pacer->pace.profile, error);
        if (!pacer->profile) {
            return false;
        }
    }
    if (!make_drive(pacer, image_blocks, error)) {
        return false;
    }
    const vesper_drive_info *drive = vesper_pacer_drive(pacer);
    if (image_blocks > drive->blocks) {
        return vesper_fail(error, VESPER_ERROR_USAGE,
                           "the image has %" G_GUINT64_FORMAT " blocks and the %s disk only "
                           "%" G_GUINT64_FORMAT "; stretch it, or give it more capacity",
                           image_blocks, drive->profile, drive->blocks);
    }
    return true;
}

VesperPacer *vesper_pacer_open(const VesperPace *pace, uint64_t image_blocks, vesper_error *error)
{
    VesperPacer *pacer = g_new0(VesperPacer, 1);
    pacer->pace = *pace;
    pacer->queued = g_hash_table_new(g_int64_hash, g_int64_equal);
    if (!set_up(pacer, image_blocks, error)) {
        vesper_pacer_close(pacer);
        return NULL;
    }
    return pacer;
}

void vesper_pacer_close(VesperPacer *pacer)
{
    g_hash_table_unref(pacer->queued);
    vesper_queue_close(pacer->queue);
    vesper_drive_close(pacer->drive);
    vesper_profile_free(pacer->profile);
    g_free(pacer);
}

void vesper_pacer_resize(VesperPacer *pacer, uint64_t image_blocks)
{
    if (pacer->pace.stretch && MAX(image_blocks, 1) != pacer->pace.config.blocks &&
        vesper_queue_length(pacer->queue) == 0) {
        /* On failure the old drive goes on serving the blocks that it has. */
        (void)make_drive(pacer, image_blocks, NULL);
    }
}

/* A guest that was woken late also asks again late. Dating its request back by
 * as much keeps the model where it would be with a perfect timer, so the slack
 * of one wait comes off the next and never adds up. */
bool vesper_pacer_submit(VesperPacer *pacer, VesperPaced *paced, int64_t now_ns)
{
    see_clock(pacer, now_ns);
    if (now_ns - pacer->released_ns > VESPER_MAKE_UP_NS) {
        pacer->lag_ns = 0;
    }
    const int64_t arrival_ns = MAX(to_model(pacer, now_ns - pacer->lag_ns), pacer->done_ns);
    if (!vesper_queue_submit(pacer->queue, &paced->request, arrival_ns, pacer->submitted, NULL)) {
        return false;
    }
    paced->number = pacer->submitted++;
    g_hash_table_insert(pacer->queued, &paced->number, paced);
    return true;
}

int64_t vesper_pacer_next_ns(const VesperPacer *pacer)
{
    if (vesper_queue_length(pacer->queue) == 0) {
        return VESPER_NEVER_NS;
    }
    return to_host(pacer, vesper_queue_next_ns(pacer->queue));
}

VesperPaced *vesper_pacer_take(VesperPacer *pacer, int64_t now_ns, bool hurry,
                               vesper_completion *completion)
{
    see_clock(pacer, now_ns);
    const int64_t due_ns = vesper_pacer_next_ns(pacer);
    if ((due_ns > now_ns && !hurry) ||
        !vesper_queue_take(pacer->queue, VESPER_TIME_LIMIT_NS, completion)) {
        return NULL;
    }
    const vesper_timing *timing = &completion->timing;
    if (due_ns > now_ns) {
        pacer->skipped_ns += timing->done_ns - to_model(pacer, now_ns);
        pacer->totals.hurried++;
    }
    pacer->done_ns = timing->done_ns;
    pacer->totals.requests[completion->request.op]++;
    pacer->totals.busy_ns += timing->done_ns - timing->start_ns;
    pacer->totals.response_ns += timing->done_ns - completion->arrival_ns;

    VesperPaced *paced = g_hash_table_lookup(pacer->queued, &completion->tag);
    g_hash_table_remove(pacer->queued, &completion->tag);
    paced->due_ns = MIN(due_ns, now_ns);
    return paced;
}

void vesper_pacer_release(VesperPacer *pacer, const VesperPaced *paced, int64_t now_ns)
{
    if (pacer->pace.multiplier == 0) {
        return;
    }
    const int64_t late_ns = now_ns - paced->due_ns;
    if (late_ns > VESPER_LATE_NS) {
        pacer->totals.late++;
        pacer->totals.worst_late_ns = MAX(pacer->totals.worst_late_ns, late_ns);
    }
    pacer->released_ns = now_ns;
    pacer->lag_ns = pacer->pace.make_up ? MIN(late_ns, VESPER_MAKE_UP_NS) : 0;
}

const VesperTotals *vesper_pacer_totals(const VesperPacer *pacer)
{
    return &pacer->totals;
}

const vesper_drive_info *vesper_pacer_drive(const VesperPacer *pacer)
{
    return vesper_drive_describe(pacer->drive);
}

const vesper_config *vesper_pacer_config(const VesperPacer *pacer)
{
    return &pacer->pace.config;
}
