/* Inside vesper/report: a chart worked out into scales and points, which the SVG
 * and the terminal then only draw. */
#ifndef VESPER_REPORT_PLOT_H
#define VESPER_REPORT_PLOT_H

#include "vesper/report/chart.h"
#include "vesper/report/format.h"

#define VESPER_MAX_TICKS 16

typedef struct {
    const char *label;
    bool log;
    double min;
    double max;
    struct {
        double share; /* of the way along the axis */
        char text[VESPER_NUMBER_BYTES];
    } ticks[VESPER_MAX_TICKS];
    size_t tick_count;
} vesper_plot_scale;

typedef struct {
    double x;
    double y;
} vesper_point;

/* Whether the value has a place on such an axis. */
bool vesper_plot_drawable(const vesper_axis *axis, double value);

/* The scale that covers `low` to `high`, which are the wrong way round without data. */
vesper_plot_scale vesper_plot_scale_fit(const vesper_axis *axis, double low, double high);

/* Where a value lies: 0 at the scale's min and 1 at its max. */
double vesper_plot_share(const vesper_plot_scale *scale, double value);

/* Three or so digits, as beside a bar. */
const char *vesper_plot_label(char buffer[VESPER_NUMBER_BYTES], double value);

bool vesper_chart_has_bars(const vesper_chart *chart);
void vesper_plot_scales(const vesper_chart *chart, vesper_plot_scale *x, vesper_plot_scale *y);

/* The corners of a series' line, steps included, as shares of the axes. To free(). */
vesper_point *vesper_plot_points(const vesper_chart *chart, size_t series,
                                 const vesper_plot_scale *x, const vesper_plot_scale *y,
                                 size_t *count);

/* A bar's ends as values, stacked or from zero. False if there is none. */
bool vesper_plot_bar(const vesper_chart *chart, size_t category, size_t series, double *from,
                     double *to);

#endif
