/* What a command costs when nothing has to move, for reads and then for writes.
 * Writes are timed only in the scratch file; without one they are taken to cost
 * what reads do. */
#include <math.h>

#include "vesper/profiler/measure_session.h"

#define WRITE_SEEK_TRACKS 16

/* A block on the track where the head comes to rest, past any read-ahead. */
static double near_read(vesper_session *session, G_GNUC_UNUSED const vesper_plan *plan)
{
    const uint64_t half = session->probe->facts.blocks / 2;
    const uint64_t block = vesper_random_below(&session->random, half);
    const double blocks_a_turn = vesper_session_blocks_a_turn(session, block);
    const double ahead = (double)session->profile->read_ahead_blocks;
    const uint64_t distance = MIN((uint64_t)(ahead + blocks_a_turn / 16) + 2, half);
    vesper_session_read(session, block, 1);
    vesper_session_dither(session, 1.25 * ahead / blocks_a_turn * session->revolution_ns);
    return vesper_session_read(session, block + distance, 1).service_ns;
}

/* The quickest commands hardly waited for the platter. */
static double least_time_ns(vesper_session *session, vesper_trial trial, const vesper_plan *plan)
{
    const size_t count = session->settings->quick ? 192 : 640;
    const double share = 2.0 / (double)count;
    g_autofree double *times = vesper_session_repeat(session, trial, plan, count);
    return vesper_measure_quantile(times, count, share) - 1.5 * share * session->revolution_ns;
}

static double bus_block_ns(const vesper_profile *profile)
{
    const double rate = (double)profile->bus_bytes_per_s;
    return rate > 0 ? 1e9 * (double)profile->block_bytes / rate : 0;
}

static double platter_block_ns(const vesper_session *session)
{
    const vesper_profile *profile = session->profile;
    const vesper_zone *middle = &profile->zones[profile->zone_count / 2];
    return session->revolution_ns / middle->track_blocks;
}

/* Asks for `amount` blocks with the head `block` blocks inside them. */
static double read_under_head(vesper_session *session, const vesper_plan *plan)
{
    const uint64_t blocks = session->probe->facts.blocks;
    const uint64_t block = vesper_random_below(&session->random, blocks / 32);
    vesper_session_issue(session, session->near_read, block + plan->block, 1);
    return vesper_session_issue(session, session->near_read, block, plan->amount).gap_ns;
}

/* A drive that reads in order waits for the first block, and so needs a revolution
 * and the blocks ahead of the head. One that starts at once needs the revolution. */
static bool has_zero_latency(vesper_session *session)
{
    const vesper_probe_facts *facts = &session->probe->facts;
    const uint32_t track_blocks = session->profile->zones[0].track_blocks;
    const uint64_t blocks =
        CLAMP(track_blocks / 2, 1, MIN(facts->largest_blocks, facts->blocks / 2));
    /* The blocks just behind the head may be in the cache. */
    const vesper_plan plan = {.block = session->profile->read_behind ? blocks / 4 : 1,
                              .amount = blocks};
    const size_t count = 128;
    g_autofree double *gaps = vesper_session_repeat(session, read_under_head, &plan, count);
    const size_t misses = vesper_measure_keep_above(gaps, count, 0.9 * session->revolution_ns);
    const double in_order = (double)(blocks - plan.block) / track_blocks;
    return misses > 0 && vesper_measure_quantile(gaps, misses, 0.1) <
                             (1 + 0.8 * in_order) * session->revolution_ns;
}

void vesper_measure_overhead(vesper_session *session)
{
    vesper_profile *profile = session->profile;
    const double bus_ns = bus_block_ns(profile);
    const double block_ns = platter_block_ns(session);
    const double least_ns = least_time_ns(session, near_read, NULL);
    vesper_session_advance(session, 0.9);

    profile->read_overhead_ns = llround(fmax(least_ns - block_ns - bus_ns, 0));
    profile->overhead_ns = profile->read_overhead_ns + llround(bus_ns);
    session->overhead_ns = (double)profile->overhead_ns + block_ns;
    if (profile->cache)
        profile->cached_read_overhead_ns = llround(fmax(session->hit_ns - bus_ns, 0));
    profile->zero_latency = has_zero_latency(session);
}

/* A forced write places the head: the drive's cache may hold all of the file. */
static double write_pair(vesper_session *session, const vesper_plan *plan)
{
    const uint64_t block =
        vesper_random_below(&session->random, session->probe->facts.scratch_blocks - plan->amount);
    vesper_session_issue(session, VESPER_PROBE_SCRATCH_WRITE_FUA, block + plan->amount, 1);
    vesper_session_dither(session, 0);
    const double service_ns = vesper_session_issue(session, plan->op, block, 1).service_ns;
    if (plan->op == VESPER_PROBE_SCRATCH_WRITE)
        vesper_session_dither(session, 3 * session->revolution_ns); /* to reach the platter */
    return service_ns;
}

static void time_writes(vesper_session *session)
{
    vesper_profile *profile = session->profile;
    vesper_plan plan = {.op = VESPER_PROBE_SCRATCH_WRITE_FUA, .amount = 1};
    const double near_ns = least_time_ns(session, write_pair, &plan);
    vesper_session_advance(session, 0.6);

    /* Close enough for the file to lie in one piece. */
    const uint64_t track_blocks = profile->zones[profile->zone_count / 2].track_blocks;
    plan.amount = MIN(WRITE_SEEK_TRACKS * track_blocks, session->probe->facts.scratch_blocks / 4);
    const double seek_ns =
        (double)vesper_curve_at(&profile->cylinder_seek, plan.amount / track_blocks);
    const size_t count = 192;
    g_autofree double *times = vesper_session_repeat(session, write_pair, &plan, count);
    const double far_ns = vesper_measure_window_start(times, count, session->revolution_ns);
    plan.op = VESPER_PROBE_SCRATCH_WRITE;
    const double cached_ns = vesper_session_median(session, write_pair, &plan, 33);

    const double bus_ns = bus_block_ns(profile);
    profile->write_overhead_ns = llround(fmax(near_ns - platter_block_ns(session) - bus_ns, 0));
    profile->write_settle_ns = llround(fmax(far_ns - near_ns - seek_ns, 0));
    profile->write_back = cached_ns < far_ns + session->revolution_ns / 8;
    if (profile->write_back)
        profile->cached_write_overhead_ns = llround(fmax(cached_ns - bus_ns, 0));
}

void vesper_measure_writes(vesper_session *session)
{
    vesper_profile *profile = session->profile;
    if (session->probe->facts.scratch_blocks > 0) {
        time_writes(session);
        return;
    }
    profile->write_overhead_ns = profile->read_overhead_ns;
    profile->cached_write_overhead_ns = profile->cached_read_overhead_ns;
    vesper_session_assume(
        session, "write_overhead_us, write_settle_us, cached_write_overhead_us, write_back");
}
