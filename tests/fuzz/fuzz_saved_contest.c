/* What a contest keeps between runs: a result that is read can be written and read again. */
#include <stdlib.h>
#include <string.h>

#include "grading/contest/result.h"
#include "grading/contest/secret.h"
#include "tests/fuzz/fuzz.h"

static const char rubric_text[] = "vesper_rubric = 1\nlab = contest\nfiles = a.c\ndrives = d\n"
                                  "[workload w]\nprogram = random\n[test t]\npoints = 1\n"
                                  "cache = c\nworkloads = w\nzero_at = 1\nfull_at = 2\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vesper_error error;
    g_autoptr(lab_rubric) rubric = rubric_parse(rubric_text, strlen(rubric_text), "fuzz", &error);
    g_autoptr(entry_result) result = result_parse((const char *)data, size, rubric, &error);
    if (result) {
        g_autofree char *text = result_format(result);
        g_autoptr(entry_result) again = result_parse(text, strlen(text), rubric, &error);
        if (!again || again->points != result->points)
            abort();
    }
    g_autofree char *text = g_strndup((const char *)data, size);
    uint64_t seed = 0;
    secret_parse(text, "fuzz", &seed, &error);
    return 0;
}
