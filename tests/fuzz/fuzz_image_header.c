/* A disk image's header: refused, or a disk that fits its file and that is read
 * back the same from the header written for it. */
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "vesper/core/store.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint64_t file_bytes = UINT64_C(1) << 50;
    char header[VESPER_IMAGE_HEADER_BYTES + 1] = {0};
    if (size)
        memcpy(header, data, size < sizeof header ? size : sizeof header - 1);
    uint32_t block_bytes[2] = {0};
    uint64_t blocks[2] = {0};
    if (!vesper_image_header_read(header, "fuzz", file_bytes, block_bytes, blocks, NULL))
        return 0;
    vesper_image_header_write(header, block_bytes[0], blocks[0]);
    if (blocks[0] > file_bytes / block_bytes[0] ||
        !vesper_image_header_read(header, "fuzz", file_bytes, block_bytes + 1, blocks + 1, NULL) ||
        block_bytes[0] != block_bytes[1] || blocks[0] != blocks[1])
        abort();
    return 0;
}
