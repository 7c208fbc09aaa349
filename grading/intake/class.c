/* Tells from each file's path whose it is: see class.h. */
#include "grading/intake/class.h"

#include <string.h>

/* What a first part of a path may look like. `rest` is the file's own name. */
static const char *const platform_patterns[] = {
    "^(?<name>.*)_(?<id>\\d+)_assignsubmission_(?:file|onlinetext)_?(?<rest>.*)$",
    "^(?<late>LATE_)?(?<name>anon_[[:alnum:]]+)_(?:(?<upload>\\d{1,18})_)?(?<rest>.+\\..+)$",
    "^(?<name>.*?)_(?<late>LATE_)?(?<id>\\d+)_(?<upload>\\d{1,18})_(?<rest>.+\\..+)$",
    "^(?<name>.*?)_(?<late>LATE_)?(?<id>\\d+)_(?<rest>(?:text|link)\\.html)$"};

#define PATTERNS G_N_ELEMENTS(platform_patterns)

typedef struct {
    const rubric_list *files;
    GRegex *patterns[PATTERNS];
    GHashTable *by_key;
    GPtrArray *students;
    GPtrArray *skipped;

    /* From a first look at the paths. */
    GHashTable *tops;  /* their first parts */
    bool has_platform; /* one of those is Canvas's or Moodle's */
    bool has_top_file;
    size_t wrapper_bytes; /* of a folder around the whole class, and its slash */
} sorter;

/* Whose a member is, and its path among their own files. */
typedef struct {
    char *name;
    char *id;
    char *path;
    bool late;
    int64_t upload;
} claim;

static void claim_clear(claim *owner)
{
    g_free(owner->name);
    g_free(owner->id);
    g_free(owner->path);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(claim, claim_clear)

static void free_student(void *data)
{
    class_student *student = data;
    g_free(student->name);
    g_free(student->id);
    submission_free(student->work);
    g_free(student);
}

static char *part(const GMatchInfo *match, const char *name)
{
    g_autofree char *text = g_match_info_fetch_named(match, name);
    return text && *text ? g_steal_pointer(&text) : NULL;
}

static bool claim_by_platform(const sorter *self, const char *top, const char *below, claim *owner)
{
    for (size_t i = 0; i < PATTERNS; i++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(self->patterns[i], top, 0, &match))
            continue;
        g_autofree char *name = part(match, "name");
        g_autofree char *late = part(match, "late");
        g_autofree char *upload = part(match, "upload");
        g_autofree char *rest = part(match, "rest");
        owner->id = part(match, "id");
        owner->name = g_strdup(name ? name : owner->id);
        owner->path = g_build_path("/", rest ? rest : "", below, NULL);
        owner->late = late;
        owner->upload = upload ? g_ascii_strtoll(upload, NULL, 10) : 0;
        return true;
    }
    return false;
}

/* "ada (2)" is a browser's second download of "ada". "ada-2" could be anybody. */
static void strip_copy_number(const sorter *self, const char *suffix, claim *owner)
{
    char *bracket = strrchr(owner->name, '(');
    char *end = NULL;
    const int64_t number = bracket ? g_ascii_strtoll(bracket + 1, &end, 10) : 0;
    if (number < 1 || strcmp(end, ")") != 0)
        return;
    g_autofree char *name = g_strchomp(g_strndup(owner->name, (gsize)(bracket - owner->name)));
    g_autofree char *first = g_strconcat(name, suffix, NULL);
    if (g_hash_table_contains(self->tops, first)) {
        owner->name[strlen(name)] = '\0';
        owner->upload = number;
    }
}

static bool claim_by_name(const sorter *self, const char *top, const char *below, bool is_file,
                          claim *owner)
{
    const bool source = is_file && self->files->count == 1 && g_str_has_suffix(top, ".c");
    const size_t suffix = source ? strlen(".c") : is_file ? walk_archive_suffix(top) : 0;
    if (is_file && !suffix)
        return false;
    owner->name = g_strndup(top, strlen(top) - suffix);
    owner->path = g_strdup(source ? self->files->items[0] : is_file ? top : below);
    strip_copy_number(self, top + strlen(top) - suffix, owner);
    return true;
}

static class_student *find_student(sorter *self, const claim *owner)
{
    g_autofree char *key = owner->id ? g_strconcat("/", owner->id, NULL) : g_strdup(owner->name);
    class_student *student = g_hash_table_lookup(self->by_key, key);
    if (!student) {
        student = g_new0(class_student, 1);
        *student = (class_student){g_strdup(owner->name), g_strdup(owner->id), false,
                                   submission_new(self->files)};
        g_ptr_array_add(self->students, student);
        g_hash_table_insert(self->by_key, g_steal_pointer(&key), student);
    }
    student->late = student->late || owner->late;
    return student;
}

/* Empty for the wrapper itself, and for the litter that may lie beside it. */
static const char *unwrapped_path(const sorter *self, const walk_member *member)
{
    g_autofree char *top = g_strndup(member->path, strcspn(member->path, "/"));
    return walk_is_litter(top) ? "" : member->path + MIN(self->wrapper_bytes, strlen(member->path));
}

static bool sort_member(void *context, const walk_member *member, vesper_error *error)
{
    sorter *self = context;
    const char *path = unwrapped_path(self, member);
    g_autofree char *top = g_strndup(path, strcspn(path, "/"));
    const char *below = path + strlen(top) + (path[strlen(top)] == '/');
    if (strcmp(top, "..") == 0)
        return vesper_fail(error, VESPER_ERROR_INPUT, "%.200s %s", path, member->danger);
    if (!*top || walk_is_litter(top))
        return true;
    g_auto(claim) owner = {0};
    if (!claim_by_platform(self, top, below, &owner) &&
        !claim_by_name(self, top, below, !*below && !member->folder, &owner)) {
        g_ptr_array_add(self->skipped,
                        g_strdup_printf("%s, which %s", top,
                                        member->danger ? member->danger : "is no student's"));
        return true;
    }
    submission_offer(find_student(self, &owner)->work, member, owner.path, owner.upload);
    return self->students->len <= CLASS_LIMIT ||
           vesper_fail(error, VESPER_ERROR_INPUT, "a class has at most %d students", CLASS_LIMIT);
}

static bool survey_member(void *context, const walk_member *member, vesper_error *error)
{
    (void)error;
    sorter *self = context;
    const char *path = unwrapped_path(self, member);
    g_autofree char *top = g_strndup(path, strcspn(path, "/"));
    if (!*top || walk_is_litter(top) || g_hash_table_contains(self->tops, top))
        return true;
    g_auto(claim) owner = {0};
    self->has_platform = claim_by_platform(self, top, "", &owner) || self->has_platform;
    self->has_top_file = self->has_top_file || (!member->folder && !path[strlen(top)]);
    g_hash_table_add(self->tops, g_steal_pointer(&top));
    return true;
}

static bool survey(sorter *self, const char *path, vesper_error *error)
{
    g_hash_table_remove_all(self->tops);
    self->has_platform = self->has_top_file = false;
    return walk_path(path, survey_member, self, error);
}

/* The one thing at the top, unless it is a student of Canvas or Moodle; or NULL. */
static char *only_top(const sorter *self)
{
    g_autofree const char **tops = (const char **)g_hash_table_get_keys_as_array(self->tops, NULL);
    return g_hash_table_size(self->tops) == 1 && !self->has_platform ? g_strdup(tops[0]) : NULL;
}

/* Looks inside what is only wrapping: the one folder in an archive, or the one thing in
 * a folder if that is a bulk download. Returns the path to walk. */
static char *unwrap(sorter *self, const char *path, vesper_error *error)
{
    if (!survey(self, path, error))
        return NULL;
    g_autofree char *only = only_top(self);
    if (only && g_file_test(path, G_FILE_TEST_IS_DIR)) {
        g_autofree char *inner = g_build_filename(path, only, NULL);
        if (!g_file_test(inner, G_FILE_TEST_IS_SYMLINK) && survey(self, inner, NULL) &&
            self->has_platform)
            return g_steal_pointer(&inner);
    } else if (only && !self->has_top_file && strcmp(only, "..") != 0) {
        self->wrapper_bytes = strlen(only) + 1;
    }
    return !only || survey(self, path, error) ? g_strdup(path) : NULL;
}

static int compare_students(const void *a, const void *b)
{
    const class_student *left = *(class_student *const *)a;
    const class_student *right = *(class_student *const *)b;
    const int order = strcmp(left->name, right->name);
    return order ? order : g_strcmp0(left->id, right->id);
}

GPtrArray *class_read(const rubric_list *files, const char *path, GPtrArray *skipped,
                      vesper_error *error)
{
    g_autoptr(GPtrArray) students = g_ptr_array_new_with_free_func(free_student);
    g_autoptr(GHashTable) by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) tops = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    sorter self = {
        .files = files, .by_key = by_key, .students = students, .skipped = skipped, .tops = tops};
    for (size_t i = 0; i < PATTERNS; i++)
        self.patterns[i] = g_regex_new(platform_patterns[i], G_REGEX_DOTALL, 0, NULL);
    g_autofree char *source = unwrap(&self, path, error);
    const bool ok = source && walk_path(source, sort_member, &self, error) &&
                    (students->len || vesper_fail(error, VESPER_ERROR_INPUT,
                                                  "no submissions: expected a folder, a zip or "
                                                  "a tarball for each student"));
    for (size_t i = 0; i < PATTERNS; i++)
        g_regex_unref(self.patterns[i]);
    if (!ok) {
        vesper_error_prefix(error, "%s", path);
        return NULL;
    }
    for (guint i = 0; i < students->len; i++)
        submission_settle(((class_student *)students->pdata[i])->work);
    g_ptr_array_sort(students, compare_students);
    return g_steal_pointer(&students);
}
