/* The platforms' result formats: see platform.h. They are written without JSON-GLib, to
 * spare a platform's machine one more package. */
#include "grading/platform/platform.h"

#include <glib.h>

#include "grading/judge/feedback.h"
#include "vesper/core/text.h"
#include "vesper/report/format.h"

static void write_points(FILE *out, const char *key, int64_t points)
{
    char text[VESPER_DECIMAL_BYTES];
    fprintf(out, "\"%s\": %s", key, vesper_format_decimal(text, points, 2));
}

static void write_speedup(FILE *out, double speedup)
{
    char text[VESPER_NUMBER_BYTES];
    fputs(vesper_format_number(text, speedup, 3), out);
}

static void write_test(FILE *out, const lab_marks *marks, const test_marks *score)
{
    g_autofree char *name = g_strconcat(score->test->name, ": ", score->test->title, NULL);
    g_autoptr(GString) output =
        g_string_new(marks->forfeit ? "No marks: see above." : score->message);
    for (const timed_run *run = marks->runs; run < marks->runs + marks->run_count; run++) {
        char text[VESPER_NUMBER_BYTES];
        if (run->trial.test == score->test)
            g_string_append_printf(output, "Speed-up of %s on %s (%s model): %s\n",
                                   run->trial.workload->name, rubric_base_name(run->trial.drive),
                                   run->trial.workload->model,
                                   vesper_format_number(text, run->speedup, 3));
    }
    fputs("    {\"name\": ", out);
    vesper_write_json(out, name);
    fprintf(out, ", \"status\": \"%s\", ", score->passed ? "passed" : "failed");
    write_points(out, "score", score->points);
    fputs(", ", out);
    write_points(out, "max_score", score->test->points);
    fputs(", \"output\": ", out);
    vesper_write_json(out, output->str);
    fputc('}', out);
}

/* An entry that failed gets zeros, which put it last. */
static void write_leaderboard(FILE *out, const lab_marks *marks)
{
    fputs("  \"leaderboard\": [\n", out);
    if (!marks->rubric->contest) {
        fputs("    {\"name\": \"Marks\", ", out);
        write_points(out, "value", marks_points(marks));
        fputs("},\n", out);
    }
    fputs("    {\"name\": \"Speed-up\", \"value\": ", out);
    write_speedup(out, marks_speedup(marks));
    for (const test_marks *score = marks->tests; score < marks->tests + marks->test_count;
         score++) {
        if (!rubric_is_timed(score->test))
            continue;
        fprintf(out, "},\n    {\"name\": \"%s\", \"value\": ", score->test->name);
        write_speedup(out, score->speedup);
    }
    fputs("}\n  ]\n", out);
}

void platform_write_gradescope(FILE *out, const lab_marks *marks, const char *notes)
{
    g_autofree char *output = g_strconcat(notes, marks->forfeit, NULL);
    fputs("{\n  ", out);
    write_points(out, "score", marks_points(marks));
    /* The default format would render a student's output as HTML. */
    fputs(",\n  \"output_format\": \"text\",\n  \"test_output_format\": \"text\",\n"
          "  \"test_name_format\": \"text\",\n  \"visibility\": \"visible\",\n"
          "  \"stdout_visibility\": \"hidden\",\n  \"output\": ",
          out);
    vesper_write_json(out, output);
    fputs(",\n  \"tests\": [\n", out);
    for (size_t i = 0; i < marks->test_count; i++) {
        write_test(out, marks, &marks->tests[i]);
        fputs(i + 1 < marks->test_count ? ",\n" : "\n  ],\n", out);
    }
    write_leaderboard(out, marks);
    fputs("}\n", out);
}

/* Autolab's parser trips on a colon inside a string; tests' names have none. */
void platform_write_autolab(FILE *out, const lab_marks *marks, const char *notes)
{
    fputs(notes, out);
    feedback_print(out, marks);
    fputs("{\"scores\": {", out);
    for (size_t i = 0; i < marks->test_count; i++) {
        fputs(i ? ", " : "", out);
        write_points(out, marks->tests[i].test->name, marks->tests[i].points);
    }
    char marks_text[VESPER_DECIMAL_BYTES];
    char speedup[VESPER_NUMBER_BYTES];
    vesper_format_decimal(marks_text, marks_points(marks), 2);
    vesper_format_number(speedup, marks_speedup(marks), 3);
    const bool contest = marks->rubric->contest;
    fprintf(out, "}, \"scoreboard\": [%s, %s]}\n", contest ? speedup : marks_text,
            contest ? marks_text : speedup);
}
