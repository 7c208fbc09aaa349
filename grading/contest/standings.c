/* Names and ranks a contest's entries: see standings.h. */
#include "grading/contest/standings.h"

#include <inttypes.h>
#include <string.h>

#include "vesper/core/names.h"

#define FILE_NAME_LETTERS 40

static void clear_entry(contest_entry *entry)
{
    g_free(entry->shown_name);
    g_free(entry->feedback_path);
    result_free(entry->result);
}

static void free_entry(void *entry)
{
    clear_entry(entry);
    g_free(entry);
}

void standings_clear(contest_standings *standings)
{
    if (standings->entries)
        g_ptr_array_unref(standings->entries);
    clear_entry(&standings->reference);
}

/* Adds a number if the name is taken, in any letter case. Takes over `name`. */
static char *make_unique(GHashTable *taken, char *name, const char *joint)
{
    g_autofree char *base = name;
    for (int32_t number = 1;; number++) {
        char *attempt =
            number > 1 ? g_strdup_printf("%s%s%d", base, joint, number) : g_strdup(base);
        if (g_hash_table_add(taken, g_utf8_casefold(attempt, -1)))
            return attempt;
        g_free(attempt);
    }
}

/* Keyed by the secret seed, so that classmates cannot work out who is who. */
static char *draw_pseudonym(const contest_entry *entry, uint64_t seed)
{
    static const char *const adjectives[] = {"Amber",  "Brisk", "Calm",   "Deft",  "Eager", "Fleet",
                                             "Gentle", "Hardy", "Ivory",  "Jolly", "Keen",  "Lucky",
                                             "Merry",  "Noble", "Silver", "Witty"};
    static const char *const birds[] = {"Auk",   "Bunting", "Crane", "Dove", "Egret", "Finch",
                                        "Grebe", "Heron",   "Ibis",  "Jay",  "Kite",  "Lark",
                                        "Owl",   "Plover",  "Swift", "Wren"};
    g_autofree char *key = g_strdup_printf("%" PRIu64, seed);
    g_autofree char *who = g_strconcat(entry->name, "/", entry->id, NULL);
    g_autofree char *hash =
        g_compute_hmac_for_string(G_CHECKSUM_SHA256, (const guchar *)key, strlen(key), who, -1);
    hash[12] = '\0';
    const uint64_t bits = g_ascii_strtoull(hash, NULL, 16);
    return g_strdup_printf("%s %s %d", adjectives[bits % VESPER_COUNT(adjectives)],
                           birds[(bits >> 8) % VESPER_COUNT(birds)],
                           (int)(100 + (bits >> 16) % 900));
}

static char *file_name_of(const contest_entry *entry)
{
    /* macOS saves accents apart from their letters, and many scripts write vowels as marks. */
    g_autofree char *whole = g_utf8_normalize(entry->name, -1, G_NORMALIZE_NFC);
    g_autofree char *name =
        g_utf8_substring(whole, 0, MIN(g_utf8_strlen(whole, -1), FILE_NAME_LETTERS));
    g_autofree char *both =
        g_strdup_printf("%s%s%.20s", name, entry->id ? "_" : "",
                        entry->id && g_str_is_ascii(entry->id) ? entry->id : "");
    GString *safe = g_string_new(NULL);
    for (const char *at = both; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        const bool plain =
            g_unichar_isalnum(letter) || g_unichar_ismark(letter) || (letter == '-' && at > both);
        g_string_append_unichar(safe, plain ? letter : '_');
    }
    return g_string_free(safe, FALSE);
}

static void name_entries(const contest_standings *standings)
{
    g_autoptr(GHashTable) shown = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < standings->entries->len; i++) {
        contest_entry *entry = standings->entries->pdata[i];
        const char *chosen = entry->row ? entry->row->pseudonym : "";
        char *name = !standings->pseudonyms ? g_strdup(entry->name)
                     : *chosen              ? g_strdup(chosen)
                                            : draw_pseudonym(entry, standings->exam->seed);
        g_autofree char *file = make_unique(files, file_name_of(entry), "-");
        entry->shown_name = make_unique(shown, name, " #");
        entry->feedback_path = g_strconcat("feedback/", file, ".txt", NULL);
    }
}

static void add_entry(contest_standings *standings, contest_entry entry)
{
    if (entry.row) {
        entry.name = entry.row->name;
        entry.id = *entry.row->id ? entry.row->id : entry.id;
    }
    g_ptr_array_add(standings->entries, g_memdup2(&entry, sizeof entry));
}

static const roster_row *row_of(const contest_standings *standings, const class_student *student)
{
    return standings->roster ? roster_find(standings->roster, student->name, student->id) : NULL;
}

void standings_enrol(contest_standings *standings, const GPtrArray *students)
{
    /* A row that two submissions fit goes to neither: the instructor must decide. */
    g_autoptr(GHashTable) claimed = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) disputed = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < students->len; i++) {
        void *row = (void *)(uintptr_t)row_of(standings, students->pdata[i]);
        if (!g_hash_table_add(claimed, row))
            g_hash_table_add(disputed, row);
    }
    standings->entries = g_ptr_array_new_with_free_func(free_entry);
    for (guint i = 0; i < students->len; i++) {
        const class_student *student = students->pdata[i];
        const roster_row *row = row_of(standings, student);
        add_entry(standings,
                  (contest_entry){student->name, student->id, student->late, student->work,
                                  .row = g_hash_table_contains(disputed, row) ? NULL : row});
    }
    for (guint i = 0; standings->roster && i < standings->roster->rows->len; i++) {
        const roster_row *row = standings->roster->rows->pdata[i];
        if (!g_hash_table_contains(claimed, row) || g_hash_table_contains(disputed, row))
            add_entry(standings, (contest_entry){.row = row});
    }
    name_entries(standings);
}

/* A contest goes by speed alone, and a lab by marks first. */
int standings_compare(const contest_standings *standings, const contest_entry *a,
                      const contest_entry *b)
{
    const entry_result *left = a->result;
    const entry_result *right = b->result;
    if (left->verdict != right->verdict)
        return left->verdict < right->verdict ? -1 : 1;
    if (!standings->exam->rubric->contest && left->points != right->points)
        return left->points > right->points ? -1 : 1;
    return (left->speedup < right->speedup) - (left->speedup > right->speedup);
}

/* Ties go by the name shown: an order by real names would give pseudonyms away. */
static int compare_entries(const void *a, const void *b, void *standings)
{
    const contest_entry *left = *(contest_entry *const *)a;
    const contest_entry *right = *(contest_entry *const *)b;
    const int order = standings_compare(standings, left, right);
    return order ? order : strcmp(left->shown_name, right->shown_name);
}

void standings_rank(contest_standings *standings)
{
    g_ptr_array_sort_with_data(standings->entries, compare_entries, standings);
    const contest_entry *above = NULL;
    for (guint i = 0; i < standings->entries->len; i++) {
        contest_entry *entry = standings->entries->pdata[i];
        const bool tie = above && standings_compare(standings, above, entry) == 0;
        if (entry->result->verdict == VERDICT_GRADED)
            entry->rank = tie ? above->rank : (int32_t)i + 1;
        above = entry;
    }
}
