/* A whole file that Vesper itself put there, byte for byte. */
#ifndef GRADING_GRADER_LOAD_H
#define GRADING_GRADER_LOAD_H

#include <glib.h>

#include "vesper/error.h"

/* A NUL follows the bytes, so text can be read as a string. */
GBytes *load_bytes(const char *path, vesper_error *error);

#endif
