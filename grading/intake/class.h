/* A class's submissions, sorted out by student: a folder or an archive that holds a
 * folder, an archive or a C file for each, or the bulk download of Canvas or Moodle. */
#ifndef GRADING_INTAKE_CLASS_H
#define GRADING_INTAKE_CLASS_H

#include "grading/intake/submission.h"

#define CLASS_LIMIT 20000

typedef struct {
    char *name;
    char *id; /* Canvas's for the user or Moodle's for the participant; NULL otherwise */
    bool late;
    lab_submission *work; /* settled */
} class_student;

/* A class_student for each, in order of name. What belongs to nobody is listed in
 * `skipped`, which must free its strings. */
GPtrArray *class_read(const rubric_list *files, const char *path, GPtrArray *skipped,
                      vesper_error *error);

#endif
