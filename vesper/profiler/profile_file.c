/* See profile_file.h. */
#include "vesper/profiler/profile_file.h"

#include <stdlib.h>
#include <string.h>

#include "vesper/support/output.h"

char *vesper_profile_file_name(const char *given, const char *path)
{
    if (given)
        return g_strdup(given);
    char *name = g_path_get_basename(strcmp(path, "-") == 0 ? "drive" : path);
    char *extension = strrchr(name, '.');
    if (extension && extension != name)
        *extension = '\0';
    return name;
}

bool vesper_profile_file_save(const vesper_profile *profile, const char *path, vesper_error *error)
{
    char *text = vesper_profile_format(profile);
    const bool saved =
        text ? vesper_output_save(path, text, strlen(text), error) : vesper_fail_memory(error);
    free(text);
    return saved;
}
