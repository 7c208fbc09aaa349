/* Nothing is buffered, so an image is whole even if Nachos aborts. */
#include "image.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const uint32_t magic = 0x456789ab;

static off_t offset_of(const vesper_nachos_image *image, int sector)
{
    return (off_t)sizeof magic + (off_t)sector * image->sector_bytes;
}

static bool write_at(int file, const void *data, size_t size, off_t offset)
{
    for (size_t done = 0; done < size;) {
        const ssize_t step =
            pwrite(file, (const char *)data + done, size - done, offset + (off_t)done);
        if (step < 0)
            return false;
        done += (size_t)step;
    }
    return true;
}

static bool create(vesper_nachos_image *image, vesper_error *error)
{
    image->file = open(image->name, O_RDWR | O_CREAT, 0666);
    if (image->file >= 0 && write_at(image->file, &magic, sizeof magic, 0) &&
        ftruncate(image->file, offset_of(image, image->sectors)) == 0)
        return true;
    vesper_error_set_errno(error, "cannot create the disk image %s", image->name);
    if (image->file >= 0)
        unlink(image->name);
    return false;
}

bool vesper_nachos_image_open(vesper_nachos_image *image, const vesper_nachos_tree *tree,
                              vesper_error *error)
{
    *image = (vesper_nachos_image){.sector_bytes = tree->sector_bytes, .sectors = tree->sectors};
    if (tree->host < 0)
        snprintf(image->name, sizeof image->name, "%s", tree->image_name);
    else
        snprintf(image->name, sizeof image->name, "%s_%d", tree->image_name, tree->host);

    image->file = open(image->name, O_RDWR);
    if (image->file < 0)
        return errno == ENOENT
                   ? create(image, error)
                   : vesper_fail_errno(error, "cannot open the disk image %s", image->name);
    uint32_t found = 0;
    if (pread(image->file, &found, sizeof found, 0) == (ssize_t)sizeof found && found == magic)
        return true;
    return vesper_fail(error, VESPER_ERROR_INPUT,
                       "%s is not a Nachos disk image: it lacks the magic number. Move it away, "
                       "and format a new one with -f",
                       image->name);
}

void vesper_nachos_image_close(const vesper_nachos_image *image)
{
    close(image->file);
}

bool vesper_nachos_image_read(const vesper_nachos_image *image, int sector, int count, void *data,
                              vesper_error *error)
{
    const size_t size = (size_t)count * (size_t)image->sector_bytes;
    const ssize_t got = pread(image->file, data, size, offset_of(image, sector));
    if (got < 0)
        return vesper_fail_errno(error, "cannot read the disk image %s", image->name);
    memset((char *)data + got, 0, size - (size_t)got);
    return true;
}

bool vesper_nachos_image_write(const vesper_nachos_image *image, int sector, int count,
                               const void *data, vesper_error *error)
{
    const size_t size = (size_t)count * (size_t)image->sector_bytes;
    return write_at(image->file, data, size, offset_of(image, sector)) ||
           vesper_fail_errno(error, "cannot write the disk image %s", image->name);
}
