/* The seccomp filters. They are compiled once, so that a new process, already
 * short of memory, has only to install one. NULL means that libseccomp failed. */
#ifndef GRADING_SANDBOX_FILTER_H
#define GRADING_SANDBOX_FILTER_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Everything but the network and reaching into other processes. */
GBytes *filter_for_compiler(void);

/* Memory, printing and the judge's channel; any other call raises SIGSYS. It is in
 * force before the program's first instruction, so it must let one execveat through:
 * the one with `exec_key`, which that exec wipes from memory, as a sixth argument. */
GBytes *filter_for_program(uint64_t exec_key);

bool filter_install(GBytes *filter);

/* What a refused system call would have done: "open a file". Lasts until the next call. */
const char *filter_describe_call(int32_t number);

#endif
