/* Marks in the forms that Gradescope and Autolab read. */
#ifndef GRADING_PLATFORM_PLATFORM_H
#define GRADING_PLATFORM_PLATFORM_H

#include "grading/judge/marks.h"

/* results.json. `notes` are whole lines for the student. */
void platform_write_gradescope(FILE *out, const lab_marks *marks, const char *notes);

/* The feedback, and then the line of JSON that must come last. */
void platform_write_autolab(FILE *out, const lab_marks *marks, const char *notes);

#endif
