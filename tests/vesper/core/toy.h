/* A drive with round figures, so that a test can work its times out by hand.
 *
 * A revolution takes 10 ms. The outer zone has 80 cylinders of two tracks, where a
 * block passes in 100 us; in the inner one it takes 200. A seek costs 1,900 us plus
 * 100 a cylinder. The skews just fit: 1 ms to a new head, 2 ms to a new cylinder. */
#ifndef TESTS_VESPER_CORE_TOY_H
#define TESTS_VESPER_CORE_TOY_H

#include <glib.h>

#include "tests/harness/harness.h"
#include "vesper/drive.h"
#include "vesper/profiler/profile_file.h"

#define US INT64_C(1000)

G_DEFINE_AUTOPTR_CLEANUP_FUNC(vesper_drive, vesper_drive_close)

static inline vesper_profile *parse_profile(const char *text)
{
    vesper_error error;
    vesper_profile *profile = vesper_profile_parse(text, strlen(text), "toy.profile", &error);
    REQUIRE_OK(profile, error);
    return profile;
}

/* `more` holds further lines of settings. */
static inline vesper_profile *toy_profile(const char *more)
{
    g_autofree char *text =
        g_strconcat("vesper_profile = 1\nblocks = 20000\nrpm = 6000\noverhead_us = 300\n"
                    "heads = 2\nhead_switch_us = 1000\nwrite_settle_us = 500\n"
                    "read_overhead_us = 200\nwrite_overhead_us = 400\n"
                    "cached_read_overhead_us = 100\ncached_write_overhead_us = 150\n"
                    "cache_segments = 2\nsegment_blocks = 200\nread_ahead_blocks = 50\n",
                    more,
                    "\n[zones]\nblocks track_blocks\n16000 100\n4000 50\n"
                    "[cylinder_seek]\ndistance_cylinders seek_us\n1 2000\n119 13800\n",
                    NULL);
    return parse_profile(text);
}

static inline vesper_drive *open_drive(const vesper_profile *profile, vesper_config config)
{
    vesper_error error;
    vesper_drive *drive = vesper_drive_open(profile, &config, &error);
    REQUIRE_OK(drive, error);
    return drive;
}

static inline vesper_drive *toy_drive(const char *more)
{
    g_autoptr(vesper_profile) profile = toy_profile(more);
    return open_drive(profile, (vesper_config){.model = VESPER_MODEL_DETAILED});
}

static inline vesper_timing serve(vesper_drive *drive, vesper_request request, int64_t now_ns)
{
    vesper_timing timing;
    vesper_error error;
    REQUIRE_OK(vesper_drive_serve(drive, &request, now_ns, &timing, &error), error);
    return timing;
}

static inline vesper_request reading(uint64_t block, uint32_t blocks)
{
    return (vesper_request){.op = VESPER_READ, .block = block, .blocks = blocks};
}

static inline vesper_request writing(uint64_t block, uint32_t blocks)
{
    return (vesper_request){.op = VESPER_WRITE, .block = block, .blocks = blocks};
}

static inline int64_t took_ns(vesper_timing timing)
{
    return timing.done_ns - timing.start_ns;
}

#endif
