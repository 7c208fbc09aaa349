/* A trace's excerpt in memory and as text: see excerpt.h. */
#include "grading/judge/excerpt.h"

#include <inttypes.h>
#include <stdlib.h>

#include "vesper/core/array.h"
#include "vesper/core/document.h"
#include "vesper/core/names.h"

bool excerpt_add(trace_excerpt *excerpt, excerpt_request request, vesper_error *error)
{
    excerpt_request *grown = vesper_array_extend(excerpt->requests, excerpt->count, sizeof *grown);
    if (!grown)
        return vesper_fail_memory(error);
    excerpt->requests = grown;
    grown[excerpt->count++] = request;
    return true;
}

void excerpt_clear(trace_excerpt *excerpt)
{
    free(excerpt->requests);
    *excerpt = (trace_excerpt){0};
}

void excerpt_write(FILE *out, const trace_excerpt *excerpt)
{
    fprintf(out, "vesper_excerpt = %d\n# operation, first record, records\n", EXCERPT_VERSION);
    for (size_t i = 0; i < excerpt->count; i++) {
        const excerpt_request *request = &excerpt->requests[i];
        fprintf(out, "%s %" PRId32 " %" PRId32 "\n", request->write ? "write" : "read",
                request->record, request->records);
    }
}

static bool read_request(char *row, trace_excerpt *excerpt, vesper_error *error)
{
    static const char *const operations[] = {"read", "write"};
    char *cells[3];
    size_t operation = 0;
    int64_t record = 0;
    int64_t records = 0;
    if (vesper_document_cells(row, cells, 3) != 3)
        return vesper_fail(error, VESPER_ERROR_INPUT, "expected a row such as `read 12 4`");
    if (!vesper_name_find("operation", cells[0], operations, 2, &operation, error) ||
        !vesper_parse_decimal(cells[1], 0, &record, error) ||
        !vesper_parse_decimal(cells[2], 0, &records, error))
        return false;
    if (record < 0 || record > INT32_MAX || records < 1 || records > EXCERPT_LONGEST_RECORDS)
        return vesper_fail(error, VESPER_ERROR_INPUT, "expected 1 to %d records, from 0 or later",
                           EXCERPT_LONGEST_RECORDS);
    return excerpt_add(excerpt,
                       (excerpt_request){(int32_t)record, (int32_t)records, operation == 1}, error);
}

bool excerpt_parse(char *text, const char *source, trace_excerpt *excerpt, vesper_error *error)
{
    vesper_document document = {.source = source};
    document.rest = text;
    if (!vesper_document_next(&document) || !vesper_name_equal(document.key, "vesper_excerpt"))
        return vesper_fail(error, VESPER_ERROR_INPUT, "%s: not an excerpt of a trace", source);
    bool ok = vesper_document_version(&document, "trace excerpt", EXCERPT_VERSION, error);
    while (ok && vesper_document_next(&document))
        ok = read_request(document.value, excerpt, error);
    if (!ok)
        vesper_document_blame(&document, error);
    return ok;
}
