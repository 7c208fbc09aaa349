#include "vesper/cli/profile_options.h"

#include <glib.h>

#include "vesper/core/text.h"
#include "vesper/profiler/profile_file.h"

bool vesper_save_new_profile(const vesper_arguments *arguments, vesper_profile *profile,
                             vesper_error *error)
{
    const char *output = vesper_get_text(arguments, "output");
    const char *title = vesper_get_text(arguments, "title");
    const char *credit = vesper_get_text(arguments, "credit");
    g_autofree char *name = vesper_profile_file_name(vesper_get_text(arguments, "name"), output);
    vesper_text_copy(profile->name, sizeof profile->name, name);
    if (title)
        vesper_text_copy(profile->title, sizeof profile->title, title);
    if (credit)
        vesper_text_copy(profile->credit, sizeof profile->credit, credit);
    return vesper_profile_file_save(profile, output, error);
}
