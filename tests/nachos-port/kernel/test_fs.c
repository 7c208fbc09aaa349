/* The file system, beside a plain copy of its files in memory. */
#include <glib.h>
#include <string.h>

#include "nachos-port/kernel/cache.h"
#include "nachos-port/kernel/driver.h"
#include "nachos-port/kernel/fs.h"
#include "nachos-port/machine/thread.h"
#include "tests/nachos-port/boot.h"
#include "vesper/core/random.h"

static void mount(int32_t slots)
{
    driver_start("atlas10k");
    cache_start(slots, registry_find(&cache_policies, "lru", NULL), 4);
    if (fs_mount() == FS_UNFORMATTED) {
        fs_format();
        CHECK_INT(fs_mount(), FS_OK);
    }
}

static fs_file *make(const char *path)
{
    fs_file *file = NULL;
    CHECK_INT(fs_create(path), FS_OK);
    CHECK_INT(fs_open(path, &file), FS_OK);
    return file;
}

static bool holds(const char *path, const void *bytes, int64_t size)
{
    fs_file *file = NULL;
    if (fs_open(path, &file) != FS_OK)
        return false;
    char *data = machine_allocate(1, (size_t)size + 1);
    const bool same =
        fs_read(file, 0, data, size + 1) == size && !memcmp(data, bytes, (size_t)size);
    fs_close(file);
    return same;
}

static void try_names(void *unused)
{
    (void)unused;
    mount(16);
    fs_file *file = make("/notes");
    CHECK_INT(fs_write(file, 2, "hi", 2), 2);
    CHECK_INT(fs_read(file, -1, NULL, 1), FS_BAD_ARGUMENT);
    CHECK_INT(fs_write(file, INT64_MAX, "hi", 2), FS_BAD_ARGUMENT);
    fs_close(file);
    CHECK_INT(fs_create("notes"), FS_EXISTS);
    CHECK_INT(fs_create("notes/more"), FS_NOT_DIRECTORY);
    CHECK_INT(fs_create("none/more"), FS_NOT_FOUND);
    CHECK_INT(fs_create("1234567890123456789012345678"), FS_OK);
    CHECK_INT(fs_create("12345678901234567890123456789"), FS_BAD_NAME);
    CHECK_INT(fs_create(".."), FS_BAD_NAME);
    CHECK_INT(fs_create(""), FS_BAD_NAME);
    CHECK_INT(fs_make_directory("a"), FS_OK);
    CHECK_INT(fs_make_directory("a/b"), FS_OK);
    CHECK_INT(fs_remove("a"), FS_NOT_EMPTY);
    CHECK_INT(fs_rename("a", "a/b/c"), FS_BAD_ARGUMENT);
    CHECK_INT(fs_rename("notes", "a"), FS_IS_DIRECTORY);
    CHECK_INT(fs_rename("a", "notes"), FS_NOT_DIRECTORY);
    CHECK_INT(fs_rename("notes", "a/b/notes"), FS_OK);
    CHECK_INT(fs_rename("a", "z"), FS_OK);
    CHECK(holds("//z/b/notes", "\0\0hi", 4));
    CHECK_INT(fs_remove("notes"), FS_NOT_FOUND);
    fs_unmount();
}

TEST(each_wrong_name_has_its_status)
{
    CHECK_TEXT(boot(try_names, NULL), "");
}

static void fill_the_disk(void *unused)
{
    (void)unused;
    mount(16);
    fs_file *file = make("all");
    const int32_t free = fs_free_blocks();
    CHECK_INT(fs_resize(file, free * 128 + 1), FS_DISK_FULL);
    CHECK_INT(fs_resize(file, INT64_MAX), FS_DISK_FULL);
    CHECK_INT(fs_free_blocks(), free);
    CHECK_INT(fs_resize(file, free * 128), FS_OK);
    CHECK_INT(fs_write(file, free * 128 - 1, "ab", 2), FS_DISK_FULL);
    CHECK_INT(fs_create("more"), FS_DISK_FULL);

    CHECK_INT(fs_remove("all"), FS_OK);
    char byte = 1;
    CHECK_INT(fs_read(file, free * 128 - 1, &byte, 1), 1);
    CHECK_INT(byte, 0);
    CHECK_INT(fs_free_blocks(), 0);
    fs_close(file);
    CHECK_INT(fs_free_blocks(), free + 1);
}

TEST(a_full_disk_refuses_a_write_whole_and_a_removed_file_lasts_until_closed)
{
    CHECK_TEXT(boot(fill_the_disk, NULL), "");
}

/* Threads grow their files at once, which scatters each over many extents. */
enum { OWNERS = 5, MOST_BYTES = 16000 };

typedef struct {
    char path[16];
    unsigned char bytes[MOST_BYTES];
    int64_t size;
    vesper_random random;
} owned_file;

static owned_file owned[OWNERS];

static int64_t below(owned_file *mine, int64_t bound)
{
    return (int64_t)vesper_random_below(&mine->random, (uint64_t)bound);
}

static void change(owned_file *mine, fs_file *file)
{
    const int64_t offset = below(mine, 3) ? mine->size + below(mine, 9) : below(mine, mine->size);
    const int64_t bytes = 1 + below(mine, 400);
    if (offset + bytes > MOST_BYTES || !below(mine, 40)) {
        mine->size = below(mine, MIN(mine->size + 500, MOST_BYTES));
        memset(mine->bytes + mine->size, 0, (size_t)(MOST_BYTES - mine->size));
        CHECK_INT(fs_resize(file, mine->size), FS_OK);
        return;
    }
    for (int64_t i = 0; i < bytes; i++)
        mine->bytes[offset + i] = (unsigned char)below(mine, 256);
    mine->size = MAX(mine->size, offset + bytes);
    CHECK_INT(fs_write(file, offset, mine->bytes + offset, bytes), bytes);
}

static void churn(void *argument)
{
    owned_file *mine = argument;
    fs_file *file = make(mine->path);
    for (int32_t i = 1; i <= 150; i++) {
        change(mine, file);
        thread_yield();
        if (i % 30)
            continue;
        fs_close(file);
        const owned_file before = *mine;
        mine->path[1]++;
        CHECK_INT(fs_rename(before.path, mine->path), FS_OK);
        CHECK(holds(mine->path, mine->bytes, mine->size));
        fs_open(mine->path, &file);
    }
    fs_close(file);
}

static void first_life(void *argument)
{
    const int32_t round = *(int32_t *)argument;
    mount(1 + round * round);
    fs_set_wait((fs_wait)(round % 3));
    driver_set_scheduler(disk_schedulers.entries[(size_t)round / 3 % disk_schedulers.count]);
    for (int32_t i = 0; i < OWNERS; i++) {
        owned[i] = (owned_file){{(char)('a' + i), '0'}, .random = {(uint64_t)(round * 8 + i)}};
        thread_fork("owner", churn, &owned[i]);
    }
    for (int32_t i = 0; i < OWNERS; i++)
        thread_join(2 + i);
    fs_unmount();
}

static void second_life(void *unused)
{
    (void)unused;
    mount(8);
    for (int32_t i = 0; i < OWNERS; i++) {
        CHECK(holds(owned[i].path, owned[i].bytes, owned[i].size));
        CHECK_INT(fs_remove(owned[i].path), FS_OK);
    }
    /* The superblock, the free map, and the root's header and two blocks. */
    CHECK_INT(fs_free_blocks(), 1024 - 5);
}

static machine_config on_image(uint64_t seed)
{
    machine_config config = small_machine(seed);
    config.image_path = test_temp_path("disk.img");
    return config;
}

TEST(files_survive_churn_and_a_restart_and_no_block_leaks)
{
    for (int32_t round = 0; round < 12; round++) {
        const machine_config config = on_image((uint64_t)round);
        remove(config.image_path);
        CHECK_TEXT(boot_with(config, first_life, &round), "");
        CHECK_TEXT(boot_with(config, second_life, NULL), "");
    }
}

static void sync_and_crash(void *unused)
{
    (void)unused;
    mount(64);
    fs_set_wait(FS_WAIT_ALL);
    fs_write(make("safe"), 0, "kept", 4);
    fs_set_wait(FS_WAIT_NONE);
    make("lost");
    machine_fail("power cut");
}

static void recover(void *unused)
{
    (void)unused;
    mount(64);
    CHECK(holds("safe", "kept", 4));
    CHECK(!holds("lost", "", 0));
}

TEST(what_was_waited_for_survives_a_power_cut)
{
    CHECK_TEXT(boot_with(on_image(1), sync_and_crash, NULL), "power cut");
    CHECK_TEXT(boot_with(on_image(1), recover, NULL), "");
}

static void go_past_4_gib(void *unused)
{
    (void)unused;
    mount(16);
    const int64_t far = INT64_C(5) << 30;
    char tail[4] = "";
    fs_file *file = make("large");
    CHECK_INT(fs_reserve(file, far), FS_OK);
    CHECK_INT(fs_write(file, far, "end", 3), 3);
    fs_close(file);
    fs_open("large", &file);
    CHECK_INT(fs_read(file, far, tail, 4), 3);
    CHECK_TEXT(tail, "end");
}

TEST(a_file_can_pass_4_gib)
{
    const machine_config config = {.disk = {.block_bytes = 4096, .blocks = 2000000}};
    CHECK_TEXT(boot_with(config, go_past_4_gib, NULL), "");
}

static void read_sample(void *unused)
{
    (void)unused;
    mount(8);
    CHECK(holds("/letters/first", "Dear reader,\n", 13));
}

/* With the byte at `offset` of the disk changed, unless that is negative. */
static const char *boot_sample(int32_t offset, char byte)
{
    g_autofree char *bytes = NULL;
    size_t size = 0;
    REQUIRE(g_file_get_contents(test_source_path("tests/samples/file-system-v1.img"), &bytes, &size,
                                NULL));
    if (offset >= 0)
        bytes[4096 + offset] = byte;
    const machine_config config = {.disk = {.block_bytes = 128, .blocks = 32},
                                   .image_path = test_write_bytes("sample.img", bytes, size)};
    return boot_with(config, read_sample, NULL);
}

TEST(the_sample_image_reads_and_a_newer_or_damaged_one_is_refused)
{
    CHECK_TEXT(boot_sample(-1, 0), "");
    CHECK_TEXT(boot_sample(8, 2),
               "the disk's file system is version 2; this Vesper reads version 1");
    CHECK_CONTAINS(boot_sample(0, 'X'), "something other than a Vesper file system");
    CHECK_CONTAINS(boot_sample(2 * 128, 'X'), "damaged: block 2 should be a file's header");
}
