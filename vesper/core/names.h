/* Looking up a name that a person typed. */
#ifndef VESPER_CORE_NAMES_H
#define VESPER_CORE_NAMES_H

#include "vesper/error.h"

/* Ignores letter case, hyphens, underscores and spaces: C-LOOK is clook. */
bool vesper_name_equal(const char *a, const char *b);

/* Finds `name` among `names`. A miss is a usage error that gives the nearest
 * names; `what` is the kind of thing, such as "scheduler". */
bool vesper_name_find(const char *what, const char *name, const char *const *names, size_t count,
                      size_t *index, vesper_error *error);

#define VESPER_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
