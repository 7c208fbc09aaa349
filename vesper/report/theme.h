/* Inside vesper/report: the colours of pages and charts, as CSS for one selector.
 * The series follow Okabe and Ito's palette for colour-blind readers. */
#ifndef VESPER_REPORT_THEME_H
#define VESPER_REPORT_THEME_H

#define VESPER_SERIES_COLOURS 8

#define VESPER_THEME_CSS(selector)                                                            \
    selector "{--ink:#1c2230;--muted:#5a6476;--paper:#f5f4f0;--panel:#fff;--rule:#dfe1e6;"    \
             "--accent:#3d4fa8;--good:#12703f;--bad:#b3261e;"                                 \
             "--series0:#0072b2;--series1:#d55e00;--series2:#009e73;--series3:#b8609a;"       \
             "--series4:#c98a00;--series5:#3f9fd6;--series6:#6b55b5;--series7:#66707f}"       \
             "@media screen and (prefers-color-scheme:dark){" selector                        \
             "{--ink:#e6e8ee;--muted:#9ca6b8;--paper:#12151c;--panel:#1b202b;--rule:#313949;" \
             "--accent:#a3b2ff;--good:#62d394;--bad:#ff9088;"                                 \
             "--series0:#56b4e9;--series1:#ff8a47;--series2:#35cfa0;--series3:#e79ac8;"       \
             "--series4:#ecc94b;--series5:#a5dcf7;--series6:#a996f2;--series7:#aab3c2}}"

#endif
