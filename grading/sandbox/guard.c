/* The checks on source and assembly: see guard.h. */
#include "grading/sandbox/guard.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

#include "vesper/core/names.h"

#define BLANKS " \t\f\v"
#define WORD G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static const char refusal[] = "error a submission may include only system headers and the "
                              "headers of the lab, each by its plain name: ";

/* Joins lines that end in a backslash, as the compiler would, so that no directive can
 * hide across two. The line ends move to the end of the joined line, to keep the count. */
static GString *join_lines(const char *text)
{
    GString *joined = g_string_new(NULL);
    size_t owed = 0;
    for (const char *at = text;; at++) {
        if (*at && *at != '\n') {
            g_string_append_c(joined, *at);
            continue;
        }
        size_t end = joined->len;
        while (end > 0 && strchr(BLANKS, joined->str[end - 1]))
            end--;
        owed++;
        if (end > 0 && joined->str[end - 1] == '\\')
            g_string_truncate(joined, end - 1);
        else
            for (; owed > 0; owed--)
                g_string_append_c(joined, '\n');
        if (!*at)
            return joined;
    }
}

static bool is_word(const char *at, const char *word)
{
    return g_str_has_prefix(at, word) && strspn(at, WORD) == strlen(word);
}

/* <sys/types.h> or "policy.h": a name that stays inside the folders searched. */
static bool is_plain_header(const char *at)
{
    at += strspn(at, BLANKS);
    if (*at != '<' && *at != '"')
        return false;
    const char *name = at + 1;
    const size_t length = strspn(name, WORD "./-");
    return name[length] == (*at == '<' ? '>' : '"') && *name != '/' &&
           !g_strstr_len(name, (gssize)length, "..");
}

/* Whether a # at `at` could be first on its line, once comments are gone. */
static bool could_open_line(const char *start, const char *at)
{
    while (at > start && strchr(BLANKS BYTE_ORDER_MARK, at[-1]))
        at--;
    return at == start || at[-1] == '\n' || (at - start >= 2 && at[-2] == '*' && at[-1] == '/');
}

/* #line is here because gcc quotes, in its messages, from the file that it names. */
static bool could_name_a_file(const char *directive)
{
    if (is_word(directive, "include"))
        return !is_plain_header(directive + strlen("include"));
    return is_word(directive, "include_next") || is_word(directive, "import") ||
           is_word(directive, "embed") || is_word(directive, "line") ||
           g_ascii_isdigit(*directive) || g_str_has_prefix(directive, "/*");
}

char *guard_source(const char *text)
{
    g_autoptr(GString) joined = join_lines(text);
    GString *guarded = g_string_sized_new(joined->len);
    for (const char *at = joined->str; *at;) {
        const size_t mark = *at == '#' ? 1 : g_str_has_prefix(at, "%:") ? 2 : 0;
        const bool directive = mark && could_open_line(joined->str, at);
        const size_t length = directive ? mark + strspn(at + mark, BLANKS) : 1;
        g_string_append_len(guarded, at, (gssize)length);
        at += length;
        if (directive && could_name_a_file(at))
            g_string_append(guarded, refusal);
    }
    return g_string_free(guarded, FALSE);
}

const char *guard_assembly(const char *text, size_t size)
{
    /* The first two read files, and the rest could spell them. They are sought
     * everywhere, since a section's or a symbol's name can smuggle in a line. */
    static const char *const directives[] = {".incbin", ".include", ".macro", ".irp", ".irpc",
                                             ".irep",   ".irepc",   ".rept",  ".mri"};
    static const char refused[] = "it holds assembly language, and the labs take C alone";
    if (strlen(text) != size || strstr(text, "\n#APP\n"))
        return refused;
    for (const char *at = strchr(text, '.'); at; at = strchr(at + 1, '.')) {
        const size_t length = 1 + strspn(at + 1, WORD);
        for (size_t i = 0; i < VESPER_COUNT(directives); i++)
            if (length == strlen(directives[i]) &&
                g_ascii_strncasecmp(at, directives[i], length) == 0)
                return refused;
    }
    return NULL;
}
