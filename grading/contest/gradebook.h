/* What a contest gives the instructor and each student, as against the whole class. */
#ifndef GRADING_CONTEST_GRADEBOOK_H
#define GRADING_CONTEST_GRADEBOOK_H

#include "grading/contest/standings.h"
#include "vesper/report/table.h"

/* A row for each entry, with real names. The caller frees it. */
vesper_table *gradebook_table(const contest_standings *standings);

/* The roster's own columns and rows with the marks added, for the course site to import.
 * Whoever has no result of their own gets an empty cell, not a zero. */
void gradebook_write_upload(FILE *out, const contest_standings *standings);

void gradebook_write_feedback(FILE *out, const contest_standings *standings,
                              const contest_entry *entry);

#endif
