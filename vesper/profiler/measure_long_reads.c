/* A stream of commands and one long command can differ in rate. The stream gave the
 * transfer curve its shape; where the two clearly differ, this sets its level. */
#include <math.h>

#include "vesper/profiler/measure_session.h"

static double long_read(vesper_session *session, const vesper_plan *plan)
{
    return vesper_session_transfer(session, vesper_session_pick(session, 0, plan->amount + 1),
                                   plan->amount);
}

/* What the profile so far makes of the next trials, for the caller to g_free. */
static double *predict_long_reads(vesper_session *session, const vesper_plan *plan, size_t count)
{
    const vesper_probe_facts *facts = &session->probe->facts;
    const vesper_simulation simulation = {.config.model = VESPER_MODEL_DETAILED,
                                          .largest_bytes =
                                              facts->largest_blocks * facts->block_bytes};
    vesper_profile *draft = vesper_profile_copy(session->profile);
    if (!draft)
        session->failed = !vesper_fail_memory(session->error);
    else if (!vesper_curve_add(&draft->cylinder_seek, 1, draft->head_switch_ns, session->error) ||
             !vesper_profile_complete(draft, session->error))
        session->failed = true;
    double *times = vesper_session_simulate(session, draft, &simulation, long_read, plan, count);
    vesper_profile_free(draft);
    return times;
}

/* The blame falls on whichever is the slower, the bus or the platter. */
static void slow_down(vesper_session *session, double ratio)
{
    vesper_profile *profile = session->profile;
    const bool bus_limited = session->found->bus_limited;
    for (size_t i = 0; i < profile->transfer.count; i++) {
        vesper_sample *sample = &profile->transfer.samples[i];
        sample->y = llround((double)sample->y / ratio);
        if (bus_limited)
            continue;
        session->found->platter_rates[i] = (double)sample->y;
        if (profile->bus_bytes_per_s > 0)
            profile->bus_bytes_per_s = MAX(profile->bus_bytes_per_s, sample->y);
    }
    if (bus_limited)
        profile->bus_bytes_per_s = llround((double)profile->bus_bytes_per_s / ratio);
    vesper_session_lay_zones(session);
}

void vesper_measure_long_reads(vesper_session *session)
{
    const vesper_profile *profile = session->profile;
    const vesper_sample *samples = profile->transfer.samples;
    const vesper_plan plan = {.amount = VESPER_LONG_READ_BYTES / (uint64_t)profile->block_bytes};
    const double reads =
        (session->settings->quick ? 8 : 25) * (double)samples[0].y / VESPER_LONG_READ_BYTES;
    const size_t count = (size_t)CLAMP(reads, 5, 400);
    g_autofree double *ratios = predict_long_reads(session, &plan, count);
    for (size_t i = 0; i < count; i++) {
        ratios[i] = vesper_session_run(session, long_read, &plan) / fmax(ratios[i], 1);
        vesper_session_advance(session, (double)i / (double)count);
    }
    const double ratio = vesper_measure_quantile(ratios, count, 0.5);
    const double spread = ratios[count * 3 / 4] - ratios[count / 4];
    if (session->failed || fabs(ratio - 1) < 0.005 + 2 * spread / sqrt((double)count))
        return;
    slow_down(session, CLAMP(ratio, 0.5, 2));
}
