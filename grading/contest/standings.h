/* A contest's entries: who they are, then their results (pool.h), then their ranks. */
#ifndef GRADING_CONTEST_STANDINGS_H
#define GRADING_CONTEST_STANDINGS_H

#include "grading/contest/result.h"
#include "grading/intake/class.h"
#include "grading/intake/roster.h"

typedef struct {
    const char *name;
    const char *id; /* may be NULL */
    bool late;
    const lab_submission *work; /* NULL if nothing was handed in */
    const roster_row *row;      /* NULL if it is in no roster */
    char *shown_name;           /* on the leaderboard */
    char *feedback_path;        /* within the contest's folder */
    entry_result *result;
    int32_t rank; /* from 1; equals share one. 0 for an entry that is not ranked */
} contest_entry;

typedef struct {
    lab_exam *exam;
    const class_roster *roster; /* may be NULL */
    bool pseudonyms;

    GPtrArray *entries; /* of contest_entry: the class */
    contest_entry reference;
} contest_standings;

/* Set the first three fields, and keep `students` until standings_clear. Makes an entry
 * for each of them, and for whoever else is in the roster. */
void standings_enrol(contest_standings *standings, const GPtrArray *students);

/* Negative if `a` did better than `b`, and 0 for a tie. */
int standings_compare(const contest_standings *standings, const contest_entry *a,
                      const contest_entry *b);

/* Once every entry has a result: ranks them, and puts the best first. */
void standings_rank(contest_standings *standings);

void standings_clear(contest_standings *standings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(contest_standings, standings_clear)

#endif
