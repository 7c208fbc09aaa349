/* What holds for every shipped drive, model and size of disk. */
#include "tests/vesper/core/toy.h"
#include "vesper/core/arithmetic.h"
#include "vesper/core/random.h"

static const vesper_config shapes[] = {
    {0},
    {.block_bytes = 128, .blocks = 1024},
    {.block_bytes = 128, .blocks = 1024, .track_bytes = 4096},
    {.block_bytes = 1000, .blocks = 77777},
    {.block_bytes = 4096},
    {.blocks = UINT64_C(1) << 35}, /* 16 TiB */
};

static void for_each_disk(void (*check)(const vesper_profile *profile, vesper_config config))
{
    for (size_t i = 0; vesper_profile_shipped_name(i); i++) {
        g_autoptr(vesper_profile) profile =
            vesper_profile_load(vesper_profile_shipped_name(i), NULL);
        REQUIRE(profile);
        for (size_t j = 0; j < 2 * G_N_ELEMENTS(shapes); j++) {
            vesper_config config = shapes[j / 2];
            config.model = j % 2 ? VESPER_MODEL_DETAILED : VESPER_MODEL_AVERAGE;
            check(profile, config);
        }
    }
}

static vesper_request draw(vesper_random *random, const vesper_drive *drive)
{
    const uint64_t room = vesper_drive_describe(drive)->blocks - 64;
    const uint64_t kind = vesper_random_below(random, 20);
    const uint64_t head = vesper_drive_head_block(drive);
    const uint64_t places[] = {head, head + room - 40 + vesper_random_below(random, 80),
                               vesper_random_next(random)};
    return (vesper_request){.op = kind == 0  ? VESPER_FLUSH
                                  : kind < 8 ? VESPER_WRITE
                                             : VESPER_READ,
                            .fua = vesper_random_below(random, 20) == 0,
                            .block = places[vesper_random_below(random, 3)] % room,
                            .blocks = 1 + (uint32_t)vesper_random_below(random, 64)};
}

static void check_parts(const vesper_profile *profile, vesper_config config)
{
    g_autoptr(vesper_drive) drive = open_drive(profile, config);
    vesper_random random = {2};
    int64_t now_ns = 0;
    for (int32_t i = 0; i < 1000; i++) {
        const vesper_request request = draw(&random, drive);
        vesper_timing foreseen;
        REQUIRE(vesper_drive_predict(drive, &request, now_ns, &foreseen, NULL));
        const vesper_timing timing = serve(drive, request, now_ns);
        REQUIRE(timing.start_ns == now_ns && foreseen.done_ns == timing.done_ns);
        REQUIRE(timing.overhead_ns >= 0 && timing.seek_ns >= 0 && timing.transfer_ns >= 0);
        REQUIRE(timing.rotation_ns >= 0 &&
                timing.rotation_ns <= 2 * vesper_drive_describe(drive)->revolution_ns +
                                          (request.op == VESPER_WRITE ? VESPER_NS_PER_S : 0));
        REQUIRE(timing.overhead_ns + timing.seek_ns + timing.rotation_ns + timing.transfer_ns ==
                took_ns(timing));
        now_ns = timing.done_ns + (int64_t)vesper_random_below(&random, i % 2 ? 20000 * US : 1);
    }
}

TEST(parts_add_up_none_is_negative_and_predictions_come_true)
{
    for_each_disk(check_parts);
}

/* By seeking, and by reading one block twice: not by what the drive says of itself. */
static void check_scaling(const vesper_profile *profile, vesper_config config)
{
    config.cache = VESPER_OFF;
    g_autoptr(vesper_drive) real = open_drive(profile, (vesper_config){.model = config.model});
    g_autoptr(vesper_drive) drive = open_drive(profile, config);
    const vesper_drive_info *expected = vesper_drive_describe(real);
    const vesper_drive_info *info = vesper_drive_describe(drive);
    CHECK_INT(info->full_stroke_ns, expected->full_stroke_ns);
    CHECK_INT(info->revolution_ns, expected->revolution_ns);

    const vesper_timing first = serve(drive, reading(info->blocks - 1, 1), 0);
    const vesper_timing again = serve(drive, reading(info->blocks - 1, 1), 0);
    const int64_t stroke_ns = serve(real, reading(expected->blocks - 1, 1), 0).seek_ns;
    CHECK_NEAR(first.seek_ns, stroke_ns, (double)stroke_ns / 100);
    if (config.model == VESPER_MODEL_AVERAGE)
        CHECK_INT(again.rotation_ns, expected->revolution_ns / 2);
    else
        CHECK_INT(took_ns(again) % expected->revolution_ns, 0);
}

TEST(a_scaled_disk_has_the_real_stroke_and_revolution)
{
    for_each_disk(check_scaling);
}

TEST(both_models_agree_on_scattered_reads_of_every_drive)
{
    for (size_t i = 0; vesper_profile_shipped_name(i); i++) {
        int64_t total_ns[2] = {0};
        for (size_t model = 0; model < 2; model++) {
            const vesper_config config = {.model = (vesper_model)model};
            g_autoptr(vesper_drive) drive =
                vesper_drive_load(vesper_profile_shipped_name(i), &config, NULL);
            REQUIRE(drive);
            vesper_random random = {3};
            const uint64_t room = vesper_drive_describe(drive)->blocks - 8;
            for (int32_t j = 0; j < 3000; j++)
                total_ns[model] =
                    serve(drive, reading(vesper_random_below(&random, room), 8), 0).done_ns;
        }
        CHECK_RANGE((double)total_ns[0] / (double)total_ns[1], 0.95, 1.05);
    }
}

TEST(long_multiplication_gives_what_128_bits_give)
{
    vesper_random random = {4};
    CHECK(vesper_mul_div_long(UINT64_MAX, UINT64_MAX, UINT64_MAX) == UINT64_MAX);
    for (int32_t i = 0; i < 100000; i++) {
        const uint64_t a = vesper_random_next(&random) >> vesper_random_below(&random, 64);
        const uint64_t b = vesper_random_next(&random) >> vesper_random_below(&random, 64);
        const uint64_t divisor = vesper_random_next(&random) | b | 1; /* so that the result fits */
        REQUIRE(vesper_mul_div_long(a, b, divisor) == vesper_mul_div(a, b, divisor));
    }
}
