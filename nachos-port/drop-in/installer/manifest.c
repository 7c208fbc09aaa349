/* The syntax is that of core/document.h: a version, then a row for each file. */
#include "nachos-port/drop-in/installer/manifest.h"

#include <stdlib.h>
#include <string.h>

#include "vesper/core/document.h"

#define MANIFEST_VERSION 1

static int by_path(const void *a, const void *b, void *unused)
{
    (void)unused;
    return strcmp(a, b);
}

GTree *manifest_new_files(void)
{
    return g_tree_new_full(by_path, NULL, g_free, g_free);
}

/* Blind to carriage returns, which Git adds and drops. */
static char *checksum(const char *text)
{
    g_auto(GStrv) pieces = g_strsplit(text, "\r", -1);
    g_autofree char *plain = g_strjoinv("", pieces);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, plain, -1);
}

char *manifest_format(GTree *files)
{
    GString *text = g_string_new("# What `vesper nachos` wrote into this tree, with SHA-256 sums.\n"
                                 "version = " G_STRINGIFY(MANIFEST_VERSION) "\n");
    for (GTreeNode *file = g_tree_node_first(files); file; file = g_tree_node_next(file)) {
        g_autofree char *sum = checksum(g_tree_node_value(file));
        g_string_append_printf(text, "%s %s\n", sum, (const char *)g_tree_node_key(file));
    }
    return g_string_free(text, false);
}

/* Listed files get removed, so the list must not reach beyond our own. */
static bool is_our_path(const char *path)
{
    return (g_str_has_prefix(path, "vesper/") && !strstr(path, "..")) ||
           strcmp(path, "machine/disk.h") == 0 || strcmp(path, "machine/disk.cc") == 0;
}

static bool read_line(const vesper_document *document, GTree *checksums, vesper_error *error)
{
    char *cells[2];
    if (document->kind == VESPER_LINE_SETTING && g_ascii_strcasecmp(document->key, "version") == 0)
        return vesper_document_version(document, "list of installed files", MANIFEST_VERSION,
                                       error);
    if (document->kind != VESPER_LINE_ROW ||
        vesper_document_cells(document->value, cells, 2) != 2 || !is_our_path(cells[1]))
        return vesper_fail(error, VESPER_ERROR_INPUT,
                           "expected a checksum and one of Vesper's files");
    g_tree_replace(checksums, g_strdup(cells[1]), g_strdup(cells[0]));
    return true;
}

GTree *manifest_parse(const void *bytes, size_t size, vesper_error *error)
{
    g_autofree char *text = vesper_text_decode(bytes, size, MANIFEST_PATH, error);
    if (!text)
        return NULL;
    g_autoptr(GTree) checksums = manifest_new_files();
    vesper_document document = {.source = MANIFEST_PATH, .rest = text};
    while (vesper_document_next(&document)) {
        if (!read_line(&document, checksums, error)) {
            vesper_document_blame(&document, error);
            return NULL;
        }
    }
    return g_steal_pointer(&checksums);
}

bool manifest_matches(GTree *checksums, const char *path, const char *text)
{
    g_autofree char *sum = checksum(text);
    return g_strcmp0(g_tree_lookup(checksums, path), sum) == 0;
}
