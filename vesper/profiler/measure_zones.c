/* Zones are the level stretches of the transfer curve. A zone's rate is a track
 * in each revolution and track switch, so the switch gives the track's length. */
#include <math.h>

#include "vesper/profiler/measure_session.h"

#define LEAST_RATE_NOISE 0.002
/* As shares of a revolution. */
#define LONGEST_SWITCH 0.45
#define USUAL_SWITCH 0.125

/* How long a track would take at the sustained rate. Stepping back along a track
 * shortens a revolution by the time of the blocks stepped over, with no switch in it. */
static double track_time(vesper_session *session, G_GNUC_UNUSED const vesper_plan *plan)
{
    const double revolution_ns = session->revolution_ns;
    const uint64_t block = vesper_session_pick(session, 0, session->probe->facts.blocks / 64);
    const double blocks_a_turn = vesper_session_blocks_a_turn(session, block);
    const uint64_t step =
        CLAMP((uint64_t)(blocks_a_turn / 3), 1, session->probe->facts.blocks / 64);
    vesper_session_issue(session, session->near_read, block + step, 1);
    const double gap_ns = vesper_session_issue(session, session->near_read, block, 1).gap_ns;
    if (gap_ns < revolution_ns / 3)
        return 0; /* a cache hit */
    const double block_ns = (revolution_ns - fmod(gap_ns, revolution_ns)) / (double)step;
    return revolution_ns / block_ns * revolution_ns / blocks_a_turn;
}

static double find_switch_ns(vesper_session *session)
{
    const size_t count = session->settings->quick ? 192 : 384;
    g_autofree double *times = vesper_session_repeat(session, track_time, NULL, count);
    /* A step over the edge of a track makes it seem shorter than a revolution. */
    const size_t kept = vesper_measure_keep_above(times, count, session->revolution_ns);
    const double share =
        kept > count / 8 ? vesper_measure_mode(times, kept) / session->revolution_ns - 1 : 0;
    session->found->bus_limited = share > LONGEST_SWITCH;
    if (share > 0 && share <= LONGEST_SWITCH)
        return share * session->revolution_ns;
    vesper_session_assume(session, "head_switch_us");
    return USUAL_SWITCH * session->revolution_ns;
}

/* The zone of samples `first` to `end`. Its borders lie midway between samples. */
static vesper_zone make_zone(const vesper_session *session, size_t first, size_t end)
{
    const vesper_profile *profile = session->profile;
    const vesper_sample *samples = profile->transfer.samples;
    const uint64_t from = first ? (samples[first - 1].x + samples[first].x) / 2 : 0;
    const uint64_t to = end < profile->transfer.count ? (samples[end - 1].x + samples[end].x) / 2
                                                      : (uint64_t)profile->blocks;
    double block_ns = 0;
    for (size_t i = first; i < end; i++)
        block_ns += 1e9 * (double)profile->block_bytes / (double)samples[i].y;
    block_ns /= (double)(end - first);

    /* A track holds whole blocks, so the skew takes up the rounding. */
    const double track_blocks =
        ceil((session->revolution_ns + (double)profile->head_switch_ns) / block_ns);
    const double skew = track_blocks * block_ns / session->revolution_ns - 1;
    return (vesper_zone){.blocks = to - from,
                         .track_blocks = (uint32_t)track_blocks,
                         .cylinder_skew_ppm = (uint32_t)fmin(ceil(skew * 1e6), 999999)};
}

static void lay_zones(vesper_session *session)
{
    vesper_profile *profile = session->profile;
    profile->zone_count = 0;
    const size_t count = profile->transfer.count;
    g_autofree double *levels = g_new(double, count);
    g_autofree size_t *ends = g_new(size_t, count);
    for (size_t i = 0; i < count; i++)
        levels[i] = log((double)profile->transfer.samples[i].y);
    const size_t zones = vesper_measure_steps(levels, count, LEAST_RATE_NOISE, ends);
    for (size_t i = 0; i < zones && !session->failed; i++) {
        const vesper_zone zone = make_zone(session, i ? ends[i - 1] : 0, ends[i]);
        session->failed = !vesper_profile_add_zone(profile, &zone, session->error);
    }
}

void vesper_measure_zones(vesper_session *session)
{
    session->profile->head_switch_ns = llround(find_switch_ns(session));
    lay_zones(session);
}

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

/* Behind a slow bus, a stream of commands and one long command can differ in rate.
 * The stream gave the curve its shape; where they clearly differ, this sets its level. */
void vesper_measure_long_reads(vesper_session *session)
{
    vesper_profile *profile = session->profile;
    vesper_sample *samples = profile->transfer.samples;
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
    for (size_t i = 0; i < profile->transfer.count; i++) {
        samples[i].y = llround((double)samples[i].y / CLAMP(ratio, 0.5, 2));
        if (profile->bus_bytes_per_s > 0)
            profile->bus_bytes_per_s = MAX(profile->bus_bytes_per_s, samples[i].y);
    }
    lay_zones(session);
}
