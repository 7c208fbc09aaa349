/* The secret seed: drawn once, and kept in a file that only its owner can read. */
#ifndef GRADING_CONTEST_SECRET_H
#define GRADING_CONTEST_SECRET_H

#include <stdint.h>

#include "vesper/error.h"

#define SECRET_VERSION 1

/* A seed that nobody can guess. */
bool secret_draw(uint64_t *seed, vesper_error *error);

bool secret_save(const char *path, uint64_t seed, vesper_error *error);
bool secret_load(const char *path, uint64_t *seed, vesper_error *error);

/* Cuts `text` up in place. `source` names it in messages. */
bool secret_parse(char *text, const char *source, uint64_t *seed, vesper_error *error);

#endif
