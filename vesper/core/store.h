/* Where a device keeps its bytes. What was never written reads as zeros. */
#ifndef VESPER_CORE_STORE_H
#define VESPER_CORE_STORE_H

#include <stdint.h>

#include "vesper/error.h"

typedef struct vesper_store vesper_store;
struct vesper_store {
    bool (*read)(vesper_store *store, uint64_t offset, size_t bytes, uint8_t *data,
                 vesper_error *error);
    bool (*write)(vesper_store *store, uint64_t offset, size_t bytes, const uint8_t *data,
                  vesper_error *error);
    bool (*flush)(vesper_store *store, vesper_error *error); /* optional */
    bool (*close)(vesper_store *store, vesper_error *error);
};

vesper_store *vesper_store_in_memory(uint64_t disk_bytes, vesper_error *error);
vesper_store *vesper_store_in_image(const char *path, uint32_t block_bytes, uint64_t blocks,
                                    vesper_error *error);

/* An image is a header of this size, then the blocks in order. */
#define VESPER_IMAGE_HEADER_BYTES 4096
void vesper_image_header_write(char *header, uint32_t block_bytes, uint64_t blocks);

/* `header` is the start of a file of `found_bytes`. It ends with a NUL, and is cut up. */
bool vesper_image_header_read(char *header, const char *path, uint64_t found_bytes,
                              uint32_t *block_bytes, uint64_t *blocks, vesper_error *error);

#endif
