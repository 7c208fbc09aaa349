/* The first stage: does the drive rotate, and how fast?
 *
 * Read a block, wait any time, and read one a fixed distance before it. The
 * second can only end when its place comes round, so the time between the two
 * ends is a constant and a whole number of revolutions. */
#include <math.h>

#include "vesper/profiler/measure_session.h"
#include "vesper/support/units.h"

#define QUICKEST_DISK_NS 1e6 /* no random read from a platter is quicker */
#define SHORTEST_PERIOD_NS 2.5e6
#define LONGEST_PERIOD_NS 25e6
#define LONGEST_WAIT_NS 120e6
#define RANDOM_READS 33
#define TRYOUT_TRIALS 48

/* Ways past the cache, the most exact first. A drive reads ahead but not behind,
 * save that some keep a whole track. */
static const struct {
    vesper_probe_op op;
    uint32_t back_bytes;
    const char *name;
} defeats[] = {
    {VESPER_PROBE_READ, 0, "none needed"},
    {VESPER_PROBE_READ_FUA, 0, "FUA reads"},
    {VESPER_PROBE_READ, 1, "reading backwards"},
    {VESPER_PROBE_READ, 8 << 20, "reading other tracks"},
};

static double random_read(vesper_session *session, G_GNUC_UNUSED const vesper_plan *plan)
{
    return vesper_session_read(session, vesper_session_pick(session, 0, 0), 1).service_ns;
}

static double gap_after_wait(vesper_session *session, const vesper_plan *plan)
{
    /* Within one zone, so that the distance is the same angle each time. */
    const uint64_t block = vesper_random_below(&session->random, session->probe->facts.blocks / 32);
    vesper_session_issue(session, plan->op, block + plan->amount, 1);
    vesper_session_dither(session, vesper_random_unit(&session->random) * LONGEST_WAIT_NS);
    return vesper_session_issue(session, plan->op, block, 1).gap_ns;
}

static double find_period(vesper_session *session, const vesper_plan *plan, size_t count,
                          bool with_progress)
{
    g_autofree double *gaps = g_new(double, count);
    for (size_t i = 0; i < count; i++) {
        gaps[i] = vesper_session_run(session, gap_after_wait, plan);
        vesper_session_advance(session, with_progress ? (double)i / (double)count : 0);
    }
    return vesper_measure_period(gaps, count, SHORTEST_PERIOD_NS, LONGEST_PERIOD_NS);
}

static void refuse(vesper_session *session, double read_ns)
{
    const vesper_probe_facts *facts = &session->probe->facts;
    const bool too_quick = read_ns < QUICKEST_DISK_NS;
    const char *verdict = "it is busy, an array of drives, or not a spinning drive";
    if (facts->is_virtual)
        verdict = "it is a virtual disk";
    else if (facts->says_solid_state)
        verdict = "it is an SSD";
    else if (too_quick)
        verdict = "it is an SSD or a virtual disk, or its blocks were never written";
    char time[VESPER_UNIT_BYTES];
    session->failed = !vesper_fail(
        session->error, VESPER_ERROR_INPUT,
        "%s shows no rotation: %s. A random read takes %s, %s. Only a spinning drive has a profile",
        facts->path, verdict, vesper_format_duration(time, llround(read_ns)),
        too_quick ? "too little for a platter" : "but reads end at no steady beat");
}

void vesper_measure_rotation(vesper_session *session)
{
    const vesper_probe_facts *facts = &session->probe->facts;
    const double read_ns = vesper_session_median(session, random_read, NULL, RANDOM_READS);
    for (size_t i = 0; i < G_N_ELEMENTS(defeats) && read_ns >= QUICKEST_DISK_NS; i++) {
        const vesper_plan plan = {
            .op = defeats[i].op,
            .amount = (defeats[i].back_bytes + facts->block_bytes - 1) / facts->block_bytes,
        };
        if ((plan.op == VESPER_PROBE_READ_FUA && !facts->accepts_fua) ||
            find_period(session, &plan, TRYOUT_TRIALS, false) == 0)
            continue;
        const double period_ns =
            find_period(session, &plan, session->settings->quick ? 128 : 384, true);
        if (period_ns == 0)
            continue;
        session->revolution_ns = period_ns;
        session->near_read = plan.op;
        session->found->cache_defeat = defeats[i].name;
        session->profile->rpm_thousandths = llround(60e9 / period_ns * 10) * 100;
        return;
    }
    if (!session->failed)
        refuse(session, read_ns);
}
