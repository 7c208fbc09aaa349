/* Marks as a student reads them. */
#ifndef GRADING_JUDGE_FEEDBACK_H
#define GRADING_JUDGE_FEEDBACK_H

#include "grading/judge/marks.h"
#include "vesper/report/table.h"

/* A row for each test, and a row for each timed run. The caller frees them. */
vesper_table *feedback_tests(const lab_marks *marks);
vesper_table *feedback_runs(const lab_marks *marks);

/* Both tables, each failure's explanation and the total. */
void feedback_print(FILE *out, const lab_marks *marks);

#endif
