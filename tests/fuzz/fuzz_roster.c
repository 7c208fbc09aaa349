/* A roster: any text is parsed or refused, and a student's id never finds another. */
#include <stdlib.h>

#include "grading/intake/roster.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    g_autoptr(class_roster) roster = roster_parse(text, "fuzz", NULL);
    for (guint i = 0; roster && i < roster->rows->len; i++) {
        const roster_row *row = roster->rows->pdata[i];
        const roster_row *found = roster_find(roster, row->name, row->id);
        if ((found && found != row) || g_strv_length(row->cells) != g_strv_length(roster->headings))
            abort();
    }
    return 0;
}
