/* The timing core's speed, with nothing around it, and whether it allocates. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "vesper/core/names.h"
#include "vesper/core/random.h"
#include "vesper/drive.h"

enum { PATTERN = 1 << 16, REQUESTS = 1000000, ROUNDS = 25 };

static vesper_request pattern[PATTERN];
static size_t allocations;

/* These stand in for glibc's own, and count. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);

void *malloc(size_t size)
{
    allocations++;
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    allocations++;
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    allocations++;
    return __libc_realloc(ptr, size);
}

/* Scattered requests of 4 KiB, a third of them writes. */
static double requests_per_s(vesper_drive *drive)
{
    vesper_random random = {1};
    const uint64_t room = vesper_drive_describe(drive)->blocks - 8;
    for (size_t i = 0; i < PATTERN; i++)
        pattern[i] = (vesper_request){.op = i % 3 ? VESPER_READ : VESPER_WRITE,
                                      .block = vesper_random_below(&random, room),
                                      .blocks = 8};
    const clock_t start = clock();
    vesper_timing timing;
    for (size_t i = 0; i < REQUESTS; i++)
        if (!vesper_drive_serve(drive, &pattern[i % PATTERN], 0, &timing, NULL))
            abort();
    return REQUESTS * (double)CLOCKS_PER_SEC / (double)(clock() - start);
}

int main(void)
{
    const struct {
        const char *profile;
        vesper_config config;
    } disks[] = {
        {"atlas10k", {.model = VESPER_MODEL_NACHOS}},
        {"atlas10k", {.model = VESPER_MODEL_AVERAGE}},
        {"atlas10k", {.model = VESPER_MODEL_AVERAGE, .block_bytes = 128, .blocks = 1024}},
        {"nearline-8tb", {.model = VESPER_MODEL_AVERAGE}},
        {"hp-c2247a", {.model = VESPER_MODEL_DETAILED, .write_back = VESPER_OFF}},
        {"atlas10k", {.model = VESPER_MODEL_DETAILED, .write_back = VESPER_OFF}},
        {"nearline-8tb", {.model = VESPER_MODEL_DETAILED, .write_back = VESPER_OFF}},
    };
    vesper_drive *drives[VESPER_COUNT(disks)];
    double best[VESPER_COUNT(disks)] = {0};
    size_t made[VESPER_COUNT(disks)] = {0};
    for (size_t i = 0; i < VESPER_COUNT(disks); i++) {
        drives[i] = vesper_drive_load(disks[i].profile, &disks[i].config, NULL);
        if (!drives[i] || allocations == 0) /* opening allocates, if the count works */
            return EXIT_FAILURE;
    }
    /* In turns, so that a slow spell of the host spoils no row. */
    for (size_t run = 0; run < ROUNDS * VESPER_COUNT(disks); run++) {
        const size_t i = run % VESPER_COUNT(disks);
        const size_t before = allocations;
        const double rate = requests_per_s(drives[i]);
        made[i] += allocations - before;
        best[i] = rate > best[i] ? rate : best[i];
    }
    printf("%-9s %-13s %12s %14s %10s %12s\n", "Model", "Drive", "MiB", "M requests/s", "x nachos",
           "Allocations");
    for (size_t i = 0; i < VESPER_COUNT(disks); i++) {
        const vesper_drive_info *info = vesper_drive_describe(drives[i]);
        printf("%-9s %-13s %12.1f %14.1f %10.2f %12zu\n", vesper_model_name(info->model),
               info->profile, (double)(info->blocks * info->block_bytes) / 0x1p20, best[i] / 1e6,
               best[i] / best[0], made[i]);
        vesper_drive_close(drives[i]);
    }
    return EXIT_SUCCESS;
}
