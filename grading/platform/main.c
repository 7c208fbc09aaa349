/* The grader in a bundle. It runs in the bundle's folder, beside the rubric:
 *
 *     build/grader gradescope|autolab SUBMISSION SEED LAYERS-TO-LEAVE-OUT
 *
 * The result goes to standard output. If the grader itself fails, there is none. */
#include <stdlib.h>
#include <string.h>

#include "grading/grader/grader.h"
#include "grading/platform/platform.h"
#include "vesper/core/text.h"

#define HARNESS "harness"

enum { PLATFORM = 1, SUBMISSION, SEED, WITHOUT, WORDS };

static bool grade(char **words, lab_exam *exam, vesper_error *error)
{
    g_autoptr(lab_submission) work =
        submission_read(&exam->rubric->files, words[SUBMISSION], error);
    g_autoptr(lab_grader) grader = work ? grader_open(HARNESS, words[WITHOUT], error) : NULL;
    if (!grader)
        return false;
    for (sandbox_layer layer = 0; layer < LAYER_COUNT; layer++)
        if (!sandbox_has(grader->box, layer))
            fprintf(stderr, "grader: %s\n", sandbox_layer_warning(layer));
    g_auto(lab_marks) marks;
    marks_start(&marks, exam->rubric, NULL);
    if (grader_mark(grader, exam, work, &marks, error) == VERDICT_UNJUDGED)
        return false;
    if (strcmp(words[PLATFORM], "gradescope") == 0)
        platform_write_gradescope(stdout, &marks, work->notes->str);
    else
        platform_write_autolab(stdout, &marks, work->notes->str);
    return fflush(stdout) == 0 || vesper_fail_errno(error, "cannot write the result");
}

static bool run(char **words, vesper_error *error)
{
    int64_t seed = 0;
    g_autoptr(lab_rubric) rubric = rubric_load(RUBRIC_FILE, error);
    if (!rubric || !vesper_parse_decimal(words[SEED], 0, &seed, error))
        return false;
    g_auto(lab_exam) rehearsal = {.rubric = rubric, .seed = (uint64_t)rubric->seed};
    g_auto(lab_exam) exam = {.rubric = rubric,
                             .seed = (uint64_t)seed,
                             .rehearsal = seed == rubric->seed ? NULL : &rehearsal};
    return exam_unpack(&rehearsal, HARNESS, error) && exam_unpack(&exam, HARNESS, error) &&
           grade(words, &exam, error);
}

int main(int argc, char **argv)
{
    vesper_error error = {VESPER_ERROR_USAGE, "this program is started by the bundle's Makefile"};
    if (argc == WORDS && run(argv, &error))
        return EXIT_SUCCESS;
    fprintf(stderr, "grader: %s\n", error.message);
    return EXIT_FAILURE;
}
