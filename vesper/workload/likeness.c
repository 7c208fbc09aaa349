#include "vesper/workload/likeness.h"

#include <math.h>

static bool submit_all(vesper_replay *replay, vesper_stream *stream, vesper_error *error)
{
    const vesper_record *record;
    while (stream->next(stream, &record, error)) {
        if (!record)
            return vesper_replay_finish(replay, error);
        if (!vesper_replay_submit(replay, record, error))
            break;
    }
    return false;
}

static bool replay_stream(const vesper_likeness *likeness, vesper_stream *stream,
                          vesper_responses *responses, vesper_error *error)
{
    const vesper_replay_options options = {.policy = likeness->policy,
                                           .block_bytes = likeness->trace->block_bytes};
    vesper_drive *drive = vesper_drive_load(likeness->profile, &likeness->config, error);
    vesper_replay *replay = drive ? vesper_replay_open(drive, &options, error) : NULL;
    const bool ok = replay && submit_all(replay, stream, error);
    if (ok) {
        const vesper_distribution *times = vesper_replay_describe(replay)->response;
        responses->requests = vesper_distribution_count(times);
        responses->mean_ns = vesper_distribution_mean_ns(times);
        responses->error = 0;
        for (size_t i = 0; i < VESPER_LIKENESS_POINTS; i++)
            responses->quantile_ns[i] = (double)vesper_distribution_quantile_ns(
                times, ((double)i + 0.5) / VESPER_LIKENESS_POINTS);
    }
    vesper_replay_close(replay);
    vesper_drive_close(drive);
    return ok;
}

bool vesper_likeness_start(vesper_likeness *likeness, vesper_error *error)
{
    g_autoptr(vesper_stream) stream = vesper_spool_stream(likeness->trace);
    return replay_stream(likeness, stream, &likeness->original, error);
}

bool vesper_likeness_compare(const vesper_likeness *likeness, vesper_stream *stream,
                             vesper_responses *responses, vesper_error *error)
{
    const bool ok = stream && replay_stream(likeness, stream, responses, error);
    vesper_stream_free(stream);
    if (!ok)
        return false;
    double squares = 0;
    for (size_t i = 0; i < VESPER_LIKENESS_POINTS; i++)
        squares += pow(responses->quantile_ns[i] - likeness->original.quantile_ns[i], 2);
    responses->error = sqrt(squares / VESPER_LIKENESS_POINTS) / fmax(likeness->original.mean_ns, 1);
    return true;
}
