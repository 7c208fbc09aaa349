/* The disk's data: in memory, and in an image. */
#include <glib.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/harness/harness.h"
#include "vesper/core/random.h"
#include "vesper/device.h"

static const vesper_config small = {.block_bytes = 128, .blocks = 1024};

static vesper_device *open_disk(const vesper_config *config, const char *image)
{
    vesper_error error;
    vesper_device *device = vesper_device_open("atlas10k", config, image, &error);
    REQUIRE_OK(device, error);
    return device;
}

static void transfer(vesper_device *device, vesper_request request, void *data)
{
    vesper_timing timing;
    vesper_error error;
    REQUIRE_OK(vesper_device_start(device, &request, data, 0, &timing, &error), error);
    REQUIRE_OK(vesper_device_finish(device, &error), error);
}

static int64_t file_bytes(const char *path)
{
    struct stat status;
    REQUIRE(stat(path, &status) == 0);
    return status.st_size;
}

TEST(data_read_equals_data_written_at_any_block_size)
{
    enum { BLOCKS = 300, MOST_BLOCKS = 20 };
    const uint32_t sizes[] = {128, 520, 4096, 10000};
    for (size_t run = 0; run < 2 * G_N_ELEMENTS(sizes); run++) {
        const vesper_config config = {.block_bytes = sizes[run / 2], .blocks = BLOCKS};
        const size_t size = config.block_bytes;
        unlink("disk.img");
        vesper_device *device = open_disk(&config, run % 2 ? "disk.img" : NULL);
        g_autofree uint8_t *expected = g_malloc0_n(BLOCKS, size);
        g_autofree uint8_t *data = g_malloc_n(MOST_BLOCKS, size);
        vesper_random random = {run};
        for (int32_t i = 0; i < 300; i++) {
            const vesper_request request = {
                .op = i % 3 ? VESPER_READ : VESPER_WRITE,
                .block = vesper_random_below(&random, BLOCKS - MOST_BLOCKS + 1),
                .blocks = 1 + (uint32_t)vesper_random_below(&random, MOST_BLOCKS)};
            uint8_t *place = expected + request.block * size;
            for (size_t j = 0; request.op == VESPER_WRITE && j < request.blocks * size; j++)
                place[j] = data[j] = i % 4 ? (uint8_t)vesper_random_next(&random) : 0;
            transfer(device, request, data);
            REQUIRE(memcmp(data, place, request.blocks * size) == 0);
        }
        CHECK(vesper_device_close(device, NULL));
    }
}

TEST(blocks_beyond_2_tib_are_not_those_below)
{
    const uint64_t high = (UINT64_C(1) << 32) + 5;
    vesper_device *device = open_disk(&(vesper_config){.blocks = 4 * high}, NULL);
    char data[512] = "high";
    transfer(device, (vesper_request){.op = VESPER_WRITE, .block = high, .blocks = 1}, data);
    transfer(device, (vesper_request){.block = 5, .blocks = 1}, data);
    CHECK_TEXT(data, "");
    transfer(device, (vesper_request){.block = high, .blocks = 1}, data);
    CHECK_TEXT(data, "high");
    vesper_device_close(device, NULL);
}

TEST(an_image_outlives_the_run_and_its_drive)
{
    char data[128] = "kept";
    vesper_device *device = open_disk(&small, "disk.img");
    transfer(device, (vesper_request){.op = VESPER_WRITE, .block = 1023, .blocks = 1}, data);
    CHECK(vesper_device_close(device, NULL));

    char found[128] = "";
    device = vesper_device_open("hp97560", &small, "disk.img", NULL);
    REQUIRE(device && vesper_device_peek(device, 1023, 1, found, NULL));
    CHECK_TEXT(found, "kept");
    vesper_device_close(device, NULL);
}

TEST(a_file_that_is_not_this_disk_is_left_as_it_is)
{
    const char *const cases[][2] = {
        {"my thesis\n", "is not a Vesper disk image"},
        {"vesper_image = 2\nblock_bytes = 128\nblocks = 1024\n", "newer"},
        {"vesper_image = 1\nblock_bytes = 128\nblocks = 1024\n", "cut short"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *path = test_write_file("disk.img", cases[i][0]);
        vesper_error error;
        CHECK_FAILS(vesper_device_open("atlas10k", &small, path, &error), error, cases[i][1]);
        CHECK_TEXT(test_read_file(path), cases[i][0]);
        CHECK_INT(file_bytes(path), strlen(cases[i][0]));
    }
}

TEST(an_image_of_another_size_is_not_resized)
{
    vesper_device_close(open_disk(&(vesper_config){.blocks = 900}, "disk.img"), NULL);
    const int64_t bytes = file_bytes("disk.img");
    vesper_error error;
    CHECK_FAILS(vesper_device_open("atlas10k", &small, "disk.img", &error), error,
                "holds 900 blocks of 512 bytes");
    CHECK_INT(file_bytes("disk.img"), bytes);
}

TEST(an_image_has_one_user_and_must_be_a_file)
{
    vesper_device *device = open_disk(&small, "disk.img");
    vesper_error error;
    CHECK_FAILS(vesper_device_open("atlas10k", &small, "disk.img", &error), error, "in use");
    CHECK_FAILS(vesper_device_open("atlas10k", &small, "/dev/null", &error), error, "regular");
    CHECK_FAILS(vesper_device_open("atlas10k", &small, "no/disk.img", &error), error,
                "no/disk.img");
    vesper_device_close(device, NULL);
}

/* A limit on the size of files stands in for a full disk. */
TEST(a_full_disk_is_an_error_and_loses_nothing)
{
    char data[128] = "kept";
    vesper_device *device = open_disk(&small, "disk.img");
    CHECK(vesper_device_poke(device, 0, 1, data, NULL));
    struct rlimit usual;
    REQUIRE(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    signal(SIGXFSZ, SIG_IGN);
    vesper_error writing;
    vesper_error opening;
    REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){8192, usual.rlim_max}) == 0);
    const bool written = vesper_device_poke(device, 1000, 1, data, &writing);
    const bool opened = vesper_device_open("atlas10k", &small, "new.img", &opening) != NULL;
    REQUIRE(setrlimit(RLIMIT_FSIZE, &usual) == 0);

    CHECK_FAILS(written, writing, "cannot write disk.img");
    CHECK_FAILS(opened, opening, "new.img");
    CHECK(access("new.img", F_OK) != 0);
    char found[128] = "";
    CHECK(vesper_device_peek(device, 0, 1, found, NULL));
    CHECK_TEXT(found, "kept");
    vesper_device_close(device, NULL);
}
