/* The loss jumps wherever a request gains or loses a revolution, so it has no
 * useful gradient. NLopt's Subplex needs none. */
#include "vesper/profiler/fit_tune.h"

#include <math.h>
#include <nlopt.h>

#include "vesper/profiler/fit_knobs.h"

enum { ROUNDS = 4, TRIALS_A_KNOB = 25, QUICK_TRIALS_A_KNOB = 10 };

typedef struct {
    const vesper_fit *fit;
    vesper_panel panel;
    int64_t *predicted_ns;
    vesper_knob_group group; /* the one that NLopt is turning */
    double loss_ns;          /* of the profile as it stands */
} tuner;

/* The error a request ties each figure to its cause; the other two terms keep
 * the distribution and the mean right. A profile that is refused loses. */
static double measure_loss_ns(const tuner *work)
{
    const vesper_fit *fit = work->fit;
    if (!vesper_fit_predict(fit, fit->profile, VESPER_MODEL_DETAILED, fit->count,
                            work->predicted_ns, NULL))
        return HUGE_VAL;
    const vesper_accuracy all =
        vesper_accuracy_compare(VESPER_CLASS_ALL, fit->records, work->predicted_ns, fit->count, 0);
    return all.request_error_ns + all.demerit_ns / 2 +
           fabs(all.predicted_mean_ns - all.measured_mean_ns) / 2;
}

static double objective(unsigned count, const double *values, double *gradient, void *context)
{
    (void)count;
    (void)gradient;
    tuner *work = context;
    vesper_knobs_set(&work->panel, work->group, values);
    return measure_loss_ns(work);
}

static void turn_group(tuner *work, vesper_knob_group group, double reach, int32_t trials_a_knob)
{
    vesper_knobs knobs = vesper_knobs_get(&work->panel, group);
    nlopt_opt optimiser = knobs.count ? nlopt_create(NLOPT_LN_SBPLX, (unsigned)knobs.count) : NULL;
    if (!optimiser)
        return;
    for (size_t i = 0; i < knobs.count; i++)
        knobs.steps[i] *= reach;
    work->group = group;
    nlopt_set_min_objective(optimiser, objective, work);
    nlopt_set_lower_bounds(optimiser, knobs.least);
    nlopt_set_upper_bounds(optimiser, knobs.most);
    nlopt_set_initial_step(optimiser, knobs.steps);
    nlopt_set_maxeval(optimiser, trials_a_knob * (int32_t)knobs.count);
    nlopt_set_xtol_rel(optimiser, 1e-4);
    /* However it ends, the values are the best that it saw. */
    nlopt_optimize(optimiser, knobs.values, &work->loss_ns);
    nlopt_destroy(optimiser);
    work->loss_ns = objective(0, knobs.values, NULL, work);
}

/* A stated figure gives way only to one that is clearly better. */
static bool keep_if_better(tuner *work, const vesper_profile *before, double loss_before_ns)
{
    if (work->loss_ns < 0.997 * loss_before_ns)
        return true;
    *work->panel.profile = *before;
    work->loss_ns = loss_before_ns;
    return false;
}

/* Switching the cache or write-back brings other overheads into play, so each is
 * judged only once those are roughly tuned. */
static void try_switch(tuner *work, bool *setting)
{
    const vesper_profile before = *work->panel.profile;
    const double loss_before_ns = work->loss_ns;
    *setting = !*setting;
    for (vesper_knob_group group = 0; group < VESPER_KNOBS_SEEK; group++)
        turn_group(work, group, 2, QUICK_TRIALS_A_KNOB);
    work->loss_ns *= 1.05; /* it has had more tuning than its rival */
    if (keep_if_better(work, &before, loss_before_ns))
        work->loss_ns /= 1.05;
}

static void try_choices(tuner *work)
{
    bool exists = true;
    for (size_t choice = 0; exists; choice++) {
        for (size_t value = 0;; value++) {
            const vesper_profile before = *work->panel.profile;
            const double loss_before_ns = work->loss_ns;
            if (!vesper_choice_set(work->panel.profile, choice, value, &exists))
                break;
            work->loss_ns = measure_loss_ns(work);
            keep_if_better(work, &before, loss_before_ns);
        }
    }
}

static void report(const vesper_fit *fit, int32_t done, int32_t total)
{
    if (fit->progress)
        fit->progress(fit->context, "Tuning", 0.2 + 0.8 * done / total);
}

bool vesper_fit_tune(const vesper_fit *fit, vesper_error *error)
{
    vesper_profile *profile = fit->profile;
    g_autofree int64_t *predicted_ns = g_new(int64_t, fit->count);
    g_autofree int64_t *smooth_ns = vesper_seek_smooth(&profile->cylinder_seek);
    tuner work = {.fit = fit, .panel = {profile, smooth_ns, {0}}, .predicted_ns = predicted_ns};
    profile->cylinder_seek.derived = false;
    vesper_seek_shift(&profile->cylinder_seek, smooth_ns, work.panel.seek_shift_ns);

    for (size_t pass = 0; pass < 2; pass++)
        for (vesper_knob_group group = 0; group < VESPER_KNOBS_SEEK; group++)
            turn_group(&work, group, 2, QUICK_TRIALS_A_KNOB);
    try_switch(&work, &profile->write_back);
    try_switch(&work, &profile->cache);
    for (int32_t round = 0; round < ROUNDS; round++) {
        try_choices(&work);
        for (vesper_knob_group group = 0; group < VESPER_KNOB_GROUPS; group++) {
            report(fit, (round + 1) * VESPER_KNOB_GROUPS + (int32_t)group,
                   (ROUNDS + 1) * VESPER_KNOB_GROUPS);
            turn_group(&work, group, 1.5 * pow(0.6, round), TRIALS_A_KNOB);
        }
    }
    return vesper_profile_complete(profile, error);
}
