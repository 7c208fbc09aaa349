/* Inside vesper/report: memory that is there, or an abort, as in GLib. */
#ifndef VESPER_REPORT_MEMORY_H
#define VESPER_REPORT_MEMORY_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void *vesper_report_resize(void *block, size_t count, size_t item_bytes)
{
    void *resized = count < SIZE_MAX / item_bytes ? realloc(block, count * item_bytes + 1) : NULL;
    if (!resized) {
        fputs("vesper: out of memory\n", stderr);
        abort();
    }
    return resized;
}

static inline char *vesper_report_copy(const char *text)
{
    if (!text)
        return NULL;
    const size_t size = strlen(text) + 1;
    return memcpy(vesper_report_resize(NULL, size, 1), text, size);
}

#endif
