/* A class's archive, and the names in it. An input that is no archive is taken as a list of
 * paths and packed, so that the fuzzer need not find checksums. Each student ends with
 * valid text or a refusal. */
#include <archive.h>
#include <archive_entry.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "grading/intake/class.h"
#include "tests/fuzz/fuzz.h"

static void pack_names(int fd, const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    g_auto(GStrv) names = g_strsplit(text, "\n", 64);
    struct archive *archive = archive_write_new();
    archive_write_set_format_gnutar(archive);
    archive_write_open_fd(archive, fd);
    for (char **name = names; *name; name++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, *name);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)strlen(*name));
        if (**name && archive_write_header(archive, entry) == ARCHIVE_OK)
            archive_write_data(archive, *name, strlen(*name));
        archive_entry_free(entry);
    }
    archive_write_free(archive);
}

static bool read_class(int fd)
{
    static const rubric_list files = {1, {"contest.c"}};
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);
    g_autoptr(GPtrArray) skipped = g_ptr_array_new_with_free_func(g_free);
    vesper_error error;
    g_autoptr(GPtrArray) students = class_read(&files, path, skipped, &error);
    for (guint i = 0; students && i < students->len; i++) {
        const class_student *student = students->pdata[i];
        const char *text =
            student->work->refusal ? student->work->refusal : student->work->texts[0];
        if (!text || !g_utf8_validate(student->name, -1, NULL))
            abort();
    }
    return students;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const int fd = memfd_create("class", 0);
    if (write(fd, data, size) != (ssize_t)size)
        abort();
    if (!read_class(fd) && size && ftruncate(fd, 0) == 0 && lseek(fd, 0, SEEK_SET) == 0) {
        pack_names(fd, data, size);
        read_class(fd);
    }
    close(fd);
    return 0;
}
