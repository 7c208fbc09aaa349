/* The kernel's file system on any disk at all: it works, or stops the machine
 * with a message. The input is the disk's blocks. */
#include <string.h>

#include "nachos-port/kernel/cache.h"
#include "nachos-port/kernel/driver.h"
#include "nachos-port/kernel/fs.h"
#include "nachos-port/machine/machine.h"
#include "tests/fuzz/fuzz.h"

enum { BLOCKS = 32, BLOCK_BYTES = 128 };

static void use_disk(void *disk)
{
    driver_start("nachos");
    driver_transfer(true, 0, BLOCKS, disk);
    cache_start(4, &basic_policy, 1);
    if (fs_mount() != FS_OK)
        return;
    fs_file *file = NULL;
    if (fs_open("letters/first", &file) == FS_OK) {
        fs_read(file, 0, disk, 1000);
        fs_write(file, 500, disk, 300);
        fs_resize(file, 10);
        fs_close(file);
    }
    fs_create("letters/second");
    fs_rename("letters/second", "letters/first");
    fs_remove("letters/first");
    fs_remove("letters");
    fs_unmount();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char disk[BLOCKS * BLOCK_BYTES] = {0};
    if (size)
        memcpy(disk, data, size < sizeof disk ? size : sizeof disk);
    const machine_config config = {.disk = {.block_bytes = BLOCK_BYTES, .blocks = BLOCKS}};
    machine_run(&config, use_disk, disk, NULL);
    return 0;
}
