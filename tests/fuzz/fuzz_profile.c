/* A profile that is accepted can be saved and read back, and times requests. */
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "vesper/drive.h"

static void exercise(const vesper_profile *profile, const vesper_config *config)
{
    vesper_drive *drive = vesper_drive_open(profile, config, NULL);
    for (uint64_t i = 0; drive && i < 12; i++) {
        const uint64_t last = vesper_drive_describe(drive)->blocks - 1;
        const vesper_request request = {.op = (vesper_op)(i % 5 % 3),
                                        .block = i % 4 ? last / (i % 4) : 0,
                                        .blocks = 1 + (uint32_t)i % 3};
        vesper_timing timing;
        if (vesper_drive_serve(drive, &request, 0, &timing, NULL) &&
            timing.done_ns < timing.start_ns)
            abort();
    }
    vesper_drive_close(drive);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vesper_profile *profile = vesper_profile_parse(data, size, "fuzz", NULL);
    if (!profile)
        return 0;
    char *text = vesper_profile_format(profile);
    vesper_profile *again = vesper_profile_parse(text, strlen(text), "fuzz", NULL);
    char *text_again = again ? vesper_profile_format(again) : NULL;
    if (!text_again || strcmp(text, text_again) != 0)
        abort();
    for (vesper_model model = VESPER_MODEL_AVERAGE; model <= VESPER_MODEL_DETAILED; model++) {
        exercise(profile, &(vesper_config){.model = model});
        exercise(profile, &(vesper_config){model, 128, 1024, .track_bytes = 4096});
    }
    free(text);
    free(text_again);
    vesper_profile_free(again);
    vesper_profile_free(profile);
    return 0;
}
