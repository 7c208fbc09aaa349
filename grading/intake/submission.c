/* Which of the things handed in are the student's files: see submission.h. */
#include "grading/intake/submission.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "vesper/core/text.h"

/* What browsers and course sites add to a name that they have seen before. */
#define REVISION "(?:[-_ ]v?(\\d{1,6})| ?\\((\\d{1,6})\\))"

/* Of two files with one name, the one that is lower in the first of these to differ wins. */
enum { UPLOAD, NESTING, ARCHIVE_REVISION, DEPTH, FILE_REVISION, RANK_PARTS };

typedef struct {
    int64_t parts[RANK_PARTS];
} rank;

typedef struct {
    char *path; /* NULL until one is found */
    rank standing;
    char *text;
    char *fault; /* in place of the text */
    char *rival; /* the path of a different file with the same rank */
} candidate;

struct submission_search {
    candidate best[RUBRIC_LIST_LIMIT];
    candidate exact[RUBRIC_LIST_LIMIT]; /* the best of those with the very name */
    GRegex *patterns[RUBRIC_LIST_LIMIT];
    bool lab_folder;
    int64_t members;
    int64_t bytes;
    char *danger;        /* refuses the submission */
    char *archive_fault; /* refuses it, unless its files were found outside archives */
};

/* Where a member lies. */
typedef struct {
    lab_submission *work;
    const char *prefix;
    rank standing;
} place;

lab_submission *submission_new(const rubric_list *files)
{
    lab_submission *work = g_new0(lab_submission, 1);
    work->files = files;
    work->notes = g_string_new(NULL);
    work->search = g_new0(struct submission_search, 1);
    for (size_t i = 0; i < files->count; i++) {
        const int stem = (int)strlen(files->items[i]) - 2;
        g_autofree char *pattern =
            g_strdup_printf("^%.*s" REVISION "*\\.c(?:\\.txt)?$", stem, files->items[i]);
        work->search->patterns[i] = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);
    }
    return work;
}

static void candidate_clear(candidate *file)
{
    g_free(file->path);
    g_free(file->text);
    g_free(file->fault);
    g_free(file->rival);
}

static void end_search(lab_submission *work)
{
    struct submission_search *search = g_steal_pointer(&work->search);
    if (!search)
        return;
    for (size_t i = 0; i < work->files->count; i++) {
        candidate_clear(&search->best[i]);
        candidate_clear(&search->exact[i]);
        g_regex_unref(search->patterns[i]);
    }
    g_free(search->danger);
    g_free(search->archive_fault);
    g_free(search);
}

void submission_free(lab_submission *work)
{
    if (!work)
        return;
    end_search(work);
    for (size_t i = 0; i < RUBRIC_LIST_LIMIT; i++)
        g_free(work->texts[i]);
    g_free(work->refusal);
    g_string_free(work->notes, TRUE);
    g_free(work);
}

static int64_t revision_of(const char *name)
{
    static GRegex *pattern;
    pattern = pattern ? pattern : g_regex_new(REVISION "(?:\\.\\w+)+$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(pattern, name, 0, &match))
        return 0;
    g_autofree char *digits = g_match_info_expand_references(match, "\\1\\2", NULL);
    return g_ascii_strtoll(digits, NULL, 10);
}

static int compare_ranks(const rank *a, const rank *b)
{
    for (size_t i = 0; i < RANK_PARTS; i++)
        if (a->parts[i] != b->parts[i])
            return a->parts[i] < b->parts[i] ? -1 : 1;
    return 0;
}

static void consider(candidate *best, const candidate *file)
{
    const int order = best->path ? compare_ranks(&file->standing, &best->standing) : -1;
    if (order < 0) {
        candidate_clear(best);
        *best = (candidate){g_strdup(file->path), file->standing, g_strdup(file->text),
                            g_strdup(file->fault), NULL};
    } else if (order == 0 && !best->rival && g_strcmp0(file->text, best->text) != 0) {
        best->rival = g_strdup(file->path);
    }
}

static void take_source(const place *where, const walk_member *member, const char *path,
                        size_t index)
{
    struct submission_search *search = where->work->search;
    const char *name = rubric_base_name(path);
    candidate file = {.path = g_strdup(path), .standing = where->standing};
    file.standing.parts[FILE_REVISION] = -revision_of(name);
    vesper_error cause;
    g_autoptr(GBytes) bytes = member->danger ? NULL : walk_read(member, SOURCE_LIMIT_MIB, &cause);
    if (bytes) {
        const void *data = g_bytes_get_data(bytes, NULL);
        char *text = vesper_text_decode(data ? data : "", g_bytes_get_size(bytes), path, &cause);
        file.text = g_strdup(text);
        file.fault = text ? NULL : g_strdup(cause.message);
        free(text);
    } else {
        file.fault = member->danger ? g_strdup_printf("%s %s", path, member->danger)
                                    : g_strdup_printf("%s: %s", path, cause.message);
    }
    consider(&search->best[index], &file);
    if (strcmp(name, where->work->files->items[index]) == 0)
        consider(&search->exact[index], &file);
    candidate_clear(&file);
}

static bool visit(void *context, const walk_member *member, vesper_error *error);

static void open_archive(place where, const walk_member *member, const char *path)
{
    struct submission_search *search = where.work->search;
    if (search->archive_fault)
        return;
    g_autofree char *prefix = g_strconcat(path, "/", NULL);
    where.prefix = prefix;
    where.standing.parts[ARCHIVE_REVISION] -= revision_of(path);
    vesper_error cause;
    g_autoptr(GBytes) bytes = NULL;
    if (member->danger)
        vesper_error_set(&cause, VESPER_ERROR_INPUT, "it %s", member->danger);
    else if (++where.standing.parts[NESTING] > NESTING_LIMIT)
        vesper_error_set(&cause, VESPER_ERROR_INPUT, "archives nest over %d deep", NESTING_LIMIT);
    else
        bytes = walk_read(member, ARCHIVE_LIMIT_MIB, &cause);
    /* What it really held counts too, since a zip may lie about sizes. */
    search->bytes += bytes && member->archived ? (int64_t)g_bytes_get_size(bytes) : 0;
    if ((!bytes || !walk_bytes(bytes, visit, &where, &cause)) && !search->archive_fault)
        search->archive_fault = g_strdup_printf("%s: %s", path, cause.message);
}

static bool is_safe(struct submission_search *search, const walk_member *member, const char *path,
                    vesper_error *error)
{
    const int64_t limit_bytes = (int64_t)EXPANSION_LIMIT_MIB << 20;
    if (!member->archived)
        return true;
    if (member->danger)
        return vesper_fail(error, VESPER_ERROR_INPUT, "%.200s %s", path, member->danger);
    search->bytes += MIN(member->bytes, limit_bytes + 1);
    if (search->bytes > limit_bytes)
        return vesper_fail(error, VESPER_ERROR_INPUT, "it expands to more than %d MiB",
                           EXPANSION_LIMIT_MIB);
    return ++search->members <= SUBMISSION_MEMBER_LIMIT ||
           vesper_fail(error, VESPER_ERROR_INPUT, "it holds more than %d files",
                       SUBMISSION_MEMBER_LIMIT);
}

static bool inspect(place where, const walk_member *member, const char *inner_path,
                    vesper_error *error)
{
    struct submission_search *search = where.work->search;
    if (!is_safe(search, member, inner_path, error))
        return false;
    const char *name = rubric_base_name(inner_path);
    if (member->folder || walk_is_litter(inner_path))
        return true;
    search->lab_folder = search->lab_folder || strcmp(name, RUBRIC_FILE) == 0;
    for (const char *at = inner_path; *at; at++)
        where.standing.parts[DEPTH] += *at == '/';

    g_autofree char *path = g_strconcat(where.prefix, inner_path, NULL);
    if (walk_archive_suffix(name))
        open_archive(where, member, path);
    for (size_t i = 0; i < where.work->files->count; i++) {
        if (g_regex_match(search->patterns[i], name, 0, NULL)) {
            search->bytes += member->archived ? (int64_t)SOURCE_LIMIT_MIB << 20 : 0;
            take_source(&where, member, path, i);
            break;
        }
    }
    return true;
}

static bool visit(void *context, const walk_member *member, vesper_error *error)
{
    return inspect(*(const place *)context, member, member->path, error);
}

void submission_offer(lab_submission *work, const walk_member *member, const char *path,
                      int64_t upload)
{
    place top = {.work = work, .prefix = ""};
    top.standing.parts[UPLOAD] = -upload;
    vesper_error cause;
    if (!work->search->danger && !inspect(top, member, path, &cause))
        work->search->danger = g_strdup(cause.message);
}

/* In a whole lab folder, a numbered copy is a backup and not a resubmission. */
static const candidate *winner(const struct submission_search *search, size_t index)
{
    return search->lab_folder && search->exact[index].path ? &search->exact[index]
                                                           : &search->best[index];
}

static char *find_objection(const lab_submission *work, size_t index)
{
    const struct submission_search *search = work->search;
    const candidate *file = winner(search, index);
    if (search->danger)
        return g_strdup(search->danger);
    if (search->archive_fault && (!file->path || file->standing.parts[NESTING] > 0))
        return g_strdup(search->archive_fault);
    if (!file->path)
        return g_strdup_printf("it has no file called %s", work->files->items[index]);
    if (file->rival)
        return g_strdup_printf("%s and %s differ, and either could be meant", file->path,
                               file->rival);
    return g_strdup(file->fault);
}

/* A file's name must not pass for a line of the judge's own. */
static char *one_line(char *text)
{
    for (char *at = text; *at; at++)
        if (g_ascii_iscntrl(*at))
            *at = ' ';
    return text;
}

void submission_settle(lab_submission *work)
{
    for (size_t i = 0; !work->refusal && i < work->files->count; i++) {
        g_autofree char *objection = find_objection(work, i);
        const candidate *file = winner(work->search, i);
        if (objection) {
            g_autofree char *valid = g_utf8_make_valid(one_line(objection), -1);
            work->refusal = g_strdup_printf(
                "The submission was refused: %s.\nHand in the file that `make submit` writes.\n",
                valid);
            continue;
        }
        work->texts[i] = g_strdup(file->text);
        if (strcmp(rubric_base_name(file->path), work->files->items[i]) != 0)
            g_string_append_printf(work->notes, "%s was taken as %s.\n", one_line(file->path),
                                   work->files->items[i]);
    }
    end_search(work);
}

lab_submission *submission_read(const rubric_list *files, const char *path, vesper_error *error)
{
    if (access(path, R_OK) != 0) {
        vesper_error_set_errno(error, "cannot read %s", path);
        return NULL;
    }
    lab_submission *work = submission_new(files);
    g_autofree char *name = g_utf8_make_valid(rubric_base_name(path), -1);
    place top = {.work = work, .prefix = ""};
    vesper_error cause;
    if (g_str_has_suffix(name, ".c") && !g_file_test(path, G_FILE_TEST_IS_DIR))
        submission_offer(work, &(walk_member){.file = path},
                         files->count == 1 ? files->items[0] : name, 0);
    else if (!walk_path(path, visit, &top, &cause))
        work->search->danger = g_strdup(cause.message);
    submission_settle(work);
    return work;
}
