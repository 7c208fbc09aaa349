/* JSON results. Build a JSON-GLib object, then write it with vesper_json_write:
 * members keep their order, and equal results give equal bytes.
 *
 *     g_autoptr(JsonObject) result = json_object_new();
 *     vesper_json_set_record(result, summary);
 *     vesper_json_set_table(result, "runs", runs);
 *     vesper_json_write(stdout, result); */
#ifndef VESPER_REPORT_JSON_H
#define VESPER_REPORT_JSON_H

#include <json-glib/json-glib.h>

#include "vesper/report/table.h"

/* For code that has GLib: g_autoptr(vesper_table). */
G_DEFINE_AUTOPTR_CLEANUP_FUNC(vesper_table, vesper_table_free)

/* Rounded to `decimals`; null if it is not finite. */
void vesper_json_set_number(JsonObject *object, const char *key, double value, int32_t decimals);

/* An array with an object for each row. */
void vesper_json_set_table(JsonObject *object, const char *key, const vesper_table *table);

/* A member for each of the record's figures. */
void vesper_json_set_record(JsonObject *object, const vesper_table *record);

/* Indented, with the fewest digits that give each number back. Any bytes in a
 * string are safe, also inside a page's <script>. */
void vesper_json_write(FILE *out, JsonObject *object);

#endif
