#include "vesper/workload/burstiness.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>

/* A line needs this many points, and the coarsest needs this many bins. */
#define FEWEST_POINTS 3
#define FEWEST_BINS 16
/* The search for a straight part always keeps this many points. */
#define KEPT_POINTS 6
/* R/S of fewer bins than this says more about the bins than about the series. */
#define SHORTEST_RANGE_BINS 16

double vesper_fit_slope(const double *y, const double *weights, size_t count, double *intercept)
{
    double total = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
    for (size_t i = 0; i < count; i++) {
        const double weight = weights ? weights[i] : 1, x = (double)i;
        total += weight;
        sum_x += weight * x;
        sum_y += weight * y[i];
        sum_xx += weight * x * x;
        sum_xy += weight * x * y[i];
    }
    const double slope = (total * sum_xy - sum_x * sum_y) / (total * sum_xx - sum_x * sum_x);
    if (intercept)
        *intercept = (sum_y - slope * sum_x) / total;
    return slope;
}

double vesper_split_entropy(double share)
{
    if (share <= 0 || share >= 1)
        return 0;
    return -share * log2(share) - (1 - share) * log2(1 - share);
}

double vesper_bias_of_entropy(double bits)
{
    double low = 0.5, high = 1;
    for (int step = 0; step < 40; step++) {
        const double middle = (low + high) / 2;
        if (vesper_split_entropy(middle) > bits)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* Adds neighbours in place, which leaves `count` / 2 bins. */
static void coarsen(double *series, size_t count)
{
    for (size_t i = 0; i < count / 2; i++)
        series[i] = series[2 * i] + series[2 * i + 1];
}

static void add_point(vesper_scaling *scaling, size_t bins, double value)
{
    scaling->bins[scaling->count] = (double)bins;
    scaling->value[scaling->count++] = value;
}

/* Fits value = c * scale^slope to the chosen points. Each is a mean over blocks
 * of its own scale, and so counts half as much as the one before. */
static double fit_power_law(vesper_scaling *scaling)
{
    double y[VESPER_SCALE_LIMIT], weights[VESPER_SCALE_LIMIT], intercept;
    const size_t count = scaling->last - scaling->first;
    for (size_t i = 0; i < count; i++) {
        y[i] = log2(scaling->value[scaling->first + i]);
        weights[i] = 1 / scaling->bins[scaling->first + i];
    }
    const double slope = vesper_fit_slope(y, weights, count, &intercept);
    for (size_t i = 0; i < scaling->count; i++)
        scaling->line[i] = exp2(intercept + slope * ((double)i - (double)scaling->first));
    return slope;
}

/* Whether the points lie as near the line as chance would put those of a Gaussian
 * series, by a chi-squared test at about the 2% level. */
static bool straight(const vesper_scaling *variance, size_t count)
{
    double chi_squared = 0;
    for (size_t i = variance->first; i < variance->last; i++) {
        const double pairs = (double)count / variance->bins[i] / 2;
        const double miss = log(variance->value[i] / variance->line[i]);
        chi_squared += miss * miss * pairs / 2;
    }
    const double freedom = (double)(variance->last - variance->first - 2);
    return chi_squared <= freedom + 2.5 * sqrt(2 * freedom);
}

static size_t first_point_from(const vesper_scaling *scaling, double bins)
{
    size_t first = 0;
    while (first < scaling->count && scaling->bins[first] < bins)
        first++;
    return first;
}

/* The variance of means over m bins falls as m^(2H - 2). So does the drop in it
 * from m to 2m, which unlike the variance itself is not pulled down by measuring
 * it about the series' own mean (Teverovsky and Taqqu's differenced variance). */
static vesper_scaling variance_plot(const double *series, size_t count, double requests,
                                    double finest_bins)
{
    vesper_scaling plot = {.estimate = NAN};
    g_autofree double *sums = g_memdup2(series, count * sizeof *series);
    for (size_t bins = 1; count / bins >= FEWEST_BINS; bins *= 2) {
        const size_t pairs = count / bins / 2;
        double squares = 0;
        for (size_t i = 0; i < pairs; i++)
            squares += pow((sums[2 * i] - sums[2 * i + 1]) / (double)(2 * bins), 2);
        add_point(&plot, bins, squares / (double)pairs);
        coarsen(sums, count / bins);
    }
    /* Bins that hold less than a request on average show mostly their own noise. */
    plot.first = first_point_from(&plot, finest_bins > 0 ? finest_bins : (double)count / requests);
    for (plot.last = plot.count; plot.first + FEWEST_POINTS <= plot.last; plot.first++) {
        plot.estimate = 1 + fit_power_law(&plot) / 2;
        if (finest_bins > 0 || plot.last - plot.first <= KEPT_POINTS || straight(&plot, count))
            break;
    }
    return plot;
}

/* The mean R/S of the series' blocks of `length` bins. */
static double rescaled_range(const double *series, size_t count, size_t length)
{
    double total = 0, blocks = 0;
    for (const double *block = series; block + length <= series + count; block += length) {
        double mean = 0, walk = 0, low = 0, high = 0, squares = 0;
        for (size_t i = 0; i < length; i++)
            mean += block[i] / (double)length;
        for (size_t i = 0; i < length; i++) {
            walk += block[i] - mean;
            squares += pow(block[i] - mean, 2);
            low = fmin(low, walk);
            high = fmax(high, walk);
        }
        if (squares > 0) {
            total += (high - low) / sqrt(squares / (double)length);
            blocks++;
        }
    }
    return total / blocks;
}

/* R/S grows as n^H only in the limit. In a block of n bins, S misses the share
 * n^(2H - 2) of the variance, and R misses the peaks between the bins' ends: by
 * 1.165 deviations in a random walk (Feller), and less as the walk gets smoother.
 * That it falls in line with H was found by trial on fractional Gaussian noise. */
static double corrected_range(double range, double length, double hurst)
{
    const double seen_deviation = sqrt(1 - pow(length, 2 * hurst - 2));
    const double missed_peaks = 1.165 * (2 - 2 * hurst);
    return range * seen_deviation + missed_peaks;
}

static vesper_scaling range_plot(const double *series, size_t count, double finest_bins)
{
    vesper_scaling plot = {.estimate = NAN};
    g_autofree double *sums = g_memdup2(series, count * sizeof *series);
    size_t unit = 1;
    for (; (double)unit < finest_bins && unit < count; unit *= 2)
        coarsen(sums, count / unit);
    double ranges[VESPER_SCALE_LIMIT];
    for (size_t length = SHORTEST_RANGE_BINS; length <= count / unit; length *= 2) {
        ranges[plot.count] = rescaled_range(sums, count / unit, length);
        add_point(&plot, length * unit, 0);
    }
    if (plot.count < FEWEST_POINTS)
        return plot;
    plot.last = plot.count;

    /* The correction depends on the answer: find the H that gives itself back. */
    double low = 0, high = 1;
    for (int step = 0; step < 20; step++) {
        const double hurst = (low + high) / 2;
        for (size_t i = 0; i < plot.count; i++)
            plot.value[i] = corrected_range(ranges[i], plot.bins[i] / (double)unit, hurst);
        plot.estimate = fit_power_law(&plot);
        if (plot.estimate > hurst)
            low = hurst;
        else
            high = hurst;
    }
    return plot;
}

static double entropy_bits(const double *series, size_t count)
{
    double total = 0, weighted = 0;
    for (size_t i = 0; i < count; i++) {
        total += series[i];
        weighted += series[i] > 0 ? series[i] * log2(series[i]) : 0;
    }
    return log2(total) - weighted / total;
}

static vesper_scaling entropy_plot(const double *series, size_t count, double requests,
                                   double finest_bins)
{
    vesper_scaling plot = {.estimate = NAN};
    g_autofree double *sums = g_memdup2(series, count * sizeof *series);
    for (size_t bins = 1; bins <= count; bins *= 2) {
        add_point(&plot, bins, entropy_bits(sums, count / bins));
        coarsen(sums, count / bins);
    }
    /* Entropy cannot pass log2(requests), and bends well before: stop at a
     * typical bin of 16 requests, and at a thousand bins. */
    plot.first = first_point_from(&plot, finest_bins > 0 ? finest_bins : (double)count / 1024);
    while (finest_bins <= 0 && plot.first < plot.count &&
           plot.value[plot.first] > log2(requests / 16))
        plot.first++;
    if (plot.first + FEWEST_POINTS > plot.count || !isfinite(plot.value[0]))
        return plot;
    plot.last = plot.count;

    double intercept;
    const double slope =
        vesper_fit_slope(plot.value + plot.first, NULL, plot.last - plot.first, &intercept);
    for (size_t i = 0; i < plot.count; i++)
        plot.line[i] = intercept + slope * ((double)i - (double)plot.first);
    plot.estimate = vesper_bias_of_entropy(-slope);
    return plot;
}

vesper_burstiness vesper_burstiness_measure(const double *series, size_t count, double requests,
                                            double finest_bins)
{
    vesper_burstiness result = {.variance = variance_plot(series, count, requests, finest_bins),
                                .entropy = entropy_plot(series, count, requests, finest_bins),
                                .rescaled_range.estimate = NAN};
    if (isfinite(result.variance.estimate))
        result.rescaled_range =
            range_plot(series, count, result.variance.bins[result.variance.first]);
    return result;
}
