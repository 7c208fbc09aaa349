/* The whole way from a submission to its marks: the sandbox, the builder and the judge.
 * grader_open once, then grader_mark for each submission. */
#ifndef GRADING_GRADER_GRADER_H
#define GRADING_GRADER_GRADER_H

#include "grading/grader/builder.h"
#include "grading/judge/marks.h"

typedef struct {
    sandbox *box;
    lab_builder *builder;
} lab_grader;

/* How far a submission got. */
typedef enum {
    VERDICT_GRADED,
    VERDICT_FAILED, /* it ran, and forfeited its marks */
    VERDICT_UNBUILT,
    VERDICT_REFUSED,
    VERDICT_ABSENT,
    VERDICT_UNJUDGED, /* the judge itself failed */
    VERDICT_COUNT
} lab_verdict;

extern const char *const verdict_names[VERDICT_COUNT];

/* `root` is as for builder_open, and `without` as for sandbox_open. */
lab_grader *grader_open(const char *root, const char *without, vesper_error *error);
void grader_close(lab_grader *grader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(lab_grader, grader_close)

/* Fills in `marks`, which marks_start has prepared. With VERDICT_UNJUDGED, see `error`. */
lab_verdict grader_mark(const lab_grader *grader, lab_exam *exam, const lab_submission *work,
                        lab_marks *marks, vesper_error *error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(lab_marks, marks_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(lab_exam, exam_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(lab_rubric, rubric_free)

#endif
