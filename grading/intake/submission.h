/* One student's work: the files that the rubric names, picked out of whatever was
 * handed in. Call submission_read, or else submission_new, submission_offer for each
 * member and submission_settle. Then it has either every text or a refusal. */
#ifndef GRADING_INTAKE_SUBMISSION_H
#define GRADING_INTAKE_SUBMISSION_H

#include "grading/intake/walk.h"
#include "grading/judge/rubric.h"

#define SOURCE_LIMIT_MIB 1
#define ARCHIVE_LIMIT_MIB 32    /* of one archive among the files handed in */
#define EXPANSION_LIMIT_MIB 128 /* of all that one student's archives hold */
#define SUBMISSION_MEMBER_LIMIT 20000
#define NESTING_LIMIT 3 /* archives within archives */

typedef struct {
    const rubric_list *files;
    char *texts[RUBRIC_LIST_LIMIT]; /* in the order of `files`: UTF-8, with "\n" */
    char *refusal;                  /* why it cannot be graded: whole lines, or NULL */
    GString *notes;                 /* which renamed files were taken: whole lines */

    struct submission_search *search; /* private */
} lab_submission;

lab_submission *submission_new(const rubric_list *files);
void submission_free(lab_submission *work);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(lab_submission, submission_free)

/* `path` is the member's within the student's own files. Of equal names, the highest
 * `upload` counts. */
void submission_offer(lab_submission *work, const walk_member *member, const char *path,
                      int64_t upload);
void submission_settle(lab_submission *work);

/* From a folder, an archive or one C file. NULL only if nothing is at `path`. */
lab_submission *submission_read(const rubric_list *files, const char *path, vesper_error *error);

#endif
