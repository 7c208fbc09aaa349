/* Growing arrays that keep no capacity: it is the next power of two. */
#ifndef VESPER_CORE_ARRAY_H
#define VESPER_CORE_ARRAY_H

#include <stdlib.h>

/* `items`, perhaps moved, with room for one more than `count`. NULL without
 * memory, and `items` then stays valid. */
static inline void *vesper_array_extend(void *items, size_t count, size_t item_bytes)
{
    return count & (count - 1) ? items : realloc(items, (count ? 2 * count : 1) * item_bytes);
}

#endif
