/* The hook goes right after the rule that links Nachos: never the default goal,
 * and above the part that `make depend` rewrites. */
#include "nachos-port/drop-in/installer/hook.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

#define OPENING "# Vesper's disk. `vesper nachos --undo` takes these lines out.\n"
#define CLOSING "# End of Vesper's disk.\n"

char *hook_remove(const char *makefile)
{
    /* Git may have changed the line ends since. */
    g_autoptr(GRegex) hook = g_regex_new("^# Vesper's disk\\..*?^# End of Vesper's disk\\.\\r?\\n",
                                         G_REGEX_RAW | G_REGEX_MULTILINE | G_REGEX_DOTALL, 0, NULL);
    return g_regex_replace_literal(hook, makefile, -1, 0, "", 0, NULL);
}

char *hook_add(const char *makefile)
{
    g_autoptr(GRegex) rule =
        g_regex_new("^([^\\s:=#][^\\n:=#]*):(?!=)[^\\n]*\\n(?:\\t[^\\n]*\\n)*?"
                    "(\\t@?\\$[({]LD[)}][^\\n]*\\$[({]LDFLAGS[)}][^\\n]*\\n)(?:\\t[^\\n]*\\n)*",
                    G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *plain = hook_remove(makefile);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(rule, plain, 0, &match))
        return NULL;
    g_autofree char *program = g_strstrip(g_match_info_fetch(match, 1));
    g_autofree char *recipe = g_match_info_fetch(match, 2);
    int end = 0;
    g_match_info_fetch_pos(match, 0, NULL, &end);

    GString *text = g_string_new_len(plain, end);
    g_string_append_printf(text, OPENING "include ../vesper/vesper.mk\n%s: vesper.o\n", program);
    /* For this target alone, because Makefile.dep or the command line resets LDFLAGS later. */
    if (!strstr(recipe, "$^"))
        g_string_append_printf(text, "%s: override LDFLAGS += vesper.o\n", program);
    g_string_append(text, CLOSING);
    g_string_append(text, plain + end);
    return g_string_free(text, false);
}
