/* The page that `vesper bench --report` writes. */
#ifndef NACHOS_BENCH_REPORT_H
#define NACHOS_BENCH_REPORT_H

#include "sweep.h"

/* The sweep has run with keep_logs. Charts show its first group, tables all. */
bool report_write(const sweep *runs, const char *path, vesper_error *error);

#endif
