/* For the commands that make a profile: its file. */
#ifndef VESPER_PROFILER_PROFILE_FILE_H
#define VESPER_PROFILER_PROFILE_FILE_H

#include <glib.h>

#include "vesper/profile.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(vesper_profile, vesper_profile_free)

/* Writes all of the file or leaves it untouched. "-" is standard output. */
bool vesper_profile_file_save(const vesper_profile *profile, const char *path, vesper_error *error);

#endif
