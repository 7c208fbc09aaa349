#include "vesper/workload/synthesis_search.h"

#include <math.h>

#include "vesper/workload/shuffle.h"

#define FIRST_TRIAL_SEED (UINT64_C(1) << 63)
#define TRIALS 6
/* Every trial must stay within this share of the error, so that other seeds meet it too. */
#define TRIAL_SHARE (2.0 / 3)

/* Intervals are the paper's 5.12 s, doubled or halved. */
#define SHORTEST_INTERVAL_NS (VESPER_PAPER_BIN_NS / 8)
/* An interval is three numbers, so with fewer the model outgrows the times that it replaces. */
#define FEWEST_REQUESTS_AN_INTERVAL 3
#define LONGEST_STRETCH 16384
#define SHORTEST_STRETCH 256

typedef struct {
    vesper_synthesis_settings settings;
    double error;
} choice;

static double goal_of(const vesper_search *search)
{
    return search->allowed_error * TRIAL_SHARE;
}

/* One replay is enough to rank the settings that are far off. */
static double give_up_at(const vesper_search *search, const choice *best)
{
    return fmin(best->error, 3 * search->allowed_error);
}

/* The worst error of the trials. They end early once one is over `enough`. */
static bool try_out(const vesper_search *search, vesper_maker make, const void *subject,
                    double enough, double *worst, vesper_error *error)
{
    g_autofree vesper_score *score = g_new0(vesper_score, 1);
    const vesper_seeds seeds = {FIRST_TRIAL_SEED, TRIALS, enough};
    const bool ok = vesper_likeness_score(search->likeness, make, subject, &seeds, score, error);
    *worst = score->worst_error;
    return ok;
}

static int64_t longest_interval_ns(const vesper_spool *trace)
{
    int64_t interval_ns = SHORTEST_INTERVAL_NS;
    while (interval_ns < trace->duration_ns)
        interval_ns *= 2;
    return interval_ns;
}

static void show_progress(const vesper_search *search, int64_t interval_ns)
{
    const double longest = (double)longest_interval_ns(search->likeness->trace);
    if (search->progress && (double)interval_ns <= longest)
        vesper_progress_update(search->progress, (uint64_t)log2(longest / (double)interval_ns),
                               (uint64_t)log2(longest / SHORTEST_INTERVAL_NS) + 1);
}

/* Modelled requests at the trace's own times, to judge the one apart from the other. */
typedef struct {
    vesper_stream stream;
    vesper_stream *times;
    vesper_stream *requests;
    vesper_record record;
} retimed;

static bool next_retimed(vesper_stream *stream, const vesper_record **record, vesper_error *error)
{
    retimed *self = (retimed *)stream;
    const vesper_record *timed;
    if (!self->times->next(self->times, &timed, error) ||
        !self->requests->next(self->requests, record, error))
        return false;
    if (*record) {
        self->record = (vesper_record){.time_ns = timed->time_ns, .request = (*record)->request};
        *record = &self->record;
    }
    return true;
}

static void clear_retimed(vesper_stream *stream)
{
    vesper_stream_free(((retimed *)stream)->times);
    vesper_stream_free(((retimed *)stream)->requests);
}

static vesper_stream *make_requests(vesper_spool *trace, const void *model, uint64_t seed,
                                    vesper_error *error G_GNUC_UNUSED)
{
    retimed *self = g_new(retimed, 1);
    *self = (retimed){.stream = {next_retimed, clear_retimed},
                      .times = vesper_spool_stream(trace),
                      .requests = vesper_request_model_draw(model, seed)};
    return &self->stream;
}

/* The requests get half of the error, and leave the rest to the arrivals. */
static bool choose_stretch(const vesper_search *search, choice *best, vesper_error *error)
{
    vesper_spool *trace = search->likeness->trace;
    best->error = INFINITY;
    for (uint32_t stretch = LONGEST_STRETCH;
         stretch >= SHORTEST_STRETCH && best->error > goal_of(search) / 2; stretch /= 2) {
        if (stretch / 2 >= trace->count && stretch > SHORTEST_STRETCH)
            continue;
        g_autoptr(vesper_request_model) model = vesper_request_model_fit(trace, stretch, error);
        double worst;
        if (!model ||
            !try_out(search, make_requests, model, give_up_at(search, best), &worst, error))
            return false;
        if (worst < best->error) {
            best->error = worst;
            best->settings.stretch = stretch;
        }
    }
    return true;
}

vesper_stream *vesper_make_synthesis(vesper_spool *trace G_GNUC_UNUSED, const void *synthesis,
                                     uint64_t seed, vesper_error *error G_GNUC_UNUSED)
{
    return vesper_synthesis_draw(synthesis, seed);
}

/* Tries an interval with several bins, unless it would spell out the trace. */
static bool try_interval(const vesper_search *search, vesper_synthesis_settings settings,
                         choice *best, bool *too_short, vesper_error *error)
{
    static const int64_t bins_an_interval[] = {2, 8, 64, 512};
    vesper_spool *trace = search->likeness->trace;
    const bool own_bin = settings.bin_ns > 0;
    for (size_t i = 0; i < (own_bin ? 1 : G_N_ELEMENTS(bins_an_interval)); i++) {
        if (!own_bin)
            settings.bin_ns = MAX(settings.interval_ns / bins_an_interval[i], 1);
        g_autoptr(vesper_synthesis) synthesis = vesper_synthesis_fit(trace, &settings, error);
        if (!synthesis)
            return false;
        *too_short =
            synthesis->arrivals->intervals->len > trace->count / FEWEST_REQUESTS_AN_INTERVAL;
        if (*too_short && settings.interval_ns != best->settings.interval_ns)
            break;
        double worst;
        if (!try_out(search, vesper_make_synthesis, synthesis, give_up_at(search, best), &worst,
                     error))
            return false;
        if (worst < best->error)
            *best = (choice){settings, worst};
    }
    return true;
}

static bool choose_interval(const vesper_search *search, choice *best, vesper_error *error)
{
    vesper_synthesis_settings trial = best->settings;
    const bool own_interval = trial.interval_ns > 0;
    if (!own_interval)
        trial.interval_ns = longest_interval_ns(search->likeness->trace);
    *best = (choice){trial, INFINITY};
    bool too_short = false;
    do {
        show_progress(search, trial.interval_ns);
        if (!try_interval(search, trial, best, &too_short, error))
            return false;
        trial.interval_ns /= 2;
    } while (!own_interval && !too_short && best->error > goal_of(search) &&
             trial.interval_ns >= MAX(SHORTEST_INTERVAL_NS, trial.bin_ns));
    return true;
}

bool vesper_search_synthesis(const vesper_search *search, vesper_synthesis_settings *settings,
                             bool may_keep_requests, vesper_error *error)
{
    if (settings->method == VESPER_METHOD_MF_P || settings->method == VESPER_METHOD_EXPONENTIAL)
        return true;
    const bool modelled = settings->method == VESPER_METHOD_REFINED && !settings->keep_requests;
    choice best = {*settings, 0}, kept = {*settings, INFINITY};
    if (modelled && settings->stretch == 0 && !choose_stretch(search, &best, error))
        return false;
    /* No interval makes up for requests that miss the error at the trace's own times. */
    if (may_keep_requests && best.error > goal_of(search))
        best.error = INFINITY;
    else if (!choose_interval(search, &best, error))
        return false;

    kept.settings.keep_requests = true;
    if (modelled && may_keep_requests && best.error > goal_of(search) &&
        !choose_interval(search, &kept, error))
        return false;
    *settings = kept.error < best.error ? kept.settings : best.settings;
    return true;
}

vesper_stream *vesper_make_shuffle(vesper_spool *trace, const void *interval_ns, uint64_t seed,
                                   vesper_error *error)
{
    return vesper_shuffle_open(trace, *(const int64_t *)interval_ns, seed, error);
}

bool vesper_search_shuffle(const vesper_search *search, int64_t *interval_ns, vesper_error *error)
{
    const double goal = goal_of(search);
    const int64_t longest_ns = longest_interval_ns(search->likeness->trace);
    for (*interval_ns = SHORTEST_INTERVAL_NS; *interval_ns < longest_ns; *interval_ns *= 2) {
        show_progress(search, longest_ns / (*interval_ns / SHORTEST_INTERVAL_NS));
        double worst;
        if (!try_out(search, vesper_make_shuffle, interval_ns, goal, &worst, error))
            return false;
        if (worst <= goal)
            break;
    }
    return true;
}
